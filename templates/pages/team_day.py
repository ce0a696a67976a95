"""Splits a plan into each team's day."""

from dataclasses import dataclass

from models.tables import Assignment, Route
from models.text.spelling import natural_order
from models.values.day_plan import DayPlan
from templates.file_names import sheet_stems
from templates.pages.itinerary import Line, lines_of


@dataclass(frozen=True)
class TeamDay:
    number: int  # from 1, in the order of the pages
    file_stem: str
    route: Route
    stops: list[Assignment]
    lines: list[Line]

    @property
    def waiting_minutes(self) -> float:
        return sum(stop.waiting_minutes for stop in self.stops)


def team_days(day: DayPlan) -> list[TeamDay]:
    stops = day.stops_by_team()
    stems = sheet_stems(stops.keys())
    routes = sorted(day.routes, key=lambda route: natural_order(route.team))
    return [
        TeamDay(number, stems[route.team], route, stops[route.team], lines_of(route, stops[route.team]))
        for number, route in enumerate(routes, 1)
    ]
