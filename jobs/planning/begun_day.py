"""Planning again a day whose teams are already out: which stops stay, and from when new ones may be added."""

from dataclasses import dataclass
from datetime import timedelta

from jobs.planning.day import Day
from jobs.runtime.wall_clock import seconds_into, seconds_of, whole_seconds
from models.tables import Assignment, Route, Team


@dataclass(frozen=True)
class RouteSoFar:
    """What a team keeps of its route in the standing plan."""

    route: Route
    fixed: list[Assignment]  # the head of it
    called_off: list[Assignment]  # reported missed before the team got there

    @property
    def kept(self) -> list[Assignment]:
        return self.fixed + self.called_off


def routes_so_far(day: Day) -> dict[str, RouteSoFar]:
    """Of the teams that keep any stop, whether or not they are still at work."""
    standing = day.snapshot.standing
    if standing is None or not day.has_begun:
        return {}
    at_work, stops = {crew.team.code for crew in day.crews}, standing.stops_by_team()
    routes = (_so_far(day, route, stops[route.team], route.team in at_work) for route in standing.routes)
    return {each.route.team: each for each in routes if each.kept}


def kept_stops(day: Day) -> list[Assignment]:
    return [stop for each in routes_so_far(day).values() for stop in each.kept]


def free_at(day: Day) -> int:
    """The clock time from which teams can take new orders."""
    # Once all shifts are over, a new revision only puts the record right, so the clock has no say.
    is_running = any(day.now < day.moment(_end_of_shift(crew.team)) for crew in day.crews)
    if not (day.snapshot.standing and day.has_begun and is_running):
        return 0
    return seconds_into(day.date, day.now + timedelta(seconds=59), day.settings.zone) // 60 * 60


def _so_far(day: Day, route: Route, stops: list[Assignment], is_at_work: bool) -> RouteSoFar:
    reported = [stop for stop in stops if stop.outcome in ("done", "missed")]
    reached = [stop for stop in reported if stop.outcome == "done" or stop.starts_at <= day.now]
    last = reached[-1].position if reached else 0
    # A stop before a reported one was probably done too: freeing it could have it done twice.
    standing = [stop for stop in stops if stop.outcome != "cancelled"] if is_at_work else reported
    fixed = [stop for stop in standing if stop.position <= last]
    return RouteSoFar(route, fixed, [stop for stop in reported if stop.position > last])


def _end_of_shift(team: Team) -> int:
    minutes = team.regular_minutes + team.max_overtime_minutes + team.break_minutes
    return seconds_of(team.shift_start) + whole_seconds(minutes)
