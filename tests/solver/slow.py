"""The rules of a day done the slow, obvious way, for the solver to be compared with."""

import math
from functools import cache
from itertools import permutations, product


def may_do(team, work):
    return work.skills <= team.skills and work.access <= team.access and work.team in (None, team.code)


def route_cost(problem, team, route):
    """Infinite if the route breaks a rule."""
    if not route:
        return 0.0
    urgency = [work.urgent for work in route]
    if urgency != sorted(urgency, reverse=True) or not all(may_do(team, work) for work in route):
        return math.inf
    pause = 0 if team.break_start is None else team.break_seconds
    pause_at = max(team.break_start or 0, team.shift_start)
    site, metres, worked = team.start_site, 0, 0
    for work in route:
        metres += problem.legs.metres.item(site, work.site)
        worked += problem.legs.seconds.item(site, work.site)
        ready = team.shift_start + worked
        start = max(ready + pause * (ready >= pause_at), work.window_start or 0)
        if pause_at <= start < pause_at + pause:
            start = pause_at + pause
        if work.window_end is not None and start > work.window_end:
            return math.inf
        site, worked = work.site, start - team.shift_start - pause * (start >= pause_at) + work.seconds
    metres += problem.legs.metres.item(site, team.end_site)
    overtime = max(worked + problem.legs.seconds.item(site, team.end_site) - team.regular_seconds, 0)
    if overtime > team.max_overtime_seconds:
        return math.inf
    wages = overtime / 3600 * team.overtime_factor * team.hourly_cost
    return team.callout_cost + metres / 1000 * team.cost_per_km + wages


def postponement_cost(problem, work):
    if work.urgent:
        return 0.0
    cost = work.postpone_cost
    if cost is None:
        trip, hourly = min((route_cost(problem, team, [work]), team.hourly_cost) for team in problem.teams)
        cost = trip + max(1.5 * hourly * work.seconds / 3600, 0.01) if trip < math.inf else 0.0
    return cost * 1.5 ** min(work.times_postponed, 5)


def objective(left, total):
    urgent = sum(1 + work.times_left_pressing for work in left if work.urgent)
    due = sum(1 + work.times_left_pressing for work in left if work.due and not work.urgent)
    return urgent, due, total


def objective_of(problem, plan):
    left = {each.intervention for each in plan.postponements}
    return objective([work for work in problem.interventions if work.code in left], plan.cost.total)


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
