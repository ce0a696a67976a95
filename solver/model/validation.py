"""Refuses a problem that makes no sense. Kernels check no bounds, so this is their only guard."""

import math
from collections import Counter

from solver.model.limits import check_size
from solver.model.problem import Intervention, PostponementPolicy, Problem, Team

SITE_FIELDS = ("site", "start_site", "end_site")


def validate(problem: Problem) -> None:
    sites = len(problem.legs.metres)
    check_size(len(problem.interventions), len(problem.teams), sites)
    for kind, records in (("team", problem.teams), ("intervention", problem.interventions)):
        for code, count in Counter(record.code for record in records).items():
            if count > 1:
                raise ValueError(f"{count} {kind}s have the code {code!r}; give each its own")
        for record in records:
            _check_numbers(f"{kind} {record.code!r}", record, sites)
    _check_numbers("the postponement policy", problem.postponement, sites)
    for cells in (problem.legs.metres, problem.legs.seconds):
        if cells.min(initial=0) < 0:
            raise ValueError(f"a leg is {cells.min()} long; legs must be 0 or more")


def _check_numbers(name: str, record: Team | Intervention | PostponementPolicy, sites: int) -> None:
    for field, value in vars(record).items():
        if field in SITE_FIELDS and not 0 <= value < sites:
            raise ValueError(f"{name}: {field} is {value}, but the legs have only {sites} rows")
        if isinstance(value, int | float) and not 0 <= value < math.inf:
            raise ValueError(f"{name}: {field} must be 0 or more, not {value}")
