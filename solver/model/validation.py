"""Refuses a problem that makes no sense. Kernels check no bounds, so this is their only guard."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import cache
from numbers import Integral, Real
from typing import Any

import numpy as np

from solver.model.limits import check_size
from solver.model.problem import Intervention, Problem, Rank, Span

Orders = Mapping[str, Sequence[str]]  # for each team's code, the codes of its interventions in order

SITE_FIELDS = ("site", "start_site", "end_site", "heading_for")
MAX_WEIGHT = 1_000_000
MAX_PAIR_COST = 1e30  # they are kept as 32-bit floats


def validate(problem: Problem) -> None:
    sites = problem.legs.site_count
    check_size(len(problem.interventions), len(problem.teams), sites)
    for kind, records in (("team", problem.teams), ("intervention", problem.interventions)):
        for code, count in Counter(record.code for record in records).items():
            if count > 1:
                raise ValueError(f"{count} {kind}s have the code {code!r}; give each its own")
        for record in records:
            _check_numbers(f"{kind} {record.code!r}", record, sites)
    checked: set[int] = set()
    for work in problem.interventions:
        _check_work(work, sites, checked)
    for team in problem.teams:
        _check_spans(f"team {team.code!r}: away", team.away)
        _check_numbers(f"team {team.code!r}", team.under_way, sites)
        for position, stop in enumerate(team.under_way.fixed_stops, 1):
            _check_numbers(f"team {team.code!r}, fixed stop {position}", stop, sites)
    _check_numbers("the postponement policy", problem.postponement, sites)
    _check_numbers("the problem", problem, sites)
    if problem.balance > 1:
        raise ValueError(f"the problem: balance must be from 0 to 1, not {problem.balance}")
    for cells in () if problem.legs.estimate else (problem.legs.metres, problem.legs.seconds):
        if cells.min(initial=0) < 0:
            raise ValueError(f"a leg is {cells.min()} long; legs must be 0 or more")
    if problem.pair_costs is not None:
        _check_pair_costs(problem)


def validate_orders(problem: Problem, orders: Orders) -> None:
    teams, work = ({each.code for each in records} for records in (problem.teams, problem.interventions))
    for team, codes in orders.items():
        if team not in teams:
            raise ValueError(f"the routes name team {team!r}, which is not in the problem; leave it out")
        if isinstance(codes, str):
            raise ValueError(f"the route of team {team!r} is the text {codes!r}; give a list of codes")
        for code in codes:
            if code not in work:
                raise ValueError(
                    f"the route of team {team!r} names {code!r}, which is not in the problem; leave it out"
                )


def _check_work(work: Intervention, sites: int, checked: set[int]) -> None:
    name = f"intervention {work.code!r}"
    if work.due_to not in ("appointment", "date", "age"):
        raise ValueError(f"{name}: due_to must be appointment, date or age, not {work.due_to!r}")
    if work.importance and not (work.rank in list(Rank) and work.weight in range(1, MAX_WEIGHT + 1)):
        raise ValueError(f"{name} has {work.importance}; give a Rank, and a weight from 1 to {MAX_WEIGHT:,}")
    if not isinstance(work.allowed_teams, frozenset | None):
        raise ValueError(f"{name}: allowed_teams must be a frozenset of codes, not {work.allowed_teams!r}")
    _check_spans(f"{name}: open_spans", work.open_spans or ())
    for shift, hours in work.hours_by_shift.items():
        if id(hours) in checked:  # many interventions share theirs
            continue
        checked.add(id(hours))
        _check_numbers(f"{name} on shift {shift!r}", hours, sites)
        _check_spans(f"{name} on shift {shift!r}: open_spans", hours.open_spans or ())


def _check_spans(name: str, spans: Sequence[Span]) -> None:
    earliest = 0
    for start, end in spans:
        if not (isinstance(start, Integral) and isinstance(end, Integral) and earliest <= start < end):
            raise ValueError(f"{name} has {start} to {end}; give whole seconds, in order and with no overlap")
        earliest = end


def _check_numbers(name: str, record: Any, sites: int) -> None:
    for field, annotation in _numeric_fields(record.__class__):
        value = getattr(record, field)
        if value is None and isinstance(None, annotation):
            continue
        if not isinstance(value, int | float | Real):  # the first two are much quicker to tell
            raise ValueError(f"{name}: {field} must be a number, not {value!r}")
        if field in SITE_FIELDS and not isinstance(value, Integral):
            raise ValueError(f"{name}: {field} must be a row of the legs, as an integer, not {value}")
        if field in SITE_FIELDS and not 0 <= float(value) < sites:
            raise ValueError(f"{name}: {field} is {value}, but the legs have only {sites} rows")
        if not 0 <= float(value) < math.inf:
            raise ValueError(f"{name}: {field} must be 0 or more, not {value}")
        if issubclass(int, annotation) and value % 1:
            raise ValueError(f"{name}: {field} must be a whole number, not {value}; round it")


@cache
def _numeric_fields(kind: type) -> list[tuple[str, Any]]:
    numbers = (int, int | None, float, float | None)
    return [(field.name, field.type) for field in fields(kind) if field.type in numbers]


def _check_pair_costs(problem: Problem) -> None:
    costs, shape = np.asarray(problem.pair_costs), (len(problem.interventions), len(problem.teams))
    if costs.shape not in (shape, (shape[0], shape[1] + 1)) and (costs.size or all(shape)):
        raise ValueError(
            f"pair_costs has the shape {costs.shape}; "
            f"it needs a row for each intervention and a column for each team: {shape}"
        )
    for row, column in np.argwhere(~((costs >= 0) & (costs <= MAX_PAIR_COST)))[:1]:
        team = f"team {problem.teams[column].code!r}" if column < len(problem.teams) else "no team"
        raise ValueError(
            f"pair_costs has {costs[row, column]} for intervention {problem.interventions[row].code!r} "
            f"and {team}; it must be from 0 to {MAX_PAIR_COST:g}"
        )
