"""A problem as arrays, which is how kernels read it."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.legs import NO_ROAD, Legs
from solver.model.problem import Intervention, Problem, Team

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
        # These four are filled in by `prices.py`.
        ("trip_cost", "f8"),  # of the cheapest trip for it alone
        ("postpone_cost", "f8"),
        ("weight", "i8"),  # in steps 1 and 2 of the objective; 0 unless urgent or due
        ("price", "f8"),  # of leaving it out, with all three steps in one figure
    ],
    align=True,
)
TEAM = np.dtype(
    [
        ("start_site", "u4"),  # of what is left to plan: its last fixed stop's, if it has one
        ("end_site", "u4"),
        ("shift_start", "i4"),
        ("break_start", "i4"),
        ("break_seconds", "i4"),
        ("regular_seconds", "i4"),
        ("longest_seconds", "i4"),
        ("cost_per_metre", "f8"),
        ("cost_per_overtime_second", "f8"),
        ("callout_cost", "f8"),
        # On a day under way.
        ("fixed_metres", "i8"),
        ("fixed_end", "i4"),  # of its last fixed stop
        ("free_at", "i4"),
        ("is_out", "?"),  # it has fixed stops
        ("must_return", "?"),  # from them, even with no more work
    ],
    align=True,
)


class DayArrays(NamedTuple):
    interventions: Table
    teams: Table
    able: NDArray[np.bool_]  # [intervention, team]: may that team do it?
    pair_costs: NDArray[np.float32]  # [intervention, team], or with no cells on a day that has none
    metres: NDArray[np.int32]
    seconds: NDArray[np.int32]

    def part(self, interventions: NDArray[np.intp], teams: NDArray[np.intp]) -> "DayArrays":
        """A copy of those rows alone. It shares the legs."""
        pairs = interventions[:, None], teams
        return self._replace(
            interventions=self.interventions.take(interventions),
            teams=self.teams.take(teams),
            able=np.ascontiguousarray(self.able[pairs]),
            pair_costs=np.ascontiguousarray(self.pair_costs[pairs])
            if self.pair_costs.size
            else self.pair_costs,
        )


def tabulate(problem: Problem) -> DayArrays:
    """The problem's arrays, still without prices."""
    pair_costs = np.empty((0, 0)) if problem.pair_costs is None else problem.pair_costs
    return DayArrays(
        interventions=_table(INTERVENTION, map(_intervention_row, problem.interventions)),
        teams=_table(TEAM, (_team_row(team, problem.legs) for team in problem.teams)),
        able=_who_is_able(problem.interventions, problem.teams),
        pair_costs=np.ascontiguousarray(pair_costs, np.float32),
        metres=problem.legs.metres,
        seconds=problem.legs.seconds,
    )


def record_of(table: Table, row: int) -> Record:
    """For a subkernel that is called from Python."""
    return SimpleNamespace(**dict(zip(table.dtype.names or (), table.item(row), strict=True)))


def _table(dtype: np.dtype[Any], rows: Iterable[Mapping[str, float]]) -> Table:
    """A field that the rows leave out is 0."""
    blank = dict.fromkeys(dtype.names or (), 0.0)
    return np.array([tuple({**blank, **row}.values()) for row in rows], dtype)


def _intervention_row(intervention: Intervention) -> dict[str, float]:
    window_end = NEVER if intervention.window_end is None else intervention.window_end
    return {
        "site": intervention.site,
        "seconds": min(intervention.seconds, NEVER),
        "window_start": min(intervention.window_start or 0, NEVER),
        "window_end": min(window_end, NEVER),
        "urgent": intervention.urgent,
    }


def _team_row(team: Team, legs: Legs) -> dict[str, float]:
    fixed = team.under_way.fixed_stops
    site, fixed_end = (fixed[-1].site, fixed[-1].end) if fixed else (team.start_site, 0)
    has_a_way_back = not team.under_way.has_dropped_out and legs.seconds[site, team.end_site] < NO_ROAD
    return {
        "start_site": site,
        "end_site": team.end_site,
        "shift_start": team.shift_start,
        "break_start": max(team.break_start or 0, team.shift_start),
        "break_seconds": 0 if team.break_start is None else team.break_seconds,
        "regular_seconds": min(team.regular_seconds, NEVER // 2),
        "longest_seconds": min(team.regular_seconds + team.max_overtime_seconds, NEVER // 2),
        "cost_per_metre": team.cost_per_km / 1000,
        "cost_per_overtime_second": team.overtime_factor * team.hourly_cost / 3600,
        "callout_cost": team.callout_cost,
        "fixed_metres": sum(stop.drive_metres for stop in fixed),
        "fixed_end": min(fixed_end, NEVER),
        "free_at": min(max(team.under_way.free_at, fixed_end), NEVER),
        "is_out": bool(fixed),
        "must_return": bool(fixed) and has_a_way_back,
    }


def _who_is_able(interventions: Sequence[Intervention], teams: Sequence[Team]) -> NDArray[np.bool_]:
    @cache
    def equipped(skills: frozenset[str], access: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([team.may_do(skills, access) for team in teams], np.bool_)

    able = np.zeros((len(interventions), len(teams)), np.bool_)
    columns = {team.code: column for column, team in enumerate(teams)}
    for row, work in zip(able, interventions, strict=True):
        if work.team is None:
            row[:] = equipped(work.skills, work.access)
        elif (column := columns.get(work.team)) is not None:
            row[column] = equipped(work.skills, work.access)[column]
    able[:, [team.under_way.has_dropped_out for team in teams]] = False
    return able
