"""A problem as arrays, which is how kernels read it.

Kernels count time in seconds worked since the team's shift began. That clock stands still
during the break, so nothing else in the search needs to know about breaks.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import subkernel
from solver.model.legs import NO_ROAD
from solver.model.problem import Capability, Intervention, Problem, Team

Table = NDArray[Any]  # an array of records
Record = Any  # one row of a table, whose fields kernels read as attributes
NEVER = NO_ROAD // 2  # later than any shift ends, yet sooner than a leg with no road does

INTERVENTION = np.dtype(
    [
        ("site", "u4"),
        ("seconds", "i4"),
        ("window_start", "i4"),
        ("window_end", "i4"),
        ("urgent", "?"),
        # These four are filled in by `solver.kernels.prices`.
        ("trip_cost", "f8"),  # of the cheapest trip for it alone
        ("postpone_cost", "f8"),
        ("weight", "i8"),  # in steps 1 and 2 of the objective; 0 unless urgent or due
        ("price", "f8"),  # of leaving it out, with all three steps in one figure
    ],
    align=True,
)
TEAM = np.dtype(
    [
        ("start_site", "u4"),
        ("end_site", "u4"),
        ("shift_start", "i4"),
        ("break_start", "i4"),
        ("break_seconds", "i4"),
        ("regular_seconds", "i4"),
        ("longest_seconds", "i4"),
        ("cost_per_metre", "f8"),
        ("cost_per_overtime_second", "f8"),
        ("callout_cost", "f8"),
    ],
    align=True,
)


class DayArrays(NamedTuple):
    interventions: Table
    teams: Table
    able: NDArray[np.bool_]  # [intervention, team]: may that team do it?
    metres: NDArray[np.int32]
    seconds: NDArray[np.int32]


def tabulate(problem: Problem) -> DayArrays:
    """The problem's arrays, still without prices."""
    return DayArrays(
        np.array([_intervention_row(each) for each in problem.interventions], INTERVENTION),
        np.array([_team_row(team) for team in problem.teams], TEAM),
        _who_is_able(problem.interventions, problem.teams),
        problem.legs.metres,
        problem.legs.seconds,
    )


def is_equipped(team: Capability, skills: frozenset[str], access: frozenset[str]) -> bool:
    return skills <= team.skills and access <= team.access


@subkernel
def seconds_worked_by(team: Record, clock: int) -> int:
    paused = min(max(clock - team.break_start, 0), team.break_seconds)
    return int(clock - team.shift_start - paused)


@subkernel
def window(team: Record, intervention: Record) -> tuple[int, int]:
    """The first and last second worked at which the team may start. The last may precede the first."""
    opens = max(seconds_worked_by(team, intervention.window_start), 0)
    # The last second of the window must have begun on the team's clock, which it has not in a break.
    closes = seconds_worked_by(team, intervention.window_end + 1) - 1
    return opens, closes


@subkernel
def route_cost(team: Record, metres: int, worked_seconds: int) -> float:
    """What a team costs if it goes out."""
    overtime = max(worked_seconds - team.regular_seconds, 0) * team.cost_per_overtime_second
    return float(team.callout_cost + metres * team.cost_per_metre + overtime)


def _intervention_row(intervention: Intervention) -> tuple[float, ...]:
    opens = intervention.window_start or 0
    closes = NEVER if intervention.window_end is None else intervention.window_end
    times = (min(seconds, NEVER) for seconds in (intervention.seconds, opens, closes))
    return (intervention.site, *times, intervention.urgent, 0, 0, 0, 0)


def _team_row(team: Team) -> tuple[float, ...]:
    has_break = team.break_start is not None
    return (
        team.start_site,
        team.end_site,
        team.shift_start,
        max(team.break_start or 0, team.shift_start),
        team.break_seconds if has_break else 0,
        min(team.regular_seconds, NEVER // 2),
        min(team.regular_seconds + team.max_overtime_seconds, NEVER // 2),
        team.cost_per_km / 1000,
        team.overtime_factor * team.hourly_cost / 3600,
        team.callout_cost,
    )


def _who_is_able(interventions: Sequence[Intervention], teams: Sequence[Team]) -> NDArray[np.bool_]:
    @cache
    def equipped(skills: frozenset[str], access: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([is_equipped(team, skills, access) for team in teams], np.bool_)

    codes = np.array([team.code for team in teams], object)
    able = np.empty((len(interventions), len(teams)), np.bool_)
    for row, intervention in zip(able, interventions, strict=True):
        row[:] = equipped(intervention.skills, intervention.access)
        if intervention.team is not None:
            row &= codes == intervention.team
    return able
