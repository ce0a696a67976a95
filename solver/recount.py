"""The second opinion on a plan: plain Python that shares no code with what made the plan.

The search counts seconds worked. This follows the wall clock instead, so that one mistake is
unlikely to be made in both.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, fields, replace

from solver.model.legs import NO_ROAD
from solver.model.plan import Break, Cost, Plan, Route, Rule, Stop, Violation
from solver.model.problem import Intervention, Problem, Team

MOST_FAULTS_SHOWN = 20


class BrokenPlanError(Exception):
    """A plan breaks a rule, or misstates a time or a cost."""

    def __init__(self, faults: Sequence[str]) -> None:
        self.faults = tuple(faults)
        more = len(faults) - MOST_FAULTS_SHOWN
        shown = [*faults[:MOST_FAULTS_SHOWN], *([f"and {more} more"] if more > 0 else [])]
        super().__init__("The plan fails its recount: " + "; ".join(shown))


def check(problem: Problem, plan: Plan) -> None:
    """Raise `BrokenPlanError` unless the plan keeps every rule and all its figures are true."""
    if faults := list(_listing_faults(problem, plan)) or list(_figure_faults(problem, plan)):
        raise BrokenPlanError(faults)


def violations(problem: Problem, orders: Mapping[str, Sequence[str]]) -> list[Violation]:
    """The rules that these routes break, team by team."""
    by_code, found = {work.code: work for work in problem.interventions}, []
    seen: set[str] = set()
    for team in problem.teams:
        shift, codes = _Shift(problem, team), orders.get(team.code, ())
        for code in codes:
            if code in seen:
                shift.breaks_rule(Rule.LISTED_TWICE, code, f"does {code}, which has a stop already")
            seen.add(code)
        shift.follow([by_code[code] for code in codes])
        found += shift.violations
    return found


class _Shift:
    """A team on the road."""

    def __init__(self, problem: Problem, team: Team) -> None:
        self.legs, self.team = problem.legs, team
        self.site, self.clock = team.start_site, team.shift_start
        self.metres = self.worked = 0
        self.break_at = math.inf if team.break_start is None else max(team.break_start, team.shift_start)
        self.break_left = team.break_seconds
        self.violations: list[Violation] = []

    def breaks_rule(self, rule: Rule, code: str | None, how: str) -> None:
        self.violations.append(Violation(rule, self.team.code, code, f"team {self.team.code} {how}"))

    def rest(self) -> None:
        self.clock += self.break_left
        self.break_at = math.inf

    def spend(self, seconds: int) -> None:
        self.clock += seconds
        self.worked += seconds
        if self.clock > self.break_at:
            self.rest()

    def wait_until(self, clock: int) -> None:
        """Which may be a moment inside the break."""
        if clock > self.break_at:
            self.spend(int(self.break_at) - self.clock)
            if clock < self.clock + self.break_left:
                self.break_left -= clock - self.clock
                self.clock = self.break_at = clock
            else:
                self.rest()
        self.spend(max(clock - self.clock, 0))

    def drive(self, site: int, code: str | None) -> tuple[int, int]:
        metres, seconds = self.legs.metres.item(self.site, site), self.legs.seconds.item(self.site, site)
        if seconds >= NO_ROAD:
            self.breaks_rule(Rule.NO_ROAD, code, f"has no road to {code or 'its end site'}")
        self.site = site
        self.metres += metres
        self.spend(seconds)
        return metres, seconds

    def visit(self, work: Intervention) -> Stop:
        metres, seconds = self.drive(work.site, work.code)
        arrival, worked_on_arrival = self.clock, self.worked
        self.wait_until(work.window_start or 0)
        if self.clock >= self.break_at:
            self.rest()
        start, waiting = self.clock, self.worked - worked_on_arrival
        if work.window_end is not None and start > work.window_end:
            late = start - work.window_end
            self.breaks_rule(Rule.WINDOW, work.code, f"starts {work.code} {late} s after its window")
        self.spend(work.seconds)
        return Stop(
            intervention=work.code,
            drive_metres=metres,
            drive_seconds=seconds,
            arrival=arrival,
            start=start,
            end=self.clock,
            waiting_seconds=waiting,
        )

    def take_on(self, work: Sequence[Intervention]) -> None:
        """The rules that have nothing to do with the clock."""
        routine_seen = False
        for each in work:
            for rule, how in _bars(self.team, each):
                self.breaks_rule(rule, each.code, f"may not do {each.code}: {how}")
            if each.set_aside:
                self.breaks_rule(Rule.SET_ASIDE, each.code, f"may not do {each.code}: it is set aside")
            if each.urgent and routine_seen:
                self.breaks_rule(Rule.URGENT_FIRST, each.code, f"does urgent {each.code} after routine work")
            routine_seen |= not each.urgent

    def follow(self, work: Sequence[Intervention]) -> Route:
        team, under_way, fixed = self.team, self.team.under_way, self.team.under_way.fixed_stops
        whole_break = self.break_at, self.break_at + self.break_left
        self.take_on(work)
        if fixed:
            self.site, self.metres = fixed[-1].site, sum(stop.drive_metres for stop in fixed)
            self.wait_until(fixed[-1].end)
        if work:
            self.wait_until(under_way.free_at)
        departure = (under_way.departure or team.shift_start) if fixed else self.clock
        stops = tuple(self.visit(each) for each in work)
        is_stranded = under_way.has_dropped_out or self.legs.seconds.item(self.site, team.end_site) >= NO_ROAD
        metres, seconds = self.drive(team.end_site, None) if work or (fixed and not is_stranded) else (0, 0)

        overtime = max(self.worked - team.regular_seconds, 0)
        if work and overtime > team.max_overtime_seconds:
            excess = overtime - team.max_overtime_seconds
            self.breaks_rule(Rule.LONGEST_DAY, None, f"works {excess} s past its longest day")
        overtime_cost = team.hourly_cost * team.overtime_factor * overtime / 3600
        callout_cost = team.callout_cost if work or fixed else 0
        regular_end = team.shift_start + team.regular_seconds
        is_break_taken = max(whole_break[0], departure) < min(whole_break[1], self.clock)
        return Route(
            team=team.code,
            stops=stops,
            return_metres=metres,
            return_seconds=seconds,
            finish=self.clock,
            metres=self.metres,
            worked_seconds=self.worked,
            overtime_seconds=overtime,
            cost=Cost(team.cost_per_km * self.metres / 1000, overtime_cost, callout_cost),
            departure=departure,
            regular_end=regular_end + (team.break_seconds if regular_end > whole_break[0] else 0),
            breaks=(Break(*map(int, whole_break)),) if is_break_taken else (),
        )


def _bars(team: Team, work: Intervention) -> Iterator[tuple[Rule, str]]:
    """Why the team may not do the work."""
    if team.under_way.has_dropped_out:
        yield Rule.DROPPED_OUT, "the team has dropped out"
    if work.team not in (None, team.code):
        yield Rule.PIN, f"it is pinned to team {work.team}"
    if not work.skills <= team.skills:
        yield Rule.SKILLS, f"the team lacks {', '.join(sorted(work.skills - team.skills))}"
    if not work.access <= team.access:
        yield Rule.ACCESS, f"the vehicle lacks {', '.join(sorted(work.access - team.access))}"


def _listing_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    if [route.team for route in plan.routes] != [team.code for team in problem.teams]:
        yield "the routes are not one for each team, in order"
    listed = Counter(stop.intervention for route in plan.routes for stop in route.stops)
    listed.update(each.intervention for each in plan.postponements)
    for work in problem.interventions:
        if (times := listed.pop(work.code, 0)) != 1:
            yield f"{work.code} is listed {times} times"
    for code in listed:
        yield f"{code} is not one of the day's interventions"


def _figure_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    by_code = {work.code: work for work in problem.interventions}
    for team, route in zip(problem.teams, plan.routes, strict=True):
        work = [by_code[stop.intervention] for stop in route.stops]
        yield from _route_faults(problem, team, work, route)
    idle_costs = [_Shift(problem, team).follow([]).cost for team in problem.teams]
    for left in plan.postponements:
        costs = _postponement_costs(problem, by_code[left.intervention], idle_costs)
        if not any(_same(left.cost, cost) for cost in costs):
            yield f"postponing {left.intervention} costs {costs[0]}, not {left.cost}"
    parts = [route.cost for route in plan.routes] + [Cost(postponement=p.cost) for p in plan.postponements]
    total = Cost(*map(math.fsum, zip(*map(astuple, parts), strict=True)))
    if not _same(plan.cost, total):
        yield f"the parts add up to {total}, not {plan.cost}"


def _route_faults(problem: Problem, team: Team, work: list[Intervention], stated: Route) -> Iterator[str]:
    shift = _Shift(problem, team)
    true = shift.follow(work)
    yield from (violation.detail for violation in shift.violations)
    for stop, true_stop in zip(stated.stops, true.stops, strict=True):
        if stop != true_stop:
            yield f"team {team.code} has {stop}, which should be {true_stop}"
    for field in fields(Route):
        figure, true_figure = getattr(stated, field.name), getattr(true, field.name)
        is_left_out = figure is None and field.default is None
        if field.name != "stops" and not is_left_out and not _same(figure, true_figure):
            yield f"team {team.code} has {field.name} {figure}, which should be {true_figure}"


def _postponement_costs(problem: Problem, work: Intervention, idle_costs: list[Cost]) -> list[float]:
    """What postponing may be said to cost: several figures only where teams tie for the cheapest trip."""
    if work.urgent:
        return [0.0]
    policy = problem.postponement
    ageing = policy.growth ** min(work.times_postponed, policy.max_postponements)
    if work.postpone_cost is not None:
        return [work.postpone_cost * ageing]
    return [
        (max(trip, 0) + max(policy.wage_factor * team.hourly_cost * work.seconds / 3600, 0.01)) * ageing
        for trip, team in _cheapest_trips(problem, work, idle_costs)
    ] or [0.0]


def _cheapest_trips(problem: Problem, work: Intervention, idle_costs: list[Cost]) -> list[tuple[float, Team]]:
    """A trip costs what it adds to the team's day with no new work."""
    trips, least, metres = [], math.inf, problem.legs.metres.item
    work = replace(work, set_aside=None)
    for team, idle in zip(problem.teams, idle_costs, strict=True):
        km = (metres(team.start_site, work.site) + metres(work.site, team.end_site)) / 1000
        if not team.under_way.fixed_stops and km * team.cost_per_km > least * 1.001 + 1e-9:
            continue  # dearer for its travel alone, which spares a large day most of the recounts
        if any(_bars(team, work)):
            continue
        shift = _Shift(problem, team)
        paid = shift.follow([work]).cost
        cost = (paid.travel - idle.travel) + (paid.overtime - idle.overtime) + (paid.callout - idle.callout)
        if not shift.violations:
            trips.append((cost, team))
            least = min(least, cost)
    return [(cost, team) for cost, team in trips if _same(cost, least)]


def _same(stated: object, true: object) -> bool:
    if isinstance(stated, Cost) and isinstance(true, Cost):
        return all(map(_same, astuple(stated), astuple(true)))
    if isinstance(stated, int | float) and isinstance(true, float):
        return math.isclose(stated, true, rel_tol=1e-9, abs_tol=1e-9)
    return stated == true
