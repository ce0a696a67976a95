"""An optional step of a move: two teams exchange the ends of their routes, or all of them.

Teams differ in cost, hours and skills, and no series of insertions would hand a whole route over.
"""

import numpy as np

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Record
from solver.kernels.dice import below, uniform
from solver.kernels.jit import subkernel, widened
from solver.kernels.routes import link, refresh, unlink
from solver.search.anneal.move import Move, add_loose, take_out, touch

MISFIT_STOPS = 2  # what a stop that must find another team is taken to cost
MOST_PUSHED_OUT = 3  # of each route, to make its new end fit


@subkernel
def trade(day: DayArrays, move: Move, mine: int, theirs: int) -> bool:
    """Exchange all that comes behind two stops. False, if that leaves a route far from keeping the rules."""
    one, other = move.trial.stops[mine].team, move.trial.stops[theirs].team
    if one == other:
        return True
    touch(move, other)
    spare = move.notes[0].loose_count  # the list of loose interventions has room for both ends
    middle = _detach_end(day, move, mine, spare)
    end = _detach_end(day, move, theirs, middle)
    for row in range(spare, end):
        _append(day, move, move.loose[row], other if row < middle else one)
    fits = True
    for joint in (mine, theirs):
        fits = fits and _made_to_fit(day, move, joint)
    return fits


@subkernel
def whole_routes(day: DayArrays, move: Move) -> tuple[int, int]:
    """The depots of the first team touched, and of the likeliest of a few partners drawn at random."""
    team = widened(move.touched[0])
    best, least = team, np.inf
    for _ in range(move.mix.partners_tried):
        other = below(move.dice, len(day.teams))
        guess = _handover_cost(day, move, team, other) + _handover_cost(day, move, other, team)
        if other != team and guess < least:
            best, least = other, guess
    return widened(move.trial.of_team[team].depot), widened(move.trial.of_team[best].depot)


@subkernel
def _handover_cost(day: DayArrays, move: Move, giver: int, taker: int) -> float:
    """A rough guess, from the travel, the pairs' costs and the stops that the taker may not do."""
    stops, route = move.trial.stops, move.trial.of_team[giver]
    if not route.size:
        return 0.0
    depot, old, new = stops[route.depot], day.teams[giver], day.teams[taker]
    first, last = stops[depot.next], stops[depot.previous]
    old_metres = route.metres - old.fixed_metres
    metres = old_metres - depot.leg_metres - last.leg_metres
    metres += day.metres[new.start_site, first.site] + day.metres[last.site, new.end_site]
    guess, index = _cost_of_going(new, metres) - _cost_of_going(old, old_metres), depot.next
    while index != route.depot:
        guess += 0.0 if day.able[index, taker] else MISFIT_STOPS * move.usual_stop.cost
        guess += timing.pair_cost(day, index, taker) - timing.pair_cost(day, index, giver)
        index = stops[index].next
    return guess


@subkernel
def _cost_of_going(team: Record, metres: int) -> float:
    return float((0.0 if team.is_out else team.callout_cost) + metres * team.cost_per_metre)


@subkernel
def _detach_end(day: DayArrays, move: Move, after: int, row: int) -> int:
    """Move the stops behind one to the loose list, from `row` on. Returns the next free row."""
    stops = move.trial.stops
    depot, index = move.trial.of_team[stops[after].team].depot, stops[after].next
    while index != depot:
        move.loose[row] = index
        unlink(day, move.trial, index)
        index, row = stops[index].next, row + 1
    return row


@subkernel
def _append(day: DayArrays, move: Move, index: int, team: int) -> None:
    """Put an intervention at the end of a route, or leave it loose if it may not go there."""
    stops, depot = move.trial.stops, move.trial.of_team[team].depot
    last = stops[depot].previous
    in_order = last == depot or day.interventions[last].urgent or not day.interventions[index].leads
    if day.able[index, team] and in_order:
        link(day, move.trial, index, last)
    else:
        add_loose(move, index)


@subkernel
def _made_to_fit(day: DayArrays, move: Move, joint: int) -> bool:
    """Push out stops on either side of the leg that leaves the joint, until the route keeps the rules."""
    stops, team, pushed_out = move.trial.stops, move.trial.stops[joint].team, 0
    route = move.trial.of_team[team]
    while True:
        refresh(day, move.trial, team)
        if not route.violation or pushed_out == MOST_PUSHED_OUT:
            return not route.violation
        victim = widened(stops[joint].next)
        if victim == route.depot or (joint != route.depot and uniform(move.dice) < 0.5):
            victim, joint = joint, widened(stops[joint].previous)
        take_out(day, move, victim)
        pushed_out += 1
