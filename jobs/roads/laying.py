"""Replaces estimated legs with the road's: first from the cache, then from the server."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing

from sqlalchemy import Engine

from jobs.roads.grid import Grid
from jobs.roads.osrm import RoadServerError, TableService, TableTooBigError
from jobs.roads.places import places_of
from jobs.roads.server import RoadServer
from jobs.roads.tiles import MAX_SIDE, tiles
from models.road_cache import Answer, cached_answers, forget_answers, keep_answer
from solver import Legs


def lay_road_legs(
    legs: Legs,
    points: Sequence[tuple[float, float]],
    server: RoadServer,
    engine: Engine | None,
    bases: Mapping[int, str] | None = None,
) -> str | None:
    """Overwrite `legs`, whose rows are at `points` (latitude, longitude). Without `engine` there is no cache.

    If the server fails, what it has not given stays cached or estimated, and a sentence says so.
    `bases` names the rows where teams start or end. One that is far from any road would cost its teams
    the day, so its legs stay estimated, and a sentence says that too.
    """
    grid = Grid(legs, places_of(points), server)
    if len(grid.places) < 2:
        grid.finish()
        return None
    if engine:
        for answer in cached_answers(engine, grid.places, server.digest):
            grid.lay(answer, is_new=False)
    if grid.is_off_the_map():
        grid.forget_missing_roads()  # the server may have the right map by now
    failure = _fetch_missing_legs(grid, server, engine)
    stranded = _reconnect_bases(grid, server, bases or {})
    grid.finish()
    return " ".join(filter(None, (failure, stranded))) or None


def _reconnect_bases(grid: Grid, server: RoadServer, bases: Mapping[int, str]) -> str | None:
    codes = sorted(bases[row] for row in grid.reconnect(bases))
    if not codes:
        return None
    return (
        f"The road server has no road within {server.max_snap_metres:,.0f} m of {', '.join(codes)}, where "
        "teams start or end, so those legs are estimated. Check the coordinates, or raise "
        "osrm_max_snap_metres."
    )


def _fetch_missing_legs(grid: Grid, server: RoadServer, engine: Engine | None) -> str | None:
    if not grid.missing.any():
        return None
    try:
        for answer in _answers(grid, server):
            grid.lay(answer, is_new=True)
            if engine:
                keep_answer(engine, answer)
    except RoadServerError as error:
        return _sentence(grid, server, str(error))
    if grid.is_off_the_map():
        grid.forget_missing_roads()
        return _sentence(grid, server, "has no road near any site, so its map may be of another region")
    if engine:
        # Only now: while the server is down, an old leg is better than an estimate.
        forget_answers(engine, before=grid.oldest_fresh)
    return None


def _answers(grid: Grid, server: RoadServer) -> Iterator[Answer]:
    """Asks for what the grid misses, in smaller tables if the server's limit is below the setting."""
    side = min(server.table_size, MAX_SIDE)
    with closing(TableService(server)) as service:
        while True:
            try:
                for rows, columns in tiles(grid.missing, side):
                    yield service.ask(grid.places[rows], grid.places[columns])
                return
            except TableTooBigError:
                if side == 1:
                    raise
                side //= 2


def _sentence(grid: Grid, server: RoadServer, what: str) -> str:
    fresh, old, estimated = grid.count_legs()
    return (
        f"The road server at {server.address} {what}. Of {fresh + old + estimated:,} legs, "
        f"{fresh + old:,} are cached ({old:,} of them old) and {estimated:,} are estimated."
    )
