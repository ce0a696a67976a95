"""One judge for every solver's routes: the recount that guards each stored plan."""

from typing import NamedTuple

import solver

Orders = list[list[int]]  # for each team, its interventions as row numbers, in order
Trace = list[tuple[float, float]]  # seconds, and the best total by then


class Verdict(NamedTuple):
    urgent_left: int
    due_left: int
    total: float


def price_of(work: solver.Intervention) -> float:
    """Benchmark days state every postponement cost, and nothing in them has been postponed before."""
    return 0.0 if work.urgent else work.postpone_cost or 0.0


def orders_in(problem: solver.Problem, plan: solver.Plan) -> Orders:
    rows = {work.code: row for row, work in enumerate(problem.interventions)}
    return [[rows[stop.intervention] for stop in route.stops] for route in plan.routes]


def judge(problem: solver.Problem, orders: Orders) -> Verdict:
    """Raises `BrokenPlanError` if the routes break a rule."""
    work = problem.interventions
    routes = {
        team.code: [work[row].code for row in order]
        for team, order in zip(problem.teams, orders, strict=True)
    }
    plan = solver.evaluate(problem, routes).plan
    solver.check(problem, plan)
    postponed = {each.intervention for each in plan.postponements}
    left = [each for each in work if each.code in postponed]
    urgent = sum(each.urgent for each in left)
    return Verdict(urgent, sum(each.rank > 0 for each in left) - urgent, plan.cost.total)
