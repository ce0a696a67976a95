"""Finds where two routes could exchange their ends. That also splits a route, or joins two.

The costs here are guesses, which only choose the place. The move is priced in full afterwards.
"""

import numpy as np

from solver.kernels.arrays import DayArrays, Record
from solver.kernels.dice import uniform
from solver.kernels.jit import subkernel, widened
from solver.kernels.routes import POSTPONED
from solver.search.anneal.move import Move

STRANGER_CHANCE = 0.05  # of trying a route that the ruin left whole, and that so has less room
BLUR_STOPS = 0.5
EXCESS_STOPS = 30  # what a whole day or a whole van too much is taken to cost


@subkernel
def crossing(day: DayArrays, move: Move, centre: int) -> tuple[int, int]:
    """The stop before the gap where the centre was, and the stop of another route that best crosses it."""
    stops, mine = move.trial.stops, widened(centre)
    while stops[mine].team == POSTPONED:
        mine = widened(move.current.stops[mine].previous)
    gap, route = stops[mine], move.trial.of_team[stops[mine].team]
    my_load, best, least = _load_up_to(day, move, mine), mine, np.inf
    for team in range(len(day.teams)):
        other = move.trial.of_team[team]
        if team == gap.team or (
            other.size and not move.is_touched[team] and uniform(move.dice) >= STRANGER_CHANCE
        ):
            continue
        index, its_load = widened(other.depot), 0.0
        while True:
            stop = stops[index]
            swaps_all = (mine == route.depot) & (index == other.depot)
            swaps_nothing = (gap.next == route.depot) & (stop.next == other.depot)
            if not (swaps_all | swaps_nothing):
                guess = _joining_cost(day, move, gap, stop, my_load + other.load - its_load)
                guess += _joining_cost(day, move, stop, gap, its_load + route.load - my_load)
                if guess < least:
                    guess += BLUR_STOPS * move.usual_stop.cost * uniform(move.dice)
                    if guess < least:
                        best, least = index, guess
            index = widened(stop.next)
            if index == other.depot:
                break
            its_load += day.interventions[index].load
    return mine, best


@subkernel
def _load_up_to(day: DayArrays, move: Move, index: int) -> float:
    load = 0.0
    while index < len(day.interventions):
        load += day.interventions[index].load
        index = widened(move.trial.stops[index].previous)
    return load


@subkernel
def _joining_cost(day: DayArrays, move: Move, head: Record, cut: Record, load: float) -> float:
    """Of driving on from `head` through the stops behind `cut`, with that load in all."""
    team, giver = day.teams[head.team], day.teams[cut.team]
    depot = move.trial.of_team[cut.team].depot
    site = team.end_site if cut.next == depot else cut.next_site
    metres, seconds = widened(day.metres[head.site, site]), widened(day.seconds[head.site, site])
    excess = max(head.busy_seconds + seconds + cut.tail_seconds - team.longest_seconds, 0)
    if cut.next != depot:
        last = move.trial.stops[move.trial.stops[depot].previous]
        metres += day.metres[last.site, team.end_site] - last.leg_metres
        excess += max(head.finish + seconds + team.shift_start - giver.shift_start - cut.latest_arrival, 0)
    misfit = excess / max(team.longest_seconds, 1) + (
        1 - team.capacity / load if load > team.capacity else 0.0
    )
    return float(
        (metres - head.leg_metres) * team.cost_per_metre + misfit * EXCESS_STOPS * move.usual_stop.cost
    )
