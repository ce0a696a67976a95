"""The second opinion on a plan: plain Python that shares no code with what made the plan.

The search counts seconds worked. This follows the wall clock instead, so that one mistake is
unlikely to be made in both.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields

from solver.model.legs import NO_ROAD
from solver.model.plan import Cost, Plan, Route, Stop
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


class _Shift:
    """A team on the road."""

    def __init__(self, problem: Problem, team: Team) -> None:
        self.legs, self.team = problem.legs, team
        self.site, self.clock = team.start_site, team.shift_start
        self.metres = self.worked = 0
        self.break_at = math.inf if team.break_start is None else max(team.break_start, team.shift_start)
        self.faults: list[str] = []

    def rest(self) -> None:
        self.clock += self.team.break_seconds
        self.break_at = math.inf

    def spend(self, seconds: int) -> None:
        self.clock += seconds
        self.worked += seconds
        if self.clock > self.break_at:
            self.rest()

    def drive(self, site: int) -> tuple[int, int]:
        metres, seconds = self.legs.metres.item(self.site, site), self.legs.seconds.item(self.site, site)
        if seconds >= NO_ROAD:
            self.faults.append("drives where there is no road")
        self.site = site
        self.metres += metres
        self.spend(seconds)
        return metres, seconds

    def wait_to_start(self, window_start: int) -> None:
        if max(self.clock, window_start) >= self.break_at:
            self.spend(int(self.break_at) - self.clock)
            self.rest()
        self.spend(max(window_start - self.clock, 0))

    def visit(self, work: Intervention) -> Stop:
        metres, seconds = self.drive(work.site)
        arrival, worked_on_arrival = self.clock, self.worked
        self.wait_to_start(work.window_start or 0)
        start, waiting = self.clock, self.worked - worked_on_arrival
        if work.window_end is not None and start > work.window_end:
            self.faults.append(f"starts {work.code} {start - work.window_end} s after its window")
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

    def follow(self, work: Sequence[Intervention]) -> Route:
        team = self.team
        stops = tuple(self.visit(each) for each in work)
        metres, seconds = self.drive(team.end_site) if work else (0, 0)
        overtime = max(self.worked - team.regular_seconds, 0)
        if overtime > team.max_overtime_seconds:
            self.faults.append(f"works {overtime - team.max_overtime_seconds} s past its longest day")
        overtime_cost = team.hourly_cost * team.overtime_factor * overtime / 3600
        return Route(
            team=team.code,
            stops=stops,
            return_metres=metres,
            return_seconds=seconds,
            finish=self.clock,
            metres=self.metres,
            worked_seconds=self.worked,
            overtime_seconds=overtime,
            cost=Cost(team.cost_per_km * self.metres / 1000, overtime_cost, team.callout_cost * bool(work)),
        )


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
        yield from (f"team {team.code} {fault}" for fault in _route_faults(problem, team, work, route))
    for left in plan.postponements:
        costs = _postponement_costs(problem, by_code[left.intervention])
        if not any(_same(left.cost, cost) for cost in costs):
            yield f"postponing {left.intervention} costs {costs[0]}, not {left.cost}"
    parts = [route.cost for route in plan.routes] + [Cost(postponement=p.cost) for p in plan.postponements]
    total = Cost(*map(math.fsum, zip(*map(astuple, parts), strict=True)))
    if not _same(plan.cost, total):
        yield f"the parts add up to {total}, not {plan.cost}"


def _route_faults(problem: Problem, team: Team, work: list[Intervention], stated: Route) -> Iterator[str]:
    for position, each in enumerate(work):
        if each.set_aside or not _may_do(team, each):
            yield f"may not do {each.code}"
        if each.urgent and position and not work[position - 1].urgent:
            yield f"does urgent {each.code} after routine work"
    shift = _Shift(problem, team)
    true = shift.follow(work)
    yield from shift.faults
    for stop, true_stop in zip(stated.stops, true.stops, strict=True):
        if stop != true_stop:
            yield f"has {stop}, which should be {true_stop}"
    for name in (field.name for field in fields(Route) if field.name != "stops"):
        if not _same(getattr(stated, name), getattr(true, name)):
            yield f"has {name} {getattr(stated, name)}, which should be {getattr(true, name)}"


def _may_do(team: Team, work: Intervention) -> bool:
    return work.team in (None, team.code) and work.skills <= team.skills and work.access <= team.access


def _postponement_costs(problem: Problem, work: Intervention) -> list[float]:
    """What postponing may be said to cost: several figures only where teams tie for the cheapest trip."""
    if work.urgent:
        return [0.0]
    policy = problem.postponement
    ageing = policy.growth ** min(work.times_postponed, policy.max_postponements)
    if work.postpone_cost is not None:
        return [work.postpone_cost * ageing]
    return [
        (trip + max(policy.wage_factor * team.hourly_cost * work.seconds / 3600, 0.01)) * ageing
        for trip, team in _cheapest_trips(problem, work)
    ] or [0.0]


def _cheapest_trips(problem: Problem, work: Intervention) -> list[tuple[float, Team]]:
    trips, least, metres = [], math.inf, problem.legs.metres.item
    for team in problem.teams:
        if not _may_do(team, work):
            continue
        km = (metres(team.start_site, work.site) + metres(work.site, team.end_site)) / 1000
        if km * team.cost_per_km > least * 1.001:
            continue  # dearer for its travel alone, which spares a large day most of the recounts
        shift = _Shift(problem, team)
        cost = shift.follow([work]).cost.total
        if not shift.faults:
            trips.append((cost, team))
            least = min(least, cost)
    return [(cost, team) for cost, team in trips if _same(cost, least)]


def _same(stated: object, true: object) -> bool:
    if isinstance(stated, Cost) and isinstance(true, Cost):
        return all(map(_same, astuple(stated), astuple(true)))
    if isinstance(stated, int | float) and isinstance(true, float):
        return math.isclose(stated, true, rel_tol=1e-9, abs_tol=1e-9)
    return stated == true
