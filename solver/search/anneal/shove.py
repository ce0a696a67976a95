"""An optional step of a move: force an intervention into a route, and push out the stops in its way.

Recreating only fills gaps, so work that needs a large gap, or one at a set hour, seldom finds any.
"""

import numpy as np

from solver.kernels import timing
from solver.kernels.arrays import DayArrays
from solver.kernels.dice import below, uniform
from solver.kernels.insertion import NOWHERE, best_case, legs_open_to, side_trip, summed_with
from solver.kernels.jit import subkernel, widened
from solver.kernels.routes import POSTPONED, link, refresh
from solver.search.anneal.move import Move, take_out, touch

TEAMS_TRIED = 4
LEAST_CROWDING = 0.015  # of a usual stop, so that luck still chooses among places that are free


@subkernel
def shove(day: DayArrays, move: Move, index: int) -> None:
    stop = move.trial.stops[index]
    after = _least_crowded_place(day, move, index) if stop.team == POSTPONED else NOWHERE
    if after == NOWHERE:
        return
    link(day, move.trial, index, after)
    touch(move, stop.team)
    route = move.trial.of_team[stop.team]
    while True:
        refresh(day, move.trial, stop.team)
        if not route.violation or route.size == 1:
            return
        backwards = stop.next == route.depot or (stop.previous != route.depot and uniform(move.dice) < 0.5)
        take_out(day, move, stop.previous if backwards else stop.next)


@subkernel
def _least_crowded_place(day: DayArrays, move: Move, index: int) -> int:
    """With one of a few teams, drawn at random from those that did not have it."""
    intervention, first = day.interventions[index], below(move.dice, len(day.teams))
    best, least, tried = NOWHERE, np.inf, 0
    for step in range(len(day.teams)):
        row = (first + step) % len(day.teams)
        if tried == TEAMS_TRIED or not day.able[index, row] or row == move.current.stops[index].team:
            continue
        team, tried = day.teams[row], tried + 1
        unplaced = best_case(day, move.trial, index, row)
        after, last = legs_open_to(move.trial, move.trial.of_team[row], intervention)
        while True:
            stop = move.trial.stops[after]
            trip = side_trip(day, stop, intervention.site)
            crowding = LEAST_CROWDING * move.usual_stop.seconds + trip.detour.seconds
            if crowding < least:
                crowding += timing.violation(team, summed_with(day, team, stop, index, trip, unplaced))
                blurred = crowding * (1 + uniform(move.dice))
                if blurred < least:
                    best, least = widened(after), blurred
            if after == last:
                break
            after = stop.next
    return best
