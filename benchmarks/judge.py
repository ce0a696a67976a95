"""One judge for every solver's routes: the recount that guards each stored plan."""

from dataclasses import astuple
from typing import NamedTuple

import solver
from solver.answer.timetable import lay_out

Orders = list[list[int]]  # for each team, its interventions as row numbers, in order
Trace = list[tuple[float, float]]  # seconds, and the best total by then

UNEXPLAINED = solver.Explanation(solver.Reason.NO_TIME, "")
UNKNOWN = solver.Provenance(method="", seed=0, threads=1, moves=0, seconds=0, proven_optimal=False)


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
    routes = tuple(
        lay_out(team, [problem.interventions[row] for row in order], problem.legs)
        for team, order in zip(problem.teams, orders, strict=True)
    )
    served = {row for order in orders for row in order}
    left = [work for row, work in enumerate(problem.interventions) if row not in served]
    postponements = tuple(
        solver.Postponement(intervention=work.code, cost=price_of(work), why=UNEXPLAINED) for work in left
    )
    parts = [route.cost for route in routes] + [solver.Cost(postponement=sum(map(price_of, left)))]
    cost = solver.Cost(*map(sum, zip(*map(astuple, parts), strict=True)))
    solver.check(
        problem, solver.Plan(routes=routes, postponements=postponements, cost=cost, provenance=UNKNOWN)
    )
    urgent = sum(work.urgent for work in left)
    return Verdict(urgent, sum(work.due or work.urgent for work in left) - urgent, cost.total)
