"""Annealing at one temperature, on a day or a region small enough to search whole."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.anneal.move import Move, new_move, postponement_change, route_changes, settle
from solver.anneal.recreate import recreate
from solver.anneal.ruin import ruin
from solver.anneal.trade import trade
from solver.chance import below, new_dice, tolerated_rise, uniform
from solver.day import Day, Table
from solver.draft import routes_of, write_down
from solver.jit import kernel, subkernel

TRADE_CHANCE = 0.1
THOROUGH_CHANCE = 0.02


class Climate(NamedTuple):
    temperature: float
    late_price: float  # of a second past a window or a longest day


class Outcome(NamedTuple):
    """Two drafts that keep every rule, and the share of the moves after which the routes did."""

    last: Table
    best: Table
    punctual_share: float


def neighbours_of(day: Day, generator: np.random.Generator) -> NDArray[np.uint16]:
    """For each intervention, all of them from the nearest on. Ties fall at random."""
    sites = day.interventions["site"]
    apart = day.seconds[sites][:, sites] + generator.random((len(sites),) * 2, np.float32)
    np.fill_diagonal(apart, -1)
    return np.argsort(apart).astype(np.uint16)


def anneal(
    day: Day,
    neighbours: NDArray[np.uint16],
    draft: Table,
    climate: Climate,
    moves: int,
    generator: np.random.Generator,
) -> Outcome:
    move = new_move(day, routes_of(day, draft), new_dice(generator))
    move.notes["late_price"] = climate.late_price
    last, best = draft.copy(), draft.copy()
    punctual = _anneal(day, neighbours, move, (last, best), climate.temperature, moves)
    return Outcome(last, best, punctual / max(moves, 1))


@kernel
def _anneal(
    day: Day,
    neighbours: NDArray[np.uint16],
    move: Move,
    drafts: tuple[Table, Table],
    temperature: float,
    moves: int,
) -> int:
    last, best = drafts
    above_best, late, punctual = 0.0, 0, 0
    for _ in range(moves):
        accepted = _propose(day, neighbours, move, tolerated_rise(move.dice, temperature))
        cost, added_late = route_changes(move)
        accepted &= added_late <= 0 or not move.notes[0].strict
        if accepted:
            if late == 0 and added_late:
                write_down(move.current, last)
            above_best += cost + postponement_change(day, move)
            late += added_late
        settle(move, accepted)
        if late == 0 and above_best < -1e-9 * temperature:
            write_down(move.current, best)
            above_best = 0.0
        punctual += late == 0
    if late == 0:
        write_down(move.current, last)
    return punctual


@subkernel
def _propose(day: Day, neighbours: NDArray[np.uint16], move: Move, tolerated: float) -> bool:
    move.notes[0].thorough = uniform(move.dice) < THOROUGH_CHANCE
    ruin(day, move, neighbours[below(move.dice, len(neighbours))])
    if move.notes[0].touched_count and uniform(move.dice) < TRADE_CHANCE:
        trade(day, move)
    return recreate(day, move, tolerated)
