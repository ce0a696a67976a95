"""The rules of a day done the slow, obvious way, for the solver to be compared with."""

import math
from functools import cache
from itertools import pairwise, permutations, product

from solver import NO_ROAD

QUARTER = 900


def may_do(team, work):
    is_equipped = (
        work.skills <= team.skills and work.access <= team.access and work.min_workers <= team.workers
    )
    is_allowed = work.team in (None, team.code) and team.code in (
        [team.code] if work.allowed_teams is None else work.allowed_teams
    )
    return is_equipped and is_allowed and not team.under_way.has_dropped_out


def break_span(team):
    first = max(team.break_start or 0, team.shift_start)
    return first, max(team.break_latest_start or 0, first)


def last_site(team):
    return team.under_way.fixed_stops[-1].site if team.under_way.fixed_stops else team.start_site


def free_at(team):
    return max(team.shift_start, team.under_way.free_at, *(stop.end for stop in team.under_way.fixed_stops))


def ready_at(problem, team, route):
    """For a team that is on its way: when it would have to leave its last site, to arrive as it does."""
    so_far, leg = team.under_way, problem.legs.seconds.item
    idle_from = max([team.shift_start, *(stop.end for stop in so_far.fixed_stops)])
    set_off, site = max(so_far.set_off_at, idle_from), route[0].site if route else team.end_site
    if so_far.heading_for is None or so_far.has_dropped_out or set_off >= free_at(team):
        return free_at(team) if route else idle_from
    if not route and leg(last_site(team), site) == NO_ROAD:
        return idle_from
    if site == so_far.heading_for:
        return set_off
    direct = leg(last_site(team), site)
    by_turning_back = min(free_at(team) - set_off, leg(last_site(team), so_far.heading_for)) + direct
    return free_at(team) + min(by_turning_back, max(direct, leg(so_far.heading_for, site))) - direct


def is_within(spans, clock):
    return any(start <= clock < stop for start, stop in spans)


def gaps_in(team, spans, splittable):
    closures = [(one[1], other[0]) for one, other in pairwise(spans or ())]
    return [*team.away, *(closures if splittable else [])]


def end_of(clock, seconds, gaps):
    """Goes from edge to edge, and counts only the time that lies in no gap."""
    for edge in sorted(edge for gap in gaps for edge in gap if edge > clock):
        worked = 0 if is_within(gaps, clock) else edge - clock
        if worked >= seconds:
            break
        clock, seconds = edge, seconds - worked
    return clock + seconds


def first_fit(team, clock, seconds, spans, pause, splittable=False):
    """Tries each quarter of an hour, which is enough on the days that have spans."""
    gaps = [*gaps_in(team, spans, splittable), (pause.start, pause.stop)]
    spans = [(spans[0][0], spans[-1][1])] if spans and splittable else spans
    while spans is None or (spans and clock + seconds <= spans[-1][1]):
        if clock in pause:
            clock = pause.stop
        end = end_of(clock, seconds, gaps)
        is_open = spans is None or any(start <= clock and end <= stop for start, stop in spans)
        if is_open and not is_within(gaps, clock):
            return clock, end
        clock += QUARTER - clock % QUARTER
    return math.inf, math.inf


def timetable(problem, team, route, clock, pause):
    """The finish and the starts of urgent work, for one departure and break. None if that breaks a rule."""
    (first, last), site, urgent_starts = break_span(team), last_site(team), []
    fixed_pause = pause if first == last else range(0)
    for position, work in enumerate(route):
        for seconds in (problem.legs.seconds.item(site, work.site), work.setup_seconds * (site != work.site)):
            clock = first_fit(team, clock, seconds, None, pause)[1] if seconds else clock
        hours = work.hours_on(team.shift)
        opens = max(hours.window_start or 0, free_at(team))
        start, clock = first_fit(
            team, max(clock, opens), work.seconds, hours.open_spans, pause, work.splittable
        )
        if start == math.inf or (hours.window_end is not None and start > hours.window_end):
            return None
        gaps = gaps_in(team, hours.open_spans, work.splittable)
        is_under_way = start <= first <= last < end_of(start, work.seconds, gaps)
        if pause and start < pause.start < clock and not (is_under_way or is_within(gaps, pause.start)):
            return None
        if work.urgent and not all(each.urgent for each in route[:position]):
            opening = first_fit(team, opens, work.seconds, hours.open_spans, range(0), work.splittable)[0]
            opening, free = (
                fixed_pause.stop if each in fixed_pause else each for each in (opening, free_at(team))
            )
            if start > opening or opening <= free:
                return None
        urgent_starts += [start] * work.urgent
        site = work.site
    back = problem.legs.seconds.item(site, team.end_site)
    if back and (route or not (team.under_way.has_dropped_out or back == NO_ROAD)):
        clock = first_fit(team, clock, back, None, pause)[1]
    is_late = route and team.latest_end is not None and clock > team.latest_end
    return None if is_late or clock == math.inf else (clock, urgent_starts)


def timetables(problem, team, route, ready):
    """The time worked and the starts of urgent work, for every place of the break."""
    (first, last), so_far = break_span(team), team.under_way
    has_left = so_far.fixed_stops or so_far.heading_for is not None
    left_at = (so_far.departure or team.shift_start) if has_left else ready
    origin = min(max(left_at, team.shift_start), max(team.latest_start or 0, team.shift_start))
    length = 0 if team.break_start is None else team.break_seconds
    # A second past the quarter lets work start at the quarter, and so does a step that ends there.
    places = {first, last} | {
        each + extra for each in range(first, last, QUARTER) for extra in (0, 1, QUARTER - 1)
    }
    for start in [first] if ready > last or not length else sorted(each for each in places if each >= ready):
        pause = range(start, start + length)
        if found := timetable(problem, team, route, ready, pause):
            rest = len(range(max(pause.start, origin), min(pause.stop, found[0])))
            yield max(found[0] - origin - rest, 0), sum(found[1])


def best_timetable(problem, team, route):
    ready, so_far = ready_at(problem, team, route), team.under_way
    best = min(timetables(problem, team, route, ready), default=None)
    if (
        best
        and route
        and best[0] > team.regular_seconds
        and not so_far.fixed_stops
        and so_far.heading_for is None
    ):
        quarters = range(ready + QUARTER, (team.latest_start or 0) + 1, QUARTER)
        later = {each + extra for each in [ready, *quarters] for extra in (0, 1, QUARTER - 1)}
        for departure in (each for each in later if each <= (team.latest_start or 0)):
            on_time = [
                worked for worked, urgent in timetables(problem, team, route, departure) if urgent <= best[1]
            ]
            best = min([best[0], *on_time]), best[1]
    return best


def money_and_urgent_starts(problem, team, route):
    fixed, legs = team.under_way.fixed_stops, problem.legs
    if not route and not fixed:
        return 0.0, 0
    is_too_heavy = team.capacity is not None and sum(work.load for work in route) > team.capacity + 1e-9
    if is_too_heavy or not all(may_do(team, work) for work in route):
        return math.inf, 0
    sites = [last_site(team), *(work.site for work in route)]
    if route or not (team.under_way.has_dropped_out or legs.seconds[sites[0], team.end_site] == NO_ROAD):
        sites.append(team.end_site)
    busy = sum(legs.seconds.item(*leg) for leg in pairwise(sites)) + sum(work.seconds for work in route)
    longest = team.regular_seconds + team.max_overtime_seconds
    best = None if route and busy > longest else best_timetable(problem, team, route)
    if best is None or (route and best[0] > longest):
        return math.inf, 0
    metres = sum(stop.drive_metres for stop in fixed) + sum(legs.metres.item(*leg) for leg in pairwise(sites))
    wages = max(best[0] - team.regular_seconds, 0) / 3600 * team.overtime_factor * team.hourly_cost
    return team.callout_cost + metres / 1000 * team.cost_per_km + wages, best[1]


def money(problem, team, route):
    """Of the team's whole day. Infinite if the route breaks a rule."""
    return money_and_urgent_starts(problem, team, route)[0]


def pair_cost(problem, work, column):
    costs = problem.pair_costs
    return 0.0 if costs is None else float([*costs[problem.interventions.index(work)], 0][column])


def route_cost(problem, team, route):
    cost, urgent_starts = money_and_urgent_starts(problem, team, route)
    if cost == math.inf:
        return cost
    waited = urgent_starts - min(each.shift_start for each in problem.teams) * sum(
        work.urgent for work in route
    )
    pairs = sum(pair_cost(problem, work, problem.teams.index(team)) for work in route)
    pairs += sum(work.hours_on(team.shift).cost for work in route)
    return cost + pairs + waited / 3600 * problem.urgent_wait_cost


def stake(problem, work):
    return postponement_cost(problem, work) + pair_cost(problem, work, len(problem.teams))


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
    given, left = [work.importance for work in left if work.importance], [w for w in left if not w.importance]
    lines = [
        [work for work in left if work.urgent and work.due],
        [work for work in left if work.urgent and not work.due],
        *(
            [work for work in left if work.due and not work.urgent and work.due_to == cause]
            for cause in ("appointment", "date", "age")
        ),
    ]
    weights = [sum(1 + work.times_left_pressing for work in line) for line in lines]
    for importance in given:
        weights[5 - importance.rank] += importance.weight
    return *weights, total


def objective_of(problem, plan):
    codes = {each.intervention for each in plan.postponements}
    left = [work for work in problem.interventions if work.code in codes]
    routes = zip(problem.teams, routes_in(problem, plan), strict=True)
    total = sum(route_cost(problem, *pair) for pair in routes) + sum(stake(problem, work) for work in left)
    return objective(left, total)


def optimum(problem):
    """The paper's exhaustive algorithm: every way to share out the work, and every order of each share."""

    @cache
    def cheapest(team, share):
        return min(route_cost(problem, team, order) for order in permutations(share))

    prices = {work: stake(problem, work) for work in problem.interventions}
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
