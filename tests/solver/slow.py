"""The rules of a day done the slow, obvious way, for the solver to be compared with."""

import math
from functools import cache
from itertools import permutations, product

from solver import NO_ROAD


def may_do(team, work):
    is_equipped = work.skills <= team.skills and work.access <= team.access
    return is_equipped and work.team in (None, team.code) and not team.under_way.has_dropped_out


def worked_by(team, clock):
    """The shift so far, less what has passed of the break."""
    pause_at = max(team.break_start or 0, team.shift_start)
    pause = range(pause_at, pause_at + (0 if team.break_start is None else team.break_seconds))
    return len(range(team.shift_start, clock)) - len(range(pause.start, min(pause.stop, clock)))


def money(problem, team, route):
    """Of the team's whole day. Infinite if the route breaks a rule."""
    fixed, legs = team.under_way.fixed_stops, problem.legs
    if not route and not fixed:
        return 0.0
    urgency = [work.urgent for work in route]
    if urgency != sorted(urgency, reverse=True) or not all(may_do(team, work) for work in route):
        return math.inf
    pause = 0 if team.break_start is None else team.break_seconds
    pause_at = max(team.break_start or 0, team.shift_start)
    site, metres = fixed[-1].site if fixed else team.start_site, sum(stop.drive_metres for stop in fixed)
    worked = worked_by(team, max(fixed[-1].end if fixed else 0, team.under_way.free_at if route else 0))
    for work in route:
        metres += legs.metres.item(site, work.site)
        worked += legs.seconds.item(site, work.site)
        ready = team.shift_start + worked
        start = max(ready + pause * (ready >= pause_at), work.window_start or 0)
        if pause_at <= start < pause_at + pause:
            start = pause_at + pause
        if work.window_end is not None and start > work.window_end:
            return math.inf
        site, worked = work.site, worked_by(team, start) + work.seconds
    if route or not (team.under_way.has_dropped_out or legs.seconds[site, team.end_site] == NO_ROAD):
        metres += legs.metres.item(site, team.end_site)
        worked += legs.seconds.item(site, team.end_site)
    overtime = max(worked - team.regular_seconds, 0)
    if route and overtime > team.max_overtime_seconds:
        return math.inf
    wages = overtime / 3600 * team.overtime_factor * team.hourly_cost
    return team.callout_cost + metres / 1000 * team.cost_per_km + wages


def steering(problem, team, route):
    if problem.pair_costs is None:
        return 0.0
    column = [each.code for each in problem.teams].index(team.code)
    codes = [each.code for each in problem.interventions]
    return sum(float(problem.pair_costs[codes.index(work.code)][column]) for work in route)


def route_cost(problem, team, route):
    return money(problem, team, route) + steering(problem, team, route)


def postponement_cost(problem, work):
    if work.urgent:
        return 0.0
    cost, policy = work.postpone_cost, problem.postponement
    if cost is None:
        trips = [money(problem, team, [work]) - money(problem, team, []) for team in problem.teams]
        trip = min(trips)
        wages = policy.wage_factor * problem.teams[trips.index(trip)].hourly_cost * work.seconds / 3600
        cost = max(trip, 0) + max(wages, 0.01) if trip < math.inf else 0.0
    return cost * policy.growth ** min(work.times_postponed, policy.max_postponements)


def objective(left, total):
    urgent = sum(1 + work.times_left_pressing for work in left if work.urgent)
    due = sum(1 + work.times_left_pressing for work in left if work.due and not work.urgent)
    return urgent, due, total


def objective_of(problem, plan):
    left = {each.intervention for each in plan.postponements}
    total = plan.cost.total + steering_of(problem, plan)
    return objective([work for work in problem.interventions if work.code in left], total)


def steering_of(problem, plan):
    return sum(steering(problem, *pair) for pair in zip(problem.teams, routes_in(problem, plan), strict=True))


def optimum(problem):
    """The paper's exhaustive algorithm: every way to share out the work, and every order of each share."""

    @cache
    def cheapest(team, share):
        return min(route_cost(problem, team, order) for order in permutations(share))

    prices = {work: postponement_cost(problem, work) for work in problem.interventions}
    outcomes = []
    for owners in product([*problem.teams, None], repeat=len(prices)):
        shares = dict.fromkeys([*problem.teams, None], ())
        for work, owner in zip(prices, owners, strict=True):
            shares[owner] += (work,)
        left = shares.pop(None)
        total = sum(cheapest(*share) for share in shares.items()) + sum(prices[work] for work in left)
        if total < math.inf:
            outcomes.append(objective(left, total))
    return min(outcomes)


def cheapest_insertion(problem, routes, work):
    """What it adds to `routes`, a list of interventions for each team; infinite if it fits nowhere."""
    return min(
        route_cost(problem, team, [*route[:at], work, *route[at:]]) - route_cost(problem, team, route)
        for team, route in zip(problem.teams, routes, strict=True)
        for at in range(len(route) + 1)
    )


def routes_in(problem, plan):
    by_code = {work.code: work for work in problem.interventions}
    return [[by_code[stop.intervention] for stop in route.stops] for route in plan.routes]
