"""The second half of a move: put each loose intervention in its cheapest place, or postpone it."""

from typing import NamedTuple

import numpy as np

from solver.kernels import summaries, timing
from solver.kernels.arrays import DayArrays, Record
from solver.kernels.dice import uniform
from solver.kernels.insertion import NOWHERE, best_case, exact_totals, legs_open_to, side_trip, summed_with
from solver.kernels.jit import subkernel, widened
from solver.kernels.routes import POSTPONED, insert_priced
from solver.search.anneal.move import Move, added_route_cost, touch

BLINK_CHANCE = 0.02  # of overlooking a place
BOLDNESS = 3.0
HURRIED_CHANCE = 0.4
CONTENT_CHANCE = 0.7  # of trying no other route, once a touched one has a place
TIE_BREAK = 1e-4
PRESSING_FIRST_CHANCE = 0.8
# One draw picks the order: random below the first of these, longest first below the second, and so on.
RANDOM_ORDER = 0.4
LONG_ORDER = 0.6
PRICE_ORDER = 0.75
FAR_ORDER = 0.93


class Choice(NamedTuple):
    """The best place so far."""

    after: int  # the stop to follow
    cost: float
    rank: float  # the cost, and the price of the driving time
    ceiling: float  # a better place costs less than this


@subkernel
def recreate(day: DayArrays, move: Move, tolerated: float) -> bool:
    """Gives up, with False, once the move is sure to add more than `tolerated` to the cost."""
    notes = move.notes[0]
    allowance = tolerated - added_route_cost(move) + _recalled_prices(day, move)
    # A bold move overpays for some work, in the hope that its neighbours then come cheap.
    boldness = BOLDNESS if uniform(move.dice) < move.mix.bold_chance else 1.0
    # A hurried one also counts driving time, at up to the usual stop's rate, and so leaves room.
    hurry = uniform(move.dice) if uniform(move.dice) < HURRIED_CHANCE else TIE_BREAK
    notes.second_price = hurry * move.usual_stop.cost / move.usual_stop.seconds
    _sort_loose(day, move)
    for row in range(notes.loose_count):
        index = move.loose[row]
        if allowance < 0 and not notes.thorough:
            return False
        if move.trial.stops[index].team != POSTPONED:
            continue  # it was shoved in
        price = day.interventions[index].price
        ceiling = price * boldness if notes.thorough else min(price * boldness, allowance)
        after, cost, _, _ = _cheapest_place(day, move, index, ceiling)
        allowance -= price if after == NOWHERE else cost
        if after != NOWHERE:
            _place(day, move, index, after)
    return True


@subkernel
def _place(day: DayArrays, move: Move, index: int, after: int) -> None:
    stop = move.trial.stops[after]
    touch(move, stop.team)
    trip = side_trip(day, stop, day.interventions[index].site)
    unplaced = best_case(day, move.trial, index, stop.team)
    insert_priced(
        day, move.trial, index, after, summed_with(day, day.teams[stop.team], stop, index, trip, unplaced)
    )


@subkernel
def _recalled_prices(day: DayArrays, move: Move) -> float:
    total = 0.0
    for row in range(move.notes[0].loose_count):
        if move.current.stops[move.loose[row]].team == POSTPONED:
            total += day.interventions[move.loose[row]].price
    return total


@subkernel
def _sort_loose(day: DayArrays, move: Move) -> None:
    """By a rule drawn at random. The list is short, so each is slid into place."""
    rule, pressing_first = uniform(move.dice), uniform(move.dice) < PRESSING_FIRST_CHANCE
    for row in range(move.notes[0].loose_count):
        index = move.loose[row]
        key = _merit(day.interventions[index], rule, uniform(move.dice))
        if pressing_first:
            for _ in range(day.interventions[index].rank):
                key = (key + 1.0) * 1e30
        while row and move.keys[row - 1] < key:
            move.loose[row], move.keys[row] = move.loose[row - 1], move.keys[row - 1]
            row -= 1
        move.loose[row], move.keys[row] = index, key


@subkernel
def _merit(intervention: Record, rule: float, luck: float) -> float:
    if rule < RANDOM_ORDER:
        return luck
    if rule < LONG_ORDER:
        return float(intervention.seconds + luck)
    if rule < PRICE_ORDER:
        return float(intervention.price)
    if rule < FAR_ORDER:
        return float(intervention.trip_cost)
    return float(1.0 / (1.0 + intervention.trip_cost))


@subkernel
def _cheapest_place(day: DayArrays, move: Move, index: int, ceiling: float) -> Choice:
    """NOWHERE, if every place adds `ceiling` or more.

    The routes that the move has touched come first. They have room, and a cheap place there
    rules most other teams out at a glance.
    """
    best = Choice(NOWHERE, 0.0, np.inf, ceiling)
    for touched in (True, False):
        if best.after != NOWHERE and uniform(move.dice) < CONTENT_CHANCE:
            break
        for row in range(_shortlist_teams(day, move, index, touched, best.ceiling)):
            best = _try_route(day, move, index, move.shortlist[row], best)
    return best


@subkernel
def _shortlist_teams(day: DayArrays, move: Move, index: int, touched: bool, ceiling: float) -> int:
    """List the teams that may do the intervention, and for which its length alone is not too much."""
    thorough, count = move.notes[0].thorough, 0
    for step in range(move.notes[0].touched_count if touched else len(day.teams)):
        row = widened(move.touched[step]) if touched else step
        team, bound = day.teams[row], best_case(day, move.trial, index, row)
        least = timing.route_cost(team, bound) - move.trial.of_team[row].cost
        hopeful = (timing.violation(team, bound) == 0) & (least < ceiling)
        move.shortlist[count] = row  # written either way, so that there is no branch to mispredict
        count += day.able[index, row] & (move.is_touched[row] == touched) & (hopeful | thorough)
    return count


@subkernel
def _try_route(day: DayArrays, move: Move, index: int, row: int, best: Choice) -> Choice:
    """Most places fail on the clock or on their metres alone, which is quicker to tell than a price."""
    intervention, team, route = day.interventions[index], day.teams[row], move.trial.of_team[row]
    unplaced, hours = best_case(day, move.trial, index, row), summaries.window(day, team, index)
    least = -np.inf if move.notes[0].thorough else timing.route_cost(team, unplaced) - route.cost
    most_metres = (best.ceiling - least) / team.cost_per_metre
    stops = move.trial.stops
    inward = move.metres_to[intervention.site]
    outward = day.metres[intervention.site]
    after, last = legs_open_to(move.trial, route, intervention)
    while after != last and stops[after].latest_arrival < hours.opens + intervention.seconds:
        after = stops[after].next
    while True:
        stop = stops[after]
        if stop.finish > hours.closes:
            return best
        if widened(inward[stop.site]) + outward[stop.next_site] - stop.leg_metres < most_metres:
            best = _try_place(day, move, index, widened(after), unplaced, best)
            most_metres = (best.ceiling - least) / team.cost_per_metre
        if after == last:
            return best
        after = stop.next


@subkernel
def _try_place(
    day: DayArrays, move: Move, index: int, after: int, unplaced: timing.Totals, best: Choice
) -> Choice:
    stop = move.trial.stops[after]
    team, route = day.teams[stop.team], move.trial.of_team[stop.team]
    trip = side_trip(day, stop, day.interventions[index].site)
    if timing.past_longest_day(team, summaries.drive(unplaced, trip.detour)):
        return best
    totals = summed_with(day, team, stop, index, trip, unplaced)
    hurry = move.notes[0].second_price * max(trip.detour.seconds, 0)
    if not _beats(best, team, route, totals, hurry) or uniform(move.dice) < BLINK_CHANCE:
        return best
    totals = exact_totals(day, move.trial, index, after, totals)
    if not _beats(best, team, route, totals, hurry):
        return best
    cost = timing.route_cost(team, totals) - route.cost
    return Choice(after, cost, cost + hurry, min(cost + hurry, best.ceiling))


@subkernel
def _beats(best: Choice, team: Record, route: Record, totals: timing.Totals, hurry: float) -> bool:
    cost = timing.route_cost(team, totals) - route.cost
    return bool((timing.violation(team, totals) == 0) & (cost < best.ceiling) & (cost + hurry < best.rank))
