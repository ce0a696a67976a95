"""Chooses among the places for a break that give an equally good day. The search need not tell them apart."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.answer.timetable import Walk, lay_out
from solver.kernels.arrays import DayArrays, changed
from solver.model.plan import Route
from solver.model.problem import Problem


def with_a_good_break(problem: Problem, day: DayArrays, row: int, order: Sequence[int]) -> Route:
    """Returns the route with its break nearest the middle of the day, and never at the very start."""
    walk = lay_out(problem, day, row, order)
    if not (order and walk.route.breaks) or walk.late_seconds:
        return walk.route
    places = _Places(problem, day, row, order, walk)
    return places.with_no_need_for_one() or places.not_at_the_start(places.nearest_the_middle())


class _Places:
    def __init__(self, problem: Problem, day: DayArrays, row: int, order: Sequence[int], walk: Walk) -> None:
        self._problem, self._day, self._row, self._order = problem, day, row, order
        self._team, self._work = day.teams[row].copy(), [problem.interventions[index] for index in order]
        self._route, self._departure = walk.route, walk.route.departure or 0
        self._sets_off = max(walk.ready, self._departure)
        self._first = max(int(self._team["break_start"]), self._sets_off)
        self._last = int(self._team["break_latest_start"])

    def with_no_need_for_one(self) -> Route | None:
        """Returns the route of a team that would rest before any work, if it can as well leave later."""
        team, route = self._team, self._route
        is_first = _break_start(route) < route.stops[0].start
        if not is_first or team["has_left"] or team["latest_start"] <= self._last:
            return None
        later = self._tried(earliest_start=self._last + 1)
        return later if later and not later.breaks else None

    def nearest_the_middle(self) -> Route:
        route, team = self._route, self._team
        if self._first >= self._last:
            return route
        latest_start = min(int(team["latest_start"]), self._departure)
        middle = (latest_start + int(team["regular_seconds"]) // 2) // 60 * 60
        places = {min(max(each, self._first), self._last) for each in (middle, *self._ends_of_steps())}
        places.add(_break_start(route))
        for place in sorted(places, key=lambda each: (each <= self._departure, abs(each - middle), each)):
            if place == _break_start(route):
                break
            fixed = {"break_start": place, "break_latest_start": place}
            tried = self._tried(**fixed, earliest_start=self._sets_off, latest_start=latest_start)
            if tried and tried.breaks and tried.finish == route.finish and self._may_rest(tried, place):
                return tried
        return route

    def not_at_the_start(self, route: Route) -> Route:
        """Lets a team that could only begin with its break leave after it instead."""
        (pause,) = route.breaks or ()
        if pause.start > self._departure or self._team["has_left"]:
            return route
        is_away = any(start <= pause.start < end for start, end in self._problem.teams[self._row].away)
        if pause.end <= self._last and route.stops[0].drive_seconds and not is_away:
            return route
        first = replace(route.stops[0], arrival=max(route.stops[0].arrival, pause.end))
        return replace(route, departure=pause.end, breaks=(), stops=(first, *route.stops[1:]))

    def _ends_of_steps(self) -> Iterator[int]:
        """Yields the moments between steps, both with and without the break before them."""
        length = int(self._team["break_seconds"])
        yield self._last
        for stop in self._route.stops:
            for moment in (stop.arrival, stop.arrival + stop.setup_seconds, stop.start, stop.end):
                yield from (moment, moment - length)

    def _tried(self, **fields: int) -> Route | None:
        """Returns the route of the team with those fields, unless that is worse in any way."""
        team, route = self._team.copy(), self._route
        for name, value in fields.items():
            team[name] = value
        with changed(self._day.teams, self._row, team):
            tried, late_seconds, _ = lay_out(self._problem, self._day, self._row, self._order)
        stops = zip(self._work, route.stops, tried.stops, strict=True)
        delays_urgent_work = any(work.urgent and new.start > old.start for work, old, new in stops)
        is_worse = late_seconds or delays_urgent_work or tried.worked_seconds != route.worked_seconds
        return None if is_worse else tried

    def _may_rest(self, route: Route, place: int) -> bool:
        """Says whether the break lies between steps, or in one that is under way for all of its span."""
        steps, clock = [], self._sets_off
        for stop, work in zip(route.stops, self._work, strict=True):
            steps.append((clock, stop.arrival, stop.drive_seconds))
            steps.append((stop.arrival, stop.arrival + stop.setup_seconds, stop.setup_seconds))
            steps.append((stop.start, stop.end, work.seconds))
            clock = stop.end
        steps.append((clock, route.finish, route.return_seconds))
        interrupted = ((start, seconds) for start, end, seconds in steps if start < place < end)
        return all(start <= self._first and start + seconds > self._last for start, seconds in interrupted)


def _break_start(route: Route) -> int:
    (pause,) = route.breaks or ()
    return pause.start
