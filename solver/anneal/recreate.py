"""The second half of a move: put each loose intervention in its cheapest place, or postpone it."""

import numpy as np

from solver.anneal.move import Move, route_changes, touch
from solver.chance import uniform
from solver.day import Day, Record, route_cost, window
from solver.insertion import NOWHERE, legs_open_to, metres_with, timing_with
from solver.jit import subkernel
from solver.routes import POSTPONED, link, refresh

BLINK_CHANCE = 0.02
BOLD_CHANCE = 0.3
BOLDNESS = 3.0
PRESSING_FIRST_CHANCE = 0.8
RANDOM_ORDER = 0.4
LONG_ORDER = 0.6
PRICE_ORDER = 0.75
FAR_ORDER = 0.93


@subkernel
def recreate(day: Day, move: Move, tolerated: float) -> bool:
    """Says whether the move adds at most `tolerated` to the cost, and gives up once it cannot."""
    notes = move.notes[0]
    for row in range(notes.touched_count):
        refresh(day, move.trial, move.touched[row])
    cost, late = route_changes(move)
    allowance = tolerated - cost - late * notes.late_price + _recalled_prices(day, move)
    # A bold move overpays for some work, in the hope that its neighbours then come cheap.
    boldness = BOLDNESS if uniform(move.dice) < BOLD_CHANCE else 1.0
    _sort_loose(day, move)
    for row in range(notes.loose_count):
        if allowance < 0 and not notes.thorough:
            return False
        index = move.loose[row]
        price = day.interventions[index].price
        ceiling = price * boldness if notes.thorough else min(price * boldness, allowance)
        after, cost = _cheapest_place(day, move, index, ceiling)
        if after == NOWHERE:
            allowance -= price
        else:
            allowance -= cost
            team = move.trial.stops[after].team
            touch(move, team)
            link(day, move.trial, index, after)
            refresh(day, move.trial, team)
    return bool(allowance >= 0)


@subkernel
def _recalled_prices(day: Day, move: Move) -> float:
    notes, total = move.notes[0], 0.0
    notes.strict = False
    for row in range(notes.loose_count):
        if move.current.stops[move.loose[row]].team == POSTPONED:
            total += day.interventions[move.loose[row]].price
            notes.strict |= day.interventions[move.loose[row]].weight > 0
    return total


@subkernel
def _sort_loose(day: Day, move: Move) -> None:
    """By a rule drawn at random. The list is short, so each is slid into place."""
    rule, pressing_first = uniform(move.dice), uniform(move.dice) < PRESSING_FIRST_CHANCE
    for row in range(move.notes[0].loose_count):
        index = move.loose[row]
        key = _merit(day.interventions[index], rule, uniform(move.dice))
        if pressing_first and day.interventions[index].weight:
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
def _cheapest_place(day: Day, move: Move, index: int, ceiling: float) -> tuple[int, float]:
    """The stop to follow, and what that adds. NOWHERE, if every place adds `ceiling` or more."""
    notes, intervention, best = move.notes[0], day.interventions[index], NOWHERE
    for row in range(_shortlist_teams(day, move, index, ceiling)):
        team, route = day.teams[move.shortlist[row]], move.trial.of_team[move.shortlist[row]]
        before = route.cost + route.late_seconds * notes.late_price
        least_worked = 0 if notes.thorough else route.busy_seconds + intervention.seconds
        floor = route_cost(team, 0, least_worked) - before
        floor += max(least_worked - team.longest_seconds, 0) * notes.late_price
        if not notes.thorough and floor + route.metres * team.cost_per_metre >= ceiling:
            continue
        hours = window(team, intervention)
        after, last = legs_open_to(move.trial, route, intervention)
        while True:
            stop = move.trial.stops[after]
            metres = metres_with(day, route, stop, intervention.site)
            if floor + metres * team.cost_per_metre < ceiling:
                worked, late = timing_with(day, stop, intervention, hours)
                late += max(worked - team.longest_seconds, 0)
                cost = route_cost(team, metres, worked) + late * notes.late_price - before
                allowed = late <= route.late_seconds or not notes.strict
                if cost < ceiling and allowed and uniform(move.dice) >= BLINK_CHANCE:
                    best, ceiling = np.int64(after), cost
            if after == last:
                break
            after = stop.next
    return best, ceiling


@subkernel
def _shortlist_teams(day: Day, move: Move, index: int, ceiling: float) -> int:
    """List the teams that may do the intervention and could have room for it. Returns how many."""
    notes, count = move.notes[0], 0
    needed = day.interventions[index].seconds - ceiling / notes.late_price
    for team in range(len(day.teams)):
        room = max(day.teams[team].longest_seconds - move.trial.of_team[team].busy_seconds, 0)
        move.shortlist[count] = team
        count += day.able[index, team] & ((room >= needed) | notes.thorough)  # no branch to mispredict
    return count
