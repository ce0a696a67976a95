"""Notes on a plan's routes which roads they take, or how many of their legs are estimates."""

from collections.abc import Iterable
from contextlib import closing
from itertools import pairwise

from jobs.roads.legs import road_server
from jobs.roads.osrm import RoadServerError, RoadService
from jobs.roads.places import places_of
from jobs.runtime import log
from jobs.settings import Settings
from models.tables import Travel
from models.values.day_plan import DayPlan
from templates.pages.maps.frame import Position
from templates.pages.maps.route_map import places_of as positions_of

_SECONDS_FOR_ALL_MAPS = 20


def note_courses(made: DayPlan, travel: Iterable[Travel], settings: Settings) -> None:
    """Only the pages use this, so a server that fails leaves straight lines and nothing else."""
    server, stops = road_server(settings), made.stops_by_team()
    given = {frozenset((leg.from_site, leg.to_site)) for leg in travel}
    for route in made.routes:
        sites = [route.start_site, *(stop.site for stop in stops[route.team]), route.end_site]
        legs = [frozenset(leg) for leg in pairwise(sites) if leg[0] != leg[1] and stops[route.team]]
        route.roads, route.estimated_legs = None, 0 if server else sum(leg not in given for leg in legs)
    if not server or any(notice.kind == "road_server_down" for notice in made.notices):
        return
    try:
        with closing(RoadService(server, _SECONDS_FOR_ALL_MAPS)) as service:
            for route in (route for route in made.routes if stops[route.team]):
                places = positions_of(route, stops[route.team])
                route.roads = [_course(service, places[:-1]), _course(service, places[-2:])]
    except RoadServerError:
        message = f"The road server at {server.address} did not give all the roads to draw."
        log.info("roads_not_drawn", f"{message} Those maps have straight lines.")


def _course(service: RoadService, places: list[Position]) -> list[list[float]]:
    """A leg with no road, such as a ferry's, is found by halving and drawn straight."""
    if roads := service.course(places_of(places)):
        return [list(places[0]), *roads, list(places[-1])]
    if len(places) == 2:
        return [list(place) for place in places]
    middle = len(places) // 2
    return _course(service, places[: middle + 1]) + _course(service, places[middle:])
