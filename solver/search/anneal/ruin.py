"""The first half of a move: take strings of stops out of neighbouring routes.

After Christiaens and Vanden Berghe, "Slack Induction by String Removals for Vehicle Routing Problems" (2020).
"""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays
from solver.kernels.dice import below, uniform
from solver.kernels.jit import subkernel
from solver.kernels.routes import POSTPONED, refresh
from solver.search.anneal.move import Move, add_loose, take_out, touch

FEWEST_REMOVED = 2
MOST_REMOVED = (8, 12)  # by the length of the route in which the move begins
SPLIT_CHANCE = 0.3
RECALL_CHANCE = 0.8
LARGEST_REMOVAL = 100
LARGEST_RECALL = 30


@subkernel
def ruin(day: DayArrays, move: Move, neighbours: NDArray[np.uint16]) -> None:
    """Walk outwards from an intervention, cutting each route met and recalling postponed work."""
    own = move.current.stops[neighbours[0]].team
    size = 0 if own == POSTPONED else move.current.of_team[own].size
    most = min(max(size + 1, MOST_REMOVED[0]), MOST_REMOVED[1])
    to_remove = FEWEST_REMOVED + below(move.dice, most - FEWEST_REMOVED + 1)
    to_recall, fewest_met = 1 + below(move.dice, move.mix.most_recalled), 0
    if uniform(move.dice) < move.mix.large_chance:
        if own == POSTPONED:
            to_recall = 1 + below(move.dice, LARGEST_RECALL)
            fewest_met = 2 * to_recall
        else:
            to_remove = min(size, LARGEST_REMOVAL)
    for row in range(len(neighbours)):
        index = neighbours[row]
        team = move.current.stops[index].team
        if team == POSTPONED:
            if to_recall and (row == 0 or uniform(move.dice) < RECALL_CHANCE):
                add_loose(move, index)
                to_recall -= 1
        elif to_remove and not move.is_touched[team]:
            touch(move, team)
            length = 1 + below(move.dice, min(move.trial.of_team[team].size, to_remove))
            _cut_string(day, move, index, length)
            refresh(day, move.trial, team)
            to_remove -= length
        if to_remove == 0 and row >= fewest_met:
            return


@subkernel
def _cut_string(day: DayArrays, move: Move, index: int, length: int) -> None:
    """Take out `length` stops around one. Sometimes a few in the middle are spared."""
    stops = move.trial.stops
    route = move.trial.of_team[stops[index].team]
    spared = 0
    if 1 < length < route.size and uniform(move.dice) < SPLIT_CHANCE:
        spared = 1 + below(move.dice, route.size - length)
    first_spared = 1 + below(move.dice, length - 1)
    for _ in range(below(move.dice, length + spared)):
        index = stops[index].previous
    for position in range(length + spared):
        if index == route.depot:
            index = stops[index].next  # a string may run on from a route's end to its beginning
        following = stops[index].next
        if not first_spared <= position < first_spared + spared:
            take_out(day, move, index)
        index = following
