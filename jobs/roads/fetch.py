"""Replaces estimated legs with the road's: first from the cache, then from the server."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from datetime import UTC, datetime

import numpy as np
from sqlalchemy import Engine

from jobs.roads.matrix import LegMatrix
from jobs.roads.osrm import NoSegmentError, RoadServer, RoadServerError, RoadService, TableTooBigError
from jobs.roads.places import Places, places_of
from jobs.roads.tiles import MAX_SIDE, tiles
from jobs.runtime.web import by_way_of
from models.queries.roads import NO_ROUTE, Answer, cached_answers, forget_answers, keep_answer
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
    matrix = LegMatrix(legs, places_of(points), server)
    if len(matrix.places) < 2:
        matrix.finish()
        return None
    if engine:
        for answer in cached_answers(engine, matrix.places, server.digest):
            matrix.lay(answer, is_new=False)
    if matrix.is_off_the_map():
        matrix.forget_missing_roads()  # the server may have the right map by now
    failure = _fetch_missing_legs(matrix, server, engine)
    stranded = _reconnect_bases(matrix, server, bases or {})
    matrix.finish()
    return " ".join(filter(None, (failure, stranded))) or None


def _reconnect_bases(matrix: LegMatrix, server: RoadServer, bases: Mapping[int, str]) -> str | None:
    codes = sorted(bases[row] for row in matrix.reconnect(bases))
    if not codes:
        return None
    return (
        f"The road server has no road within {server.max_snap_metres:,.0f} m of {', '.join(codes)}, where "
        "teams start or end, so those legs are estimated. Check the coordinates, or raise "
        "osrm_max_snap_metres."
    )


def _fetch_missing_legs(matrix: LegMatrix, server: RoadServer, engine: Engine | None) -> str | None:
    if not matrix.missing.any():
        return None
    try:
        for answer in _answers(matrix, server):
            matrix.lay(answer, is_new=True)
            if engine:
                keep_answer(engine, answer)
    except RoadServerError as error:
        return _sentence(matrix, server, f"{error}{by_way_of(server.url)}")
    if matrix.is_off_the_map():
        matrix.forget_missing_roads()
        return _sentence(matrix, server, "has no road near any site, so its map may be of another region")
    if engine:
        # Only now: while the server is down, an old leg is better than an estimate.
        forget_answers(engine, before=matrix.oldest_fresh)
    return None


def _answers(matrix: LegMatrix, server: RoadServer) -> Iterator[Answer]:
    """Asks for what the matrix misses, in smaller tables if the server's limit is below the setting."""
    side = min(server.table_size, MAX_SIDE)
    with closing(RoadService(server)) as service:
        while True:
            try:
                for rows, columns in tiles(matrix.missing, side):
                    origins, destinations = matrix.places[rows], matrix.places[columns]
                    yield service.ask(origins, destinations)
                return
            except TableTooBigError:
                if side == 1:
                    raise
                side //= 2
            except NoSegmentError:
                off_road = np.unique(service.off_road(origins) + service.off_road(destinations))
                if not len(off_road):
                    raise
                yield _no_roads(server, off_road, matrix.places)
                yield _no_roads(server, matrix.places, off_road)


def _no_roads(server: RoadServer, origins: Places, destinations: Places) -> Answer:
    cells = np.full((len(origins), len(destinations)), NO_ROUTE, np.int32)
    snaps = np.zeros(len(origins), np.int32), np.zeros(len(destinations), np.int32)
    return Answer(server.digest, datetime.now(UTC), origins, destinations, *snaps, cells, cells)


def _sentence(matrix: LegMatrix, server: RoadServer, what: str) -> str:
    fresh, old, estimated = matrix.count_legs()
    return (
        f"The road server at {server.address} {what}. Of {fresh + old + estimated:,} legs, "
        f"{fresh + old:,} are cached ({old:,} of them old) and {estimated:,} are estimated."
    )
