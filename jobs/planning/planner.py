"""Build the problem, solve, check, write up."""

from sqlalchemy import Engine

import solver
from jobs.planning.day import Day
from jobs.planning.plan_rows import write_up
from jobs.planning.problem import build_question
from jobs.runtime.errors import InputError, JobError
from jobs.runtime.progress_bar import showing_progress
from models.day_plan import DayPlan


def make_plan(day: Day, options: solver.Options, road_cache: Engine | None = None) -> DayPlan:
    try:
        question = build_question(day, road_cache)
        with showing_progress(day) as on_progress:
            answer = solver.solve(question.problem, options, on_progress)
        solver.check(question.problem, answer)
    except solver.TooLargeError as error:
        raise InputError(str(error)) from error
    except solver.BrokenPlanError as error:
        raise JobError(
            f"The plan broke a rule, so it was thrown away. Please report this bug. {error}"
        ) from error
    return write_up(day, question, answer)
