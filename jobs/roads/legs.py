"""The legs between a day's sites: from `travel`, else by road, else estimated."""

from sqlalchemy import Engine

import solver
from jobs.planning.day import Day
from jobs.roads import RoadServer, lay_road_legs
from jobs.runtime.clock import whole_seconds


def build_legs(day: Day, site_rows: dict[str, int], cache: Engine | None) -> tuple[solver.Legs, str | None]:
    """Also says what went wrong, if the road server failed."""
    settings = day.settings
    points = [(day.sites[code].latitude, day.sites[code].longitude) for code in site_rows]
    legs = solver.Legs.estimated(
        [latitude for latitude, _ in points],
        [longitude for _, longitude in points],
        settings.detour_factor,
        settings.speed_kmh,
    )
    trouble = None
    if settings.osrm_url and points:
        server = RoadServer(
            url=settings.osrm_url.get_secret_value(),
            max_age_days=settings.osrm_max_age_days,
            max_snap_metres=settings.osrm_max_snap_metres,
            table_size=settings.osrm_table_size,
        )
        bases = {site for crew in day.crews for site in (crew.team.start_site, crew.end_site)}
        trouble = lay_road_legs(legs, points, server, cache, {site_rows[site]: site for site in bases})
    _lay_given_legs(legs, day, site_rows)
    return legs, trouble


def _lay_given_legs(legs: solver.Legs, day: Day, site_rows: dict[str, int]) -> None:
    given = {
        (site_rows[leg.from_site], site_rows[leg.to_site]): (round(leg.km * 1000), whole_seconds(leg.minutes))
        for leg in day.snapshot.travel
        if leg.from_site in site_rows and leg.to_site in site_rows and leg.from_site != leg.to_site
    }
    ways_back = {(end, start): leg for (start, end), leg in given.items()}
    for cell, (metres, seconds) in (ways_back | given).items():
        legs.metres[cell], legs.seconds[cell] = metres, seconds
