"""Solves several days as one problem, in which each team comes once for each day."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeVar

import numpy as np

import solver
from jobs.planning.look_ahead.pieces import PieceKey, Routes, Turn

OnProgress = Callable[[solver.Progress], None] | None
Key = TypeVar("Key")


@dataclass(frozen=True)
class JointPlan:
    routes: Routes
    overtime_seconds: dict[Turn, int]
    left: dict[PieceKey, solver.Reason]
    provenance: solver.Provenance


def shift_name(day: int, shift: str) -> str:
    """Returns a name for one day's shift, so that work can have other hours and prices on each day."""
    return f"{day} {shift}"


def solver_codes(keys: Iterable[Key]) -> dict[Key, str]:
    """Returns a code for each key. The solver needs each code once, and sorts by them, so they count up."""
    return {key: f"{number:06}" for number, key in enumerate(keys)}


def solve_jointly(
    today: solver.Problem,
    teams: Mapping[Turn, solver.Team],
    work: Mapping[PieceKey, solver.Intervention],
    start: Routes,
    options: solver.Options,
    on_progress: OnProgress = None,
) -> JointPlan:
    """Plans the work for the teams, with the legs and prices of `today`. A pin allows a team on any day."""
    turns = solver_codes(sorted(teams, key=lambda turn: (not turn.day, turn)))
    pieces = solver_codes(sorted(work, key=lambda key: (not key.part, key.part, key.code)))

    @cache
    def allowed(pin: str | None) -> frozenset[str] | None:
        return None if pin is None else frozenset(code for turn, code in turns.items() if turn.team == pin)

    problem = replace(
        today,
        teams=tuple(
            replace(team, code=turns[turn], shift=shift_name(turn.day, team.shift))
            for turn, team in teams.items()
        ),
        interventions=tuple(
            replace(each, code=pieces[key], team=None, allowed_teams=allowed(each.team))
            for key, each in work.items()
        ),
        pair_costs=_pair_costs(today, list(teams), list(work)),
        company=None,
        balance=0,
    )
    orders = {turns[turn]: [pieces[key] for key in start.get(turn, ()) if key in pieces] for turn in teams}
    plan = solver.solve(problem, options, on_progress, orders)
    keys = {code: key for key, code in pieces.items()}
    routes = dict(zip(teams, plan.routes, strict=True))
    return JointPlan(
        routes={turn: [keys[stop.intervention] for stop in route.stops] for turn, route in routes.items()},
        overtime_seconds={turn: route.overtime_seconds for turn, route in routes.items()},
        left={keys[left.intervention]: left.why.reason for left in plan.postponements},
        provenance=plan.provenance,
    )


def _pair_costs(today: solver.Problem, turns: list[Turn], keys: list[PieceKey]) -> np.ndarray | None:
    """Returns the day's own pair costs for all the days. A later day costs as much as leaving work out."""
    if today.pair_costs is None:
        return None
    given = np.asarray(today.pair_costs)
    rows = {PieceKey(each.code): given[row] for row, each in enumerate(today.interventions)}
    own = {Turn(0, team.code): column for column, team in enumerate(today.teams)}
    columns = [*(own.get(turn, -1) for turn in turns), -1]
    costs = np.zeros((len(keys), len(columns)), np.float32)
    for cells, key in zip(costs, keys, strict=True):
        if key in rows:
            cells[:] = rows[key][columns]
    return costs
