"""Build the problem, solve, check, write up."""

from collections.abc import Callable

import solver
from jobs.planning.day import Day
from jobs.planning.plan_rows import plan_rows
from jobs.planning.problem import SiteLegs, build_problem
from jobs.runtime.errors import InputError, JobError
from models.day_plan import DayPlan


def make_plan(
    day: Day,
    legs: SiteLegs,
    options: solver.Options,
    on_progress: Callable[[solver.Progress], None] | None = None,
) -> DayPlan:
    problem = build_problem(day, legs)
    try:
        answer = solver.solve(problem, options, on_progress)
        solver.check(problem, answer)
    except solver.TooLargeError as error:
        raise InputError(str(error)) from error
    except solver.BrokenPlanError as error:
        raise JobError(
            f"The plan broke a rule, so it was thrown away. Please report this bug. {error}"
        ) from error
    return plan_rows(day, answer, legs.trouble)
