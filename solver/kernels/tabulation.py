"""Fills the arrays from a problem."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import HOURS, INTERVENTION, NEVER, TEAM, DayArrays, Table
from solver.model.legs import NO_ROAD, Estimate
from solver.model.problem import Hours, Intervention, Problem, Span, Team

LOAD_TOLERANCE = 1e-10  # so that three loads of 0.1 fit in 0.3
NO_TABLE = np.empty((0, 0), np.int32)
NO_ESTIMATE = Estimate(np.empty((0, 3)), 1.0, 0.0, 0.0, 1.0, 1.0)


class _Spans:
    """Gives each list of spans its rows of one table."""

    def __init__(self) -> None:
        self.rows: list[Span] = []
        self._places: dict[tuple[Span, ...], Span] = {}

    def place_of(self, spans: Sequence[Span]) -> Span:
        if (key := tuple(spans)) not in self._places:
            self._places[key] = len(self.rows), len(self.rows) + len(key)
            self.rows += [(min(start, NEVER), min(end, NEVER)) for start, end in key]
        return self._places[key]


def tabulate(problem: Problem) -> DayArrays:
    """The problem's arrays, still without prices."""
    work, teams, spans = problem.interventions, problem.teams, _Spans()
    shifts = {name: column for column, name in enumerate(sorted({team.shift for team in teams}) or [""])}
    day_start = min((team.shift_start for team in teams), default=0)
    hours = [[each.hours_on(shift) for shift in shifts] for each in work]
    pairs = list(zip(work, hours, strict=True))
    hours_rows = [_hours_row(each, one, spans) for each, row in pairs for one in row]
    shared = {"day_start": day_start, "cost_per_urgent_second": problem.urgent_wait_cost / 3600}
    team_rows = [_team_row(team, problem, spans) | shared | {"shift": shifts[team.shift]} for team in teams]
    able = _who_is_able(work, teams)
    for column, name in enumerate(shifts):
        is_closed = [row[column].open_spans == () for row in hours]
        able[np.ix_(np.flatnonzero(is_closed), np.flatnonzero([team.shift == name for team in teams]))] = (
            False
        )
    has_pair_costs = problem.pair_costs is not None and work and teams
    pair_costs = np.asarray(problem.pair_costs)[:, : len(teams)] if has_pair_costs else np.empty((0, 0))
    estimate = problem.legs.estimate
    return DayArrays(
        interventions=_table(INTERVENTION, (_intervention_row(*pair, problem, day_start) for pair in pairs)),
        teams=_table(TEAM, team_rows),
        able=able,
        pair_costs=np.ascontiguousarray(pair_costs, np.float32),
        hours=np.array(hours_rows, HOURS).reshape(len(work), len(shifts)),
        spans=np.array(spans.rows, np.int64).reshape(-1, 2),
        metres=NO_TABLE if estimate else problem.legs.metres,
        seconds=NO_TABLE if estimate else problem.legs.seconds,
        estimate=estimate or NO_ESTIMATE,
    )


def _table(dtype: np.dtype[Any], rows: Iterable[Mapping[str, float]]) -> Table:
    """A field that the rows leave out is 0."""
    blank = dict.fromkeys(dtype.names or (), 0.0)
    return np.array([tuple({**blank, **row}.values()) for row in rows], dtype)


def _intervention_row(
    work: Intervention, hours: list[Hours], problem: Problem, day_start: int
) -> dict[str, float]:
    closes = any(each.open_spans for each in hours)
    opens_late = closes or any((each.window_start or 0) > day_start for each in hours)
    is_timed = work.urgent and (opens_late or problem.urgent_wait_cost > 0)
    return {
        "site": work.site,
        "seconds": min(work.seconds, NEVER),
        "load": work.load,
        "setup_seconds": min(work.setup_seconds, NEVER),
        "urgent": work.urgent,
        "splittable": work.splittable,
        "leads": work.urgent and not opens_late,
        "needs_walk": closes or is_timed or work.setup_seconds > 0,
    }


def _hours_row(work: Intervention, hours: Hours, spans: _Spans) -> tuple[float, ...]:
    start = min(hours.window_start or 0, NEVER)
    end = NEVER if hours.window_end is None else min(hours.window_end, NEVER)
    first, last = start, end
    if hours.open_spans:
        first = max(start, min(hours.open_spans[0][0], NEVER))
        last = max(min(end, hours.open_spans[-1][1] - work.seconds), -1)
    return start, end, *spans.place_of(hours.open_spans or ()), first, last, hours.cost


def _team_row(team: Team, problem: Problem, spans: _Spans) -> dict[str, float]:
    under_way, fixed = team.under_way, team.under_way.fixed_stops
    site, fixed_end = (fixed[-1].site, fixed[-1].end) if fixed else (team.start_site, 0)
    has_a_way_back = not under_way.has_dropped_out and problem.legs.leg(site, team.end_site)[1] < NO_ROAD
    has_set_off = under_way.heading_for is not None and not under_way.has_dropped_out
    free_at = min(max(under_way.free_at, fixed_end, team.shift_start), NEVER)
    set_off_at = min(max(under_way.set_off_at, fixed_end, team.shift_start), free_at)
    first_away, end_away = spans.place_of(team.away)
    has_left = bool(fixed) or has_set_off
    hours = _hours_of(team, has_left)
    ends_in_break = 0 <= hours["latest_end"] - hours["break_start"] < hours["pause_seconds"]
    return hours | {
        "start_site": site,
        "end_site": team.end_site,
        "first_away": first_away,
        "end_away": end_away,
        "capacity": math.inf if team.capacity is None else team.capacity * (1 + LOAD_TOLERANCE),
        "cost_per_metre": team.cost_per_km / 1000,
        "cost_per_overtime_second": team.overtime_factor * team.hourly_cost / 3600,
        "callout_cost": team.callout_cost,
        "needs_walk": bool(hours["leeway"] or team.away or ends_in_break or has_set_off),
        "fixed_metres": sum(stop.drive_metres for stop in fixed),
        "fixed_end": min(max(fixed_end, team.shift_start), NEVER),
        "free_at": free_at,
        "departure": min(under_way.departure or team.shift_start, NEVER),
        "heading_site": (under_way.heading_for or 0) if has_set_off else site,
        "set_off_at": set_off_at if has_set_off else free_at,
        "has_left": has_left,
        "is_out": bool(fixed),
        "must_return": bool(fixed) and has_a_way_back,
    }


def _hours_of(team: Team, has_left: bool) -> dict[str, float]:
    latest_start = min(max(team.latest_start or 0, team.shift_start), NEVER)
    break_start = max(team.break_start or 0, team.shift_start)
    break_latest_start = min(max(team.break_latest_start or 0, break_start), NEVER)
    break_seconds = 0 if team.break_start is None else team.break_seconds
    pause_seconds = break_seconds if break_latest_start == break_start else 0
    return {
        "shift_start": team.shift_start,
        "latest_start": latest_start,
        "latest_end": NEVER if team.latest_end is None else min(team.latest_end, NEVER),
        "break_start": break_start,
        "break_latest_start": break_latest_start,
        "break_seconds": break_seconds,
        "has_choices": latest_start > team.shift_start or break_seconds > pause_seconds,
        "pause_seconds": pause_seconds,
        "leeway": (latest_start - team.shift_start) * has_left + break_seconds - pause_seconds,
        "regular_seconds": min(team.regular_seconds, NEVER // 2),
        "longest_seconds": min(team.regular_seconds + team.max_overtime_seconds, NEVER // 2),
        "even_seconds": NEVER,
    }


def _who_is_able(interventions: Sequence[Intervention], teams: Sequence[Team]) -> NDArray[np.bool_]:
    @cache
    def equipped(skills: frozenset[str], access: frozenset[str], workers: int) -> NDArray[np.bool_]:
        return np.array([team.may_do(skills, access, None, workers) for team in teams], np.bool_)

    @cache
    def among(codes: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([team.code in codes for team in teams], np.bool_)

    able = np.zeros((len(interventions), len(teams)), np.bool_)
    for row, work in zip(able, interventions, strict=True):
        row[:] = equipped(work.skills, work.access, work.min_workers)
        if work.team is not None:
            row &= among(frozenset([work.team]))
        if work.allowed_teams is not None:
            row &= among(work.allowed_teams)
    able[:, [team.under_way.has_dropped_out for team in teams]] = False
    return able
