"""A move in the making. It edits a trial copy of the routes, and notes what it touched."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.dice import Dice
from solver.kernels.jit import subkernel
from solver.kernels.prices import RANKS
from solver.kernels.routes import POSTPONED, Routes, copy_route, unlink
from solver.search.anneal.mix import Mix

NOTES = np.dtype(
    [
        ("loose_count", "i8"),
        ("touched_count", "i8"),
        ("second_price", "f8"),  # of driving; it steers the choice of places, and is never paid
        ("thorough", "?"),  # it takes no short cut that trusts the triangle inequality
    ],
    align=True,
)


class UsualStop(NamedTuple):
    """The units of the search's constants, which makes them fit any currency and any length of work."""

    cost: float
    seconds: float  # of driving and work


class Move(NamedTuple):
    current: Routes
    trial: Routes
    notes: Table  # one row
    loose: NDArray[np.uint16]  # the interventions that wait for a place
    keys: NDArray[np.float64]  # what they are sorted by
    touched: NDArray[np.uint16]  # the teams whose trial route differs
    is_touched: NDArray[np.bool_]
    shortlist: NDArray[np.uint16]  # room for a list of teams
    weights: NDArray[np.int64]  # room for a sum for each rank
    metres_to: NDArray[np.int32]  # [to site, from site], so that two rows price all the places for a stop
    usual_stop: UsualStop
    mix: Mix
    dice: Dice


def new_move(day: DayArrays, routes: Routes, usual_stop: UsualStop, mix: Mix, dice: Dice) -> Move:
    """For a day whose legs are in tables."""
    interventions, teams = len(day.interventions), len(day.teams)
    return Move(
        current=routes,
        trial=Routes(routes.stops.copy(), routes.of_team.copy(), routes.visits),
        notes=np.zeros(1, NOTES),
        loose=np.zeros(interventions, np.uint16),
        keys=np.zeros(interventions),
        touched=np.zeros(teams, np.uint16),
        is_touched=np.zeros(teams, np.bool_),
        shortlist=np.zeros(teams + 1, np.uint16),
        weights=np.zeros(RANKS, np.int64),
        metres_to=day.metres if np.array_equal(day.metres, day.metres.T) else day.metres.T.copy(),
        usual_stop=usual_stop,
        mix=mix,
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
    """What the finished move adds to the objective. Infinite, if a rule or a rank decides."""
    for row in range(move.notes[0].touched_count):
        if move.trial.of_team[move.touched[row]].violation:
            return np.inf
    stakes, has_weight = 0.0, False
    for row in range(move.notes[0].loose_count):
        index = move.loose[row]
        is_out = move.trial.stops[index].team == POSTPONED
        if is_out != (move.current.stops[index].team == POSTPONED):
            intervention, sign = day.interventions[index], 1 if is_out else -1
            stakes += sign * (intervention.stake + intervention.surcharge)
            move.weights[intervention.rank] += sign * intervention.weight
            has_weight |= intervention.weight > 0
    decisive = 0
    for rank in range(RANKS if has_weight else 0):
        decisive, move.weights[rank] = move.weights[rank] or decisive, 0
    return decisive * np.inf if decisive else stakes + added_route_cost(move)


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
