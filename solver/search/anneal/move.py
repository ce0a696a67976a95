"""A move in the making. It edits a trial copy of the routes, and notes what it touched."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.dice import Dice
from solver.kernels.jit import subkernel
from solver.kernels.routes import POSTPONED, Routes, copy_route, unlink

NOTES = np.dtype(
    [
        ("loose_count", "i8"),
        ("touched_count", "i8"),
        ("stop_cost", "f8"),  # the day's usual cost of a stop
        ("second_price", "f8"),  # of driving; it steers the choice of places, and is never paid
        ("thorough", "?"),  # it takes no short cut that trusts the triangle inequality
    ],
    align=True,
)


class Move(NamedTuple):
    current: Routes
    trial: Routes
    notes: Table  # one row
    loose: NDArray[np.uint16]  # the interventions that wait for a place
    keys: NDArray[np.float64]  # what they are sorted by
    touched: NDArray[np.uint16]  # the teams whose trial route differs
    is_touched: NDArray[np.bool_]
    shortlist: NDArray[np.uint16]  # room for a list of teams
    dice: Dice


def new_move(day: DayArrays, routes: Routes, stop_cost: float, dice: Dice) -> Move:
    interventions, teams = len(day.interventions), len(day.teams)
    notes = np.zeros(1, NOTES)
    notes["stop_cost"] = stop_cost
    return Move(
        current=routes,
        trial=Routes(routes.stops.copy(), routes.of_team.copy()),
        notes=notes,
        loose=np.zeros(interventions, np.uint16),
        keys=np.zeros(interventions),
        touched=np.zeros(teams, np.uint16),
        is_touched=np.zeros(teams, np.bool_),
        shortlist=np.zeros(teams + 1, np.uint16),
        dice=dice,
    )


@subkernel
def touch(move: Move, team: int) -> None:
    if not move.is_touched[team]:
        move.is_touched[team] = True
        move.touched[move.notes[0].touched_count] = team
        move.notes[0].touched_count += 1


@subkernel
def add_loose(move: Move, index: int) -> None:
    move.loose[move.notes[0].loose_count] = index
    move.notes[0].loose_count += 1


@subkernel
def take_out(day: DayArrays, move: Move, index: int) -> None:
    unlink(day, move.trial, index)
    add_loose(move, index)


@subkernel
def added_route_cost(move: Move) -> float:
    change = 0.0
    for row in range(move.notes[0].touched_count):
        change += move.trial.of_team[move.touched[row]].cost - move.current.of_team[move.touched[row]].cost
    return change


@subkernel
def added_cost(day: DayArrays, move: Move) -> float:
    """What the finished move adds to the objective, which is infinite if a route breaks a rule."""
    for row in range(move.notes[0].touched_count):
        if move.trial.of_team[move.touched[row]].violation:
            return np.inf
    prices = 0.0  # summed apart, so that the huge price of urgent work does not round a route's cost away
    for row in range(move.notes[0].loose_count):
        index = move.loose[row]
        is_out = move.trial.stops[index].team == POSTPONED
        if is_out != (move.current.stops[index].team == POSTPONED):
            prices += day.interventions[index].price if is_out else -day.interventions[index].price
    return prices + added_route_cost(move)


@subkernel
def settle(move: Move, accepted: bool) -> None:
    """Make the two copies agree again, on the trial or on what was there before."""
    source, target = (move.trial, move.current) if accepted else (move.current, move.trial)
    notes = move.notes[0]
    for row in range(notes.loose_count):
        target.stops[move.loose[row]].team = source.stops[move.loose[row]].team
    for row in range(notes.touched_count):
        copy_route(source, target, move.touched[row])
        move.is_touched[move.touched[row]] = False
    notes.loose_count = notes.touched_count = 0
