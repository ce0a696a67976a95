"""One team's day, followed on the wall clock."""

import math
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise

from solver.model.legs import NO_ROAD
from solver.model.plan import Break, Cost, Route, Rule, Stop, Violation
from solver.model.problem import Intervention, Problem, Span, Team


class Shift:
    """A departure or a break that the rules do not allow is replaced, so the figures come out different."""

    def __init__(
        self,
        problem: Problem,
        team: Team,
        work: Sequence[Intervention],
        departure: int | None = None,
        break_start: int | None = None,
    ) -> None:
        self.legs, self.team, self.work = problem.legs, team, work
        under_way, fixed = team.under_way, team.under_way.fixed_stops
        self.site = fixed[-1].site if fixed else team.start_site
        self.metres = sum(stop.drive_metres for stop in fixed)
        self.fixed_end = max(fixed[-1].end if fixed else 0, team.shift_start)
        self.free_at = max(under_way.free_at, self.fixed_end)
        self.latest_start = max(team.latest_start or 0, team.shift_start)
        self.violations: list[Violation] = []
        self.interrupts_wrongly = False

        is_stranded = under_way.has_dropped_out or self.legs.leg(self.site, team.end_site)[1] >= NO_ROAD
        self.goes_back = bool(work or (fixed and not is_stranded))
        self.clock = self.departure = self._ready() if self.goes_back else self.fixed_end
        if fixed or (work and under_way.heading_for is not None and not under_way.has_dropped_out):
            self.departure = under_way.departure or team.shift_start
        elif work and departure is not None and self.clock < departure <= self.latest_start:
            self.clock = self.departure = departure
        self.ready = self.clock

        first = max(team.break_start or 0, team.shift_start)
        last = max(team.break_latest_start or 0, first)
        self.break_span, length = (first, last), 0 if team.break_start is None else team.break_seconds
        if break_start is None or not max(first, self.clock) <= break_start <= last:
            break_start = first if self.clock > last else last
        self.pause = Break(break_start, break_start + length)

    def follow(self, begun_before_the_break: Container[str] = ()) -> Route:
        """Work may start in the very second of a movable break, and only the stated route can tell which."""
        team, work = self.team, self.work
        self._take_on()
        stops = tuple(
            self._visit(each, not all(other.urgent for other in work[:position]), begun_before_the_break)
            for position, each in enumerate(work)
        )
        metres, seconds = self._drive(team.end_site, None) if self.goes_back else (0, 0)

        origin = min(max(self.departure, team.shift_start), self.latest_start)
        worked = max(self.clock - origin - self._rest_between(origin, self.clock), 0)
        overtime = max(worked - team.regular_seconds, 0)
        if work and overtime > team.max_overtime_seconds:
            excess = _length(overtime - team.max_overtime_seconds)
            self.breaks_rule(Rule.LONGEST_DAY, None, f"works {excess} past its longest day")
        if work and team.latest_end is not None and self.clock > team.latest_end:
            late = _length(self.clock - team.latest_end)
            self.breaks_rule(Rule.LATEST_END, None, f"is back {late} after its latest end")
        overtime_cost = team.hourly_cost * team.overtime_factor * overtime / 3600
        callout_cost = team.callout_cost if work or team.under_way.fixed_stops else 0
        regular_end = origin + team.regular_seconds
        if regular_end > max(self.pause.start, origin):
            regular_end += self._rest_between(origin, self.pause.end)
        return Route(
            team=team.code,
            stops=stops,
            return_metres=metres,
            return_seconds=seconds,
            finish=self.clock,
            metres=self.metres,
            worked_seconds=worked,
            overtime_seconds=overtime,
            cost=Cost(team.cost_per_km * self.metres / 1000, overtime_cost, callout_cost),
            departure=self.departure,
            regular_end=regular_end,
            breaks=(self.pause,) if self._rest_between(self.departure, self.clock) else (),
        )

    def breaks_rule(self, rule: Rule, code: str | None, how: str) -> None:
        self.violations.append(Violation(rule, self.team.code, code, f"team {self.team.code} {how}"))

    def _ready(self) -> int:
        """When it can set off for its next site."""
        under_way, leg = self.team.under_way, self.legs.leg
        heading, set_off_at = under_way.heading_for, max(under_way.set_off_at, self.fixed_end)
        if heading is None or under_way.has_dropped_out or set_off_at >= self.free_at:
            return self.free_at if self.work else self.fixed_end
        site = self.work[0].site if self.work else self.team.end_site
        if site == heading:
            return set_off_at
        way_back = min(self.free_at - set_off_at, leg(self.site, heading)[1])
        return int(self.free_at + min(way_back, max(leg(heading, site)[1] - leg(self.site, site)[1], 0)))

    def _take_on(self) -> None:
        """The rules that have nothing to do with the clock."""
        for each in self.work:
            for rule, how in bars(self.team, each):
                self.breaks_rule(rule, each.code, f"may not do {each.code}: {how}")
            if each.set_aside:
                self.breaks_rule(Rule.SET_ASIDE, each.code, f"may not do {each.code}: it is set aside")
        load, capacity = math.fsum(each.load for each in self.work), self.team.capacity
        if capacity is not None and load > capacity and not math.isclose(load, capacity):
            self.breaks_rule(Rule.CAPACITY, None, f"carries {load:g}, and has room for {capacity:g}")

    def _drive(self, site: int, code: str | None) -> tuple[int, int]:
        metres, seconds = self.legs.leg(self.site, site)
        if seconds >= NO_ROAD:
            self.breaks_rule(Rule.NO_ROAD, code, f"has no road to {code or 'its end site'}")
        self.site = site
        self.metres += metres
        self._spend(seconds)
        return metres, seconds

    def _spend(self, seconds: int) -> None:
        if seconds:
            start = next(self._starts(self.clock, seconds, None, self.pause))
            self.clock = self._end_of(start, seconds, self.pause)

    def _visit(self, work: Intervention, follows_routine_work: bool, may_begin_first: Container[str]) -> Stop:
        setup = work.setup_seconds if work.site != self.site else 0
        metres, seconds = self._drive(work.site, work.code)
        arrival, hours = self.clock, work.hours_on(self.team.shift)
        self._spend(setup)
        opens = max(hours.window_start or 0, self.free_at)
        first, last = self.break_span
        in_the_way = self.pause.start + (work.code in may_begin_first and self.pause.start < last)
        pause, ready = Break(in_the_way, self.pause.end), max(self.clock, opens)
        spans, closures = self._opening_hours(work)
        start = next(self._starts(ready, work.seconds, spans, pause, closures), None)
        if start is None:
            self.breaks_rule(Rule.OPENING_HOURS, work.code, f"cannot do {work.code} while its site is open")
            closing = max((end for _, end in hours.open_spans or ()), default=0)
            start = next(self._starts(max(ready, closing), work.seconds, None, pause))
        if hours.window_end is not None and start > hours.window_end:
            late = _length(start - hours.window_end)
            self.breaks_rule(Rule.WINDOW, work.code, f"starts {work.code} {late} after its window")
        if work.urgent and follows_routine_work and not self._is_opening(start, work, opens):
            self.breaks_rule(Rule.URGENT_FIRST, work.code, f"does urgent {work.code} after routine work")
        self.clock = self._end_of(start, work.seconds, self.pause, closures)
        if start <= self.pause.start < min(self.clock, self.pause.end):
            unbroken_end = self._end_of(start, work.seconds, None, closures)
            is_under_way = start <= max(first, self.ready) and last < unbroken_end
            is_in_a_gap = any(
                begins <= self.pause.start < ends for begins, ends in self._gaps(None, closures)
            )
            self.interrupts_wrongly |= not (is_under_way or is_in_a_gap)
        return Stop(
            intervention=work.code,
            drive_metres=metres,
            drive_seconds=seconds,
            arrival=arrival,
            start=start,
            end=self.clock,
            waiting_seconds=start - arrival - setup - self._rest_between(arrival, start),
            setup_seconds=setup,
        )

    def _is_opening(self, start: int, work: Intervention, opens: int) -> bool:
        """Whether its window or its site kept the work from starting any sooner."""

        def resumed(clock: int) -> int:
            is_fixed = self.break_span[0] == self.break_span[1]
            return self.pause.end if is_fixed and self.pause.start <= clock < self.pause.end else clock

        spans, closures = self._opening_hours(work)
        opening = resumed(next(self._starts(opens, work.seconds, spans, None, closures), opens))
        return start <= opening > resumed(self.free_at)

    def _opening_hours(self, work: Intervention) -> tuple[Sequence[Span] | None, Sequence[Span]]:
        """Returns the spans of which the work must lie in one, and the closures that only interrupt it."""
        spans = work.hours_on(self.team.shift).open_spans
        if not (work.splittable and spans):
            return spans, ()
        return [(spans[0][0], spans[-1][1])], [(one[1], other[0]) for one, other in pairwise(spans)]

    def _gaps(self, pause: Break | None, closures: Sequence[Span]) -> list[Span]:
        return [*self.team.away, *closures, *([(pause.start, pause.end)] if pause else [])]

    def _starts(
        self,
        ready: int,
        seconds: int,
        spans: Sequence[Span] | None,
        pause: Break | None,
        closures: Sequence[Span] = (),
    ) -> Iterator[int]:
        """The moments from `ready` on at which something that long could first begin."""
        gaps = self._gaps(pause, closures)
        moments = {ready, *(end for _, end in gaps), *(start for start, _ in spans or ())}
        for start in sorted(moment for moment in moments if moment >= ready):
            end = self._end_of(start, seconds, pause and self.pause, closures)
            is_open = spans is None or any(opens <= start and end <= closes for opens, closes in spans)
            if is_open and not any(begins <= start < ends for begins, ends in gaps):
                yield start

    def _end_of(self, start: int, seconds: int, pause: Break | None, closures: Sequence[Span] = ()) -> int:
        clock, end = start, start + seconds
        for begins, ends in sorted(self._gaps(pause, closures)):
            if clock < ends and max(begins, clock) < end:
                clock, end = ends, end + ends - max(begins, clock)
        return end

    def _rest_between(self, start: int, end: int) -> int:
        return max(min(self.pause.end, end) - max(self.pause.start, start), 0)


def bars(team: Team, work: Intervention) -> Iterator[tuple[Rule, str]]:
    """Why the team may not do the work."""
    if team.under_way.has_dropped_out:
        yield Rule.DROPPED_OUT, "the team has dropped out"
    if work.team not in (None, team.code):
        yield Rule.PIN, f"it is pinned to team {work.team}"
    if work.allowed_teams is not None and team.code not in work.allowed_teams:
        yield Rule.ALLOWED_TEAMS, "the team is not among those allowed"
    if not work.skills <= team.skills:
        yield Rule.SKILLS, f"the team lacks {', '.join(sorted(work.skills - team.skills))}"
    if not work.access <= team.access:
        yield Rule.ACCESS, f"the vehicle lacks {', '.join(sorted(work.access - team.access))}"
    if work.min_workers > team.workers:
        yield Rule.WORKERS, f"it needs {work.min_workers} workers, and the team has {team.workers}"


def _length(seconds: int) -> str:
    return f"{seconds} s" if seconds < 60 else f"{math.ceil(seconds / 60)} min"
