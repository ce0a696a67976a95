"""Lays out the map on a team's sheet."""

from dataclasses import dataclass
from itertools import groupby

from models.tables import Assignment, Route
from templates.pages.maps.frame import Frame, Point, Position
from templates.pages.maps.labels import Label, place_labels
from templates.wording.wording import Wording

_SMALL = (72, 50)  # beside the head
_MAX_LABELS_ON_SMALL = 16
_LARGE_WIDTH = 188  # after the stops, and taller the more there are
_LARGE_HEIGHTS = (100, 220)


@dataclass(frozen=True)
class RouteMap:
    frame: Frame
    path: list[Point]  # from the start site to the end site
    labels: list[Label]
    is_large: bool
    way_out: list[Point]  # by road where that is known
    way_back: list[Point]


def places_of(route: Route, stops: list[Assignment]) -> list[Position]:
    return [
        Position(route.start_latitude, route.start_longitude),
        *(Position(stop.latitude, stop.longitude) for stop in stops),
        Position(route.end_latitude, route.end_longitude),
    ]


def route_map(route: Route, stops: list[Assignment], wording: Wording) -> RouteMap:
    visits = [list(visit) for _, visit in groupby(stops, lambda stop: (_place(stop), _kind(stop)))]
    is_large = len(visits) > _MAX_LABELS_ON_SMALL
    lowest, highest = _LARGE_HEIGHTS
    size = (_LARGE_WIDTH, min(max(lowest, len(visits)), highest)) if is_large else _SMALL
    places = places_of(route, stops)
    roads = [[Position(*place) for place in way] for way in route.roads or ()]
    way_out, way_back = roads or (places[:-1], places[-2:])
    frame = Frame([*places, *way_out, *way_back], *size)
    path = [frame.point(place) for place in places]

    if places[0] == places[-1]:
        labels = [Label(wording.say("map.base"), "base", path[0])]
    else:
        labels = [Label(wording.say("map.start"), "base", path[0])]
        labels.append(Label(wording.say("map.end"), "base", path[-1]))
    labels += [Label(_numbers(visit), _kind(visit[0]), frame.point(_place(visit[0]))) for visit in visits]
    ways = ([frame.point(place) for place in way] for way in (way_out, way_back))
    return RouteMap(frame, path, place_labels(labels, frame), is_large, *ways)


def _place(stop: Assignment) -> Position:
    return Position(stop.latitude, stop.longitude)


def _kind(stop: Assignment) -> str:
    return "reported" if stop.outcome else stop.priority


def _numbers(visit: list[Assignment]) -> str:
    first, last = visit[0].position, visit[-1].position
    return str(first) if first == last else f"{first}\N{EN DASH}{last}"
