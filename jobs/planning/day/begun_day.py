"""Says which stops stay on a day whose teams are already out, and where and when each team is free.

A team is where its sheet says it is, unless a report says otherwise.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any, NamedTuple

from jobs.planning.day.day import Day
from models.tables import Assignment, Route
from models.tables.rows import copy_of
from models.values.day_plan import set_off_at
from models.values.interruptions import Interruptions


class Detour(NamedTuple):
    """Records a visit that is no stop any more. The team has still driven there."""

    site: str
    km: float
    ends_at: datetime

    def stored(self) -> dict[str, Any]:
        return self._asdict() | {"ends_at": self.ends_at.isoformat()}


@dataclass(frozen=True)
class RouteSoFar:
    """Holds what a team keeps of its route in the standing plan."""

    route: Route
    fixed: list[Assignment]
    detours: list[Detour]
    heading: tuple[str, datetime] | None = None  # the site for which it has set off since, and when
    is_back: bool = False

    @property
    def all_detours(self) -> list[Detour]:
        """Returns the detours, with the drive back of a team that has returned."""
        back = Detour(self.route.end_site, self.route.return_km, self.route.returns_at)
        return [*self.detours, back] if self.is_back else self.detours

    @property
    def sites(self) -> set[str]:
        heading = [self.heading[0]] if self.heading else []
        visits = (*(stop.site for stop in self.fixed), *(each.site for each in self.detours))
        return {*visits, *heading, self.route.end_site}


def routes_so_far(day: Day) -> dict[str, RouteSoFar]:
    """Returns the routes of the teams that have left, whether or not they are still at work."""
    standing = day.snapshot.standing
    if standing is None or not day.has_begun:
        return {}
    at_work, stops = {crew.team.code for crew in day.crews}, standing.stops_by_team()
    open_work = {row.code for row in day.open_work}
    out = (route for route in standing.routes if route.leaves_at <= day.now)
    routes = (_so_far(day, route, stops[route.team], open_work, route.team in at_work) for route in out)
    return {each.route.team: each for each in routes if each.fixed or each.detours or each.heading}


def kept_stops(day: Day) -> list[Assignment]:
    return [stop for each in routes_so_far(day).values() for stop in each.fixed]


def free_at(day: Day) -> int:
    """Returns the clock time from which teams can take new orders."""
    return 0 if day.is_past or day.is_what_if else day.clock.of(day.now + timedelta(seconds=59)) // 60 * 60


def _so_far(
    day: Day, route: Route, stops: list[Assignment], open_work: set[str], is_at_work: bool
) -> RouteSoFar:
    """Returns how far one team has got. Each of its stops is one of these:

    1. It was reported done. It stays, unless its work has since been reopened.
    2. It has no report, and has begun by its sheet or lies before one that stays. It stays too.
    3. It was missed or cancelled after its start. The team has been there, so it becomes a detour.
    4. Any other stop is free, as is every unreported stop that the team's absence rules out.

    The team then is driving to its next stop, is driving back, is back, or waits at its last site. For a
    team that has dropped out, and for a day that is past, only the reports count.
    """
    done = [stop for stop in stops if stop.outcome == "done"]
    done = [stop for stop in done if stop.minutes_left or stop.intervention not in open_work]
    done_at = {stop.position for stop in done}
    if not is_at_work:  # only its reports say how far it got
        stops = [stop for stop in stops if stop.outcome and stop.position <= max(done_at, default=0)]
    is_absent = partial(day.calendar.stopped_at, route.team, day.date)
    if is_at_work and not day.is_past:
        stops = [_beside_absences(day, route, stop) for stop in stops]
    possible = [stop for stop in stops if not (is_at_work and is_absent(stop.starts_at, stop.ends_at))]
    unreported = [stop for stop in possible if stop.outcome is None]
    begun = [stop for stop in unreported if stop.starts_at <= day.now and not day.is_past]
    # A stop before a reported one was probably done too: freeing it could have it done twice.
    last = max((stop.position for stop in (*done, *begun)), default=0)
    fixed = [*done, *(stop for stop in unreported if stop.position <= last)]
    fixed.sort(key=lambda stop: stop.position)
    dropped = (stop for stop in possible if stop.outcome and stop.position not in done_at)
    in_vain = [stop for stop in dropped if stop.starts_at <= min(stop.reported_at or day.now, day.now)]
    stored = route.detours or []
    detours = [Detour(each["site"], each["km"], datetime.fromisoformat(each["ends_at"])) for each in stored]
    detours += [Detour(stop.site, stop.drive_km, min(stop.ends_at, day.now)) for stop in in_vain]
    if day.is_past or not stops or not is_at_work:
        return RouteSoFar(route, fixed, detours)

    is_finished = bool(fixed) and fixed[-1] is stops[-1]
    last = max([last, *(stop.position for stop in in_vain)])
    if coming := [stop for stop in stops if stop.position > last]:
        site, since = coming[0].site, set_off_at(route, coming[0].arrives_at, coming[0].drive_minutes)
        is_still_meant = coming[0].outcome is None or day.now < coming[0].starts_at
        has_set_off = since < day.now and is_still_meant and any(stop is coming[0] for stop in possible)
        return RouteSoFar(route, fixed, detours, (site, since) if has_set_off else None)
    if route.returns_at <= day.now and is_finished:
        return RouteSoFar(route, fixed, detours, is_back=True)
    since = set_off_at(route, route.returns_at, route.return_minutes)
    is_driving_back = since < day.now and is_finished
    return RouteSoFar(route, fixed, detours, (route.end_site, since) if is_driving_back else None)


def _beside_absences(day: Day, route: Route, stop: Assignment) -> Assignment:
    """Returns a stop that has begun, as the team's absences now leave it.

    It ends later for an absence from which the team comes back. Splittable work ends when the team goes home.
    """
    crew = day.calendar.crew(route.team, day.date)
    if not crew or stop.outcome or stop.starts_at > day.now:
        return stop
    away = day.stored(crew.hours.away)
    is_new = away != route.away
    clock = Interruptions(copy_of(route, away=away) if is_new else route, stop.closures)
    if is_new and day.now < (ends_at := clock.end_of(stop.starts_at, stop.work_minutes)):
        stop = copy_of(stop, ends_at=ends_at)
    left_at = day.calendar.stopped_at(route.team, day.date, stop.starts_at, stop.ends_at)
    minutes = int(clock.minutes_between(stop.starts_at, left_at)) if left_at else 0
    holds = day.snapshot.holds.get(stop.intervention, ())
    if not (minutes and any(hold.is_splittable for hold in holds)):
        return stop
    rest = {
        "minutes_left": stop.minutes_left + stop.work_minutes - minutes,
        "parts": max(stop.parts, stop.part + 1),
    }
    return copy_of(stop, ends_at=left_at, work_minutes=minutes, **rest)
