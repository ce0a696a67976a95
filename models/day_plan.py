"""A whole plan in memory: what is stored, and all that its pages need."""

from collections import defaultdict
from dataclasses import dataclass

from models.tables import Assignment, Notice, Plan, Postponement, Route


@dataclass(frozen=True)
class DayPlan:
    plan: Plan
    routes: list[Route]
    assignments: list[Assignment]
    postponements: list[Postponement]
    notices: list[Notice]

    def stops_by_team(self) -> dict[str, list[Assignment]]:
        """Each team's stops in order; none for a team that stays in."""
        stops: dict[str, list[Assignment]] = defaultdict(list)
        for stop in sorted(self.assignments, key=lambda stop: stop.position):
            stops[stop.team].append(stop)
        return {route.team: stops[route.team] for route in self.routes}
