"""Build the problem, solve, check, write up."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import solver
from jobs.planning.day.day import Day
from jobs.planning.look_ahead.horizon import Horizon
from jobs.planning.look_ahead.outlook import outlook_after
from jobs.planning.look_ahead.search import LookAhead
from jobs.planning.problem.build import SiteLegs, build_problem
from jobs.planning.problem.one_route import Orders, orders_of
from jobs.planning.problem.parts import cut_into_parts, shortened
from jobs.planning.replanning.hand_moves import Move, after_move, refuse_broken_rules
from jobs.planning.replanning.replan import held_by, planned_again, with_hand_moves
from jobs.planning.write_up.plan import plan_rows
from jobs.planning.write_up.routes import SolvedDay
from jobs.runtime.errors import InputError, JobError
from models.values.day_plan import DayPlan

_SHARE_FOR_SHORTER_PARTS = 0.25  # of the first search


def make_plan(
    day: Day,
    legs: SiteLegs,
    options: solver.Options,
    on_progress: Callable[[solver.Progress], None] | None = None,
    afresh: bool = False,
) -> DayPlan:
    problem, parts = cut_into_parts(day, build_problem(day, legs), legs)
    standing = None if afresh else day.snapshot.standing
    held = standing and held_by(standing, problem)
    problem = with_hand_moves(problem, held) if held else problem

    def solved(problem: solver.Problem, options: solver.Options, start: Orders | None) -> solver.Plan:
        return solver.solve(problem, options, on_progress, start)

    ahead = LookAhead(Horizon(day, legs, parts), on_progress) if day.later_days and day.crews else None
    search = ahead.search if ahead else solved

    def planned(problem: solver.Problem, options: solver.Options, start: Orders | None) -> solver.Plan:
        if standing and held:
            return planned_again(day, standing, problem, held, options, search)
        return search(problem, options, start)

    with _in_our_words():
        plan = planned(problem, options, None)
        if lengths := shortened(problem, plan, parts):
            work = (
                replace(each, seconds=lengths.get(each.code, each.seconds)) for each in problem.interventions
            )
            problem = replace(problem, interventions=tuple(work))
            plan = planned(problem, _briefly(options, plan.provenance), orders_of(plan))
        return _written_up(day, SolvedDay(problem, plan, parts, held.by_hand if held else {}), legs, ahead)


def make_move(day: Day, standing: DayPlan, legs: SiteLegs, move: Move) -> DayPlan:
    problem, parts = cut_into_parts(day, build_problem(day, legs), legs)
    before = held_by(standing, problem)
    after = after_move(day, problem, before, move)
    refuse_broken_rules(day, problem, before, after)
    problem = with_hand_moves(problem, after)
    ahead = LookAhead(Horizon(day, legs, parts)) if day.later_days else None
    with _in_our_words():
        plan = solver.evaluate(problem, after.orders).plan
        return _written_up(day, SolvedDay(problem, plan, parts, after.by_hand), legs, ahead)


def _written_up(day: Day, answer: SolvedDay, legs: SiteLegs, ahead: LookAhead | None) -> DayPlan:
    """Only the day's own routes are checked and kept."""
    outlook = None
    if ahead:
        orders = orders_of(answer.plan)
        outlook = outlook_after(ahead, answer.problem, orders)
        work = (
            replace(each, set_aside=outlook.by_choice.get(each.code, each.set_aside))
            for each in answer.problem.interventions
        )
        problem = replace(answer.problem, interventions=tuple(work))
        plan = replace(solver.evaluate(problem, orders).plan, provenance=answer.plan.provenance)
        answer = replace(answer, problem=problem, plan=plan)
    solver.check(answer.problem, answer.plan)
    return plan_rows(day, answer, legs.trouble, outlook)


def _briefly(options: solver.Options, first: solver.Provenance) -> solver.Options:
    if options.moves is not None:
        return replace(options, moves=int(options.moves * _SHARE_FOR_SHORTER_PARTS), mending=True)
    return replace(options, seconds=max(first.seconds * _SHARE_FOR_SHORTER_PARTS, 0.01), mending=True)


@contextmanager
def _in_our_words() -> Iterator[None]:
    try:
        yield
    except solver.TooLargeError as error:
        raise InputError(str(error)) from error
    except solver.BrokenPlanError as error:
        raise JobError(
            f"The plan broke a rule, so it was thrown away. Please report this bug. {error}"
        ) from error
