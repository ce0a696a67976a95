"""Lays out the report's map: every route, and the sites whose work waits."""

import math
from collections import defaultdict
from dataclasses import dataclass

from models.tables import Postponement
from templates.pages.itinerary import TeamDay
from templates.pages.maps.frame import Frame, Point, Position, projected
from templates.pages.maps.labels import Label, place_labels
from templates.pages.maps.route_map import places_of

_SIZE = (260, 160)
_MAX_NAMED_ROUTES = 40
_MAX_NAME_LENGTH = 14
_ALWAYS_SHOWN_KM = 200


@dataclass(frozen=True)
class DayMap:
    frame: Frame
    paths: list[tuple[TeamDay, list[Point]]]
    labels: list[tuple[TeamDay, Label]]
    bases: set[Point]
    postponed: dict[Point, list[Postponement]]
    off_map: list[Postponement]


def day_map(teams: list[TeamDay], postponements: list[Postponement]) -> DayMap | None:
    routes = [(team, places_of(team.route, team.stops)) for team in teams if team.stops]
    visited = [place for _, places in routes for place in places]
    waiting: dict[Position, list[Postponement]] = defaultdict(list)
    for postponement in postponements:
        waiting[Position(postponement.latitude, postponement.longitude)].append(postponement)
    if not visited and not waiting:
        return None

    near = _near(list(waiting), visited)
    frame = Frame([*visited, *near], *_SIZE)
    paths = [(team, [frame.point(place) for place in places]) for team, places in routes]
    postponed: dict[Point, list[Postponement]] = defaultdict(list)
    for place in near:
        postponed[frame.point(place)] += waiting.pop(place)
    named = paths if len(paths) <= _MAX_NAMED_ROUTES else []
    bases = {point for _, path in paths for point in (path[0], path[-1])}
    labels = place_labels([_name_tag(team, path) for team, path in named], frame, [*bases, *postponed])
    return DayMap(
        frame,
        paths,
        labels=[(team, label) for (team, _), label in zip(named, labels, strict=True)],
        bases=bases,
        postponed=postponed,
        off_map=[postponement for rest in waiting.values() for postponement in rest],
    )


def _near(waiting: list[Position], visited: list[Position]) -> list[Position]:
    """Returns the waiting places that are near the routes. One misplaced site must not shrink the map."""
    known = sorted(visited or waiting)
    middle = known[len(known) // 2]
    reach_km = max([_ALWAYS_SHOWN_KM, *(3 * math.hypot(*projected(middle, place)) for place in visited)])
    return [place for place in waiting if math.hypot(*projected(middle, place)) <= reach_km]


def _name_tag(team: TeamDay, path: list[Point]) -> Label:
    code = team.route.team
    text = code if len(code) <= _MAX_NAME_LENGTH else code[: _MAX_NAME_LENGTH - 1] + "…"
    farthest = max(path[1:-1], key=lambda point: math.dist(point, path[0]))
    return Label(text, "team", farthest)
