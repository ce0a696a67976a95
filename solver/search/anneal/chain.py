"""Simulated annealing itself, on a day or a region small enough to search whole."""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.dice import Dice, below, tolerated_rise, uniform
from solver.kernels.draft import draft_of, write_down
from solver.kernels.jit import kernel, subkernel
from solver.kernels.routes import POSTPONED, Routes
from solver.search.anneal.crossing import crossing
from solver.search.anneal.mix import USUAL, Mix
from solver.search.anneal.move import Move, UsualStop, added_cost, new_move, settle
from solver.search.anneal.neighbours import Neighbours
from solver.search.anneal.recreate import recreate
from solver.search.anneal.ruin import ruin
from solver.search.anneal.shove import shove
from solver.search.anneal.trade import trade, whole_routes

TRADE_CHANCE = 0.3
WHOLE_TRADE_CHANCE = 0.45
SHOVE_CHANCE = 0.1
SHOVE_PRESSING_CHANCE = 0.7  # for postponed work with a rank
DRAWS_FOR_POSTPONED = 3
THOROUGH_CHANCE = 0.02


class Schedule(NamedTuple):
    """The temperature falls geometrically from `hot` to `cold`."""

    hot: float
    cold: float
    moves: int
    usual_stop: UsualStop
    mix: Mix = USUAL


def anneal(day: DayArrays, routes: Routes, neighbours: Neighbours, schedule: Schedule, dice: Dice) -> Table:
    """Returns the best draft met, and leaves the routes as the last move did. Both keep every rule."""
    best = draft_of(day, routes)
    _anneal(day, neighbours, new_move(day, routes, schedule.usual_stop, schedule.mix, dice), schedule, best)
    return best


@kernel
def _anneal(day: DayArrays, neighbours: Neighbours, move: Move, schedule: Schedule, best: Table) -> None:
    temperature, above_best = schedule.hot, 0.0
    cooling = (schedule.cold / schedule.hot) ** (1 / schedule.moves)
    for _ in range(schedule.moves):
        tolerated = tolerated_rise(move.dice, temperature)
        rise = added_cost(day, move) if _propose(day, neighbours, move, tolerated) else np.inf
        settle(move, rise <= tolerated)
        above_best += rise if rise <= tolerated else 0.0
        if above_best < -1e-9 * temperature:
            write_down(move.current, best)
            above_best = 0.0
        temperature *= cooling


@subkernel
def _propose(day: DayArrays, neighbours: Neighbours, move: Move, tolerated: float) -> bool:
    """Make a move in the trial routes. False means that it was given up as too dear."""
    move.notes[0].thorough = uniform(move.dice) < THOROUGH_CHANCE
    row = _draw_row(neighbours, move)
    centre = neighbours[row, 0]
    is_postponed = move.current.stops[centre].team == POSTPONED
    ruin(day, move, neighbours[row])
    if_postponed = SHOVE_PRESSING_CHANCE if day.interventions[centre].rank else move.mix.shove_chance
    if uniform(move.dice) < (if_postponed if is_postponed else SHOVE_CHANCE):
        shove(day, move, centre)
    elif move.notes[0].touched_count and uniform(move.dice) < TRADE_CHANCE:
        is_whole = is_postponed or uniform(move.dice) < WHOLE_TRADE_CHANCE
        mine, theirs = whole_routes(day, move) if is_whole else crossing(day, move, centre)
        if not trade(day, move, mine, theirs):
            return False
    return recreate(day, move, tolerated)


@subkernel
def _draw_row(neighbours: Neighbours, move: Move) -> int:
    """Postponed work is drawn more often than its share."""
    row = below(move.dice, len(neighbours))
    for _ in range(DRAWS_FOR_POSTPONED):
        if move.current.stops[neighbours[row, 0]].team != POSTPONED:
            row = below(move.dice, len(neighbours))
    return row
