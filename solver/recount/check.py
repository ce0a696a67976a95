"""Compares a plan with its recount."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields, replace
from functools import cache

from solver.model.plan import Cost, Plan, Route, Rule, Violation
from solver.model.problem import Intervention, Problem, Team
from solver.recount.shift import Shift, bars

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


def violations(problem: Problem, plan: Plan) -> list[Violation]:
    """The rules that the plan's routes break, team by team."""
    found: list[Violation] = []
    seen: set[str] = set()
    for route, shift, _ in _followed(problem, plan):
        for code in (stop.intervention for stop in route.stops):
            if code in seen:
                shift.breaks_rule(Rule.LISTED_TWICE, code, f"does {code}, which has a stop already")
            seen.add(code)
        found += shift.violations
    return found


def _followed(problem: Problem, plan: Plan) -> Iterator[tuple[Route, Shift, Route]]:
    """Each route as it is stated, its shift, and the route as it is."""
    by_code = {work.code: work for work in problem.interventions}
    for team, route in zip(problem.teams, plan.routes, strict=True):
        work = [by_code[stop.intervention] for stop in route.stops]
        pause = route.breaks[0].start if route.breaks else None
        shift = Shift(problem, team, work, route.departure, pause)
        true = shift.follow({stop.intervention for stop in route.stops if stop.start == pause})
        if route.breaks == () and route.departure and (true.breaks or true.departure != route.departure):
            shift, true = _leaving_after_the_break(problem, team, work, route.departure) or (shift, true)
        yield route, shift, true


def _leaving_after_the_break(
    problem: Problem, team: Team, work: list[Intervention], departure: int
) -> tuple[Shift, Route] | None:
    """Returns the day of a team that would have begun with its break, if that break ends at the departure."""
    shift = Shift(problem, team, work, departure - team.break_seconds, departure - team.break_seconds)
    true = shift.follow()
    if not (work and shift.pause.start <= shift.departure and shift.pause.end == departure):
        return None
    is_away = any(start <= shift.pause.start < end for start, end in team.away)
    if departure <= shift.break_span[1] and true.stops[0].drive_seconds and not is_away:
        return None
    first = replace(true.stops[0], arrival=max(true.stops[0].arrival, departure))
    return shift, replace(true, departure=departure, breaks=(), stops=(first, *true.stops[1:]))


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
    for stated, shift, true in _followed(problem, plan):
        yield from _route_faults(stated, shift, true)
        yield from _departure_faults(problem, shift, true)
    idle_costs = [Shift(problem, team, []).follow().cost for team in problem.teams]
    for left in plan.postponements:
        costs = _postponement_costs(problem, by_code[left.intervention], idle_costs)
        if costs and not any(_same(left.cost, cost) for cost in costs):
            yield f"postponing {left.intervention} costs {costs[0]}, not {left.cost}"
    parts = [route.cost for route in plan.routes] + [Cost(postponement=p.cost) for p in plan.postponements]
    total = Cost(*map(math.fsum, zip(*map(astuple, parts), strict=True)))
    if not _same(plan.cost, total):
        yield f"the parts add up to {total}, not {plan.cost}"


def _route_faults(stated: Route, shift: Shift, true: Route) -> Iterator[str]:
    team = shift.team
    yield from (violation.detail for violation in shift.violations)
    if shift.interrupts_wrongly:
        yield f"team {team.code} takes its break in work that is not under way for all of the break's span"
    for stop, true_stop in zip(stated.stops, true.stops, strict=True):
        if stop != true_stop:
            yield f"team {team.code} has {stop}, which should be {true_stop}"
    for field in fields(Route):
        figure, true_figure = getattr(stated, field.name), getattr(true, field.name)
        is_left_out = figure is None and field.default is None
        if field.name != "stops" and not is_left_out and not _same(figure, true_figure):
            yield f"team {team.code} has {field.name} {figure}, which should be {true_figure}"


def _departure_faults(problem: Problem, shift: Shift, true: Route) -> Iterator[str]:
    """A late start must save time, or a break before any work, and must delay no urgent work."""
    if shift.latest_start == shift.team.shift_start:
        return
    prompt = Shift(problem, shift.team, shift.work)
    if prompt.departure == shift.departure:
        return
    places = {prompt.ready, *prompt.break_span}
    for stop in prompt.follow().stops:
        places |= {
            stop.arrival,
            stop.arrival + stop.setup_seconds,
            stop.end,
            *(end + stop.setup_seconds for _, end in shift.team.away),
        }
    first, last = prompt.break_span
    others = [
        Shift(problem, shift.team, shift.work, None, each).follow()
        for each in {min(max(each, first), last) for each in places}
    ]

    def urgent_starts(route: Route) -> int:
        return sum(stop.start for stop, work in zip(route.stops, shift.work, strict=True) if work.urgent)

    def saves_something(other: Route) -> bool:
        rests_first = any(pause.start < other.stops[0].start for pause in other.breaks or ())
        spares_a_break = rests_first and not true.breaks and true.worked_seconds == other.worked_seconds
        return true.worked_seconds < other.worked_seconds or spares_a_break

    if not any(map(saves_something, others)):
        yield f"team {true.team} leaves late, and saves no waiting"
    if all(urgent_starts(true) > urgent_starts(other) for other in others):
        yield f"team {true.team} leaves late, and urgent work waits for it"


def _postponement_costs(problem: Problem, work: Intervention, idle_costs: list[Cost]) -> list[float]:
    """What postponing may be said to cost: several figures where teams tie, and none if it takes a search."""
    if work.urgent:
        return [0.0]
    policy = problem.postponement
    ageing = policy.growth ** min(work.times_postponed, policy.max_postponements)
    if work.postpone_cost is not None:
        return [work.postpone_cost * ageing]
    trips = _cheapest_trips(problem, work, idle_costs)
    if trips is None:
        return []
    return [
        (max(trip, 0) + max(policy.wage_factor * team.hourly_cost * work.seconds / 3600, 0.01)) * ageing
        for trip, team in trips
    ] or [0.0]


def _cheapest_trips(
    problem: Problem, work: Intervention, idle_costs: list[Cost]
) -> list[tuple[float, Team]] | None:
    """A trip costs what it adds to the team's day with no new work.

    None, if a later start or another place for the break might make some trip possible or cheaper.
    """
    trips, least, leg = [], math.inf, cache(problem.legs.leg)  # many teams share a depot
    work = replace(work, set_aside=None)
    for team, idle in zip(problem.teams, idle_costs, strict=True):
        km = (leg(team.start_site, work.site)[0] + leg(work.site, team.end_site)[0]) / 1000
        if not team.under_way.fixed_stops and km * team.cost_per_km > least * 1.001 + 1e-9:
            continue  # dearer for its travel alone, which spares a large day most of the recounts
        if any(bars(team, work)):
            continue
        shift = Shift(problem, team, [work])
        trip = shift.follow()
        has_leeway = shift.latest_start > team.shift_start or shift.break_span[0] < shift.break_span[1]
        if has_leeway and (shift.violations or shift.interrupts_wrongly or trip.overtime_seconds):
            return None
        paid = trip.cost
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
