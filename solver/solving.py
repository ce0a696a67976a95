"""From a problem to its plan: by any method, or from routes that are given."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from solver.answer.breaks import with_a_good_break
from solver.answer.reasons import Explainer
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.draft import draft_of, draft_with, empty_draft, orders_in, routes_of, score
from solver.kernels.insertion import fill
from solver.kernels.jit import announcing_compiles, attach_cache
from solver.kernels.prices import priced_day
from solver.kernels.repair import repaired
from solver.kernels.routes import POSTPONED, Routes
from solver.model.legs import Legs
from solver.model.options import Options
from solver.model.plan import Cost, Evaluation, Plan, Postponement, Provenance
from solver.model.problem import Intervention, Problem, Team
from solver.model.validation import Orders, validate, validate_orders
from solver.recount.check import violations
from solver.search import balance, exact, paper
from solver.search.anneal import search as anneal
from solver.search.budget import Budget, Listener, Progress

SEARCHES = {"anneal": anneal.search, "paper": paper.search, "exact": exact.search}
DEFAULT_OPTIONS = Options()
NO_SEARCH = Provenance(method="given", seed=0, threads=1, moves=0, seconds=0.0, proven_optimal=False)
_compiled: set[str] = set()


def solve(
    problem: Problem,
    options: Options = DEFAULT_OPTIONS,
    on_progress: Listener | None = None,
    start: Orders | None = None,
) -> Plan:
    """Plan a day.

    `on_progress` is called in the calling thread. An exception from it, or from a signal handler,
    ends the search and passes on.

    The search begins at the routes in `start`, less any stops that break a rule there. It keeps
    those routes unless it finds better ones.
    """
    validate(problem)
    validate_orders(problem, start or {})
    if options.method == "exact":
        exact.check_size(problem)
    if options.method not in _compiled:
        _compile(options.method, on_progress)
        _compiled.add(options.method)
    return _search(problem, options, on_progress, start)


def evaluate(problem: Problem, routes: Orders) -> Evaluation:
    """Time and price routes just as they are, and list the rules that they break.

    A team that is not named gets no new stops, and work that is in no route is postponed.
    """
    validate(problem)
    validate_orders(problem, routes)
    attach_cache()
    in_order = _in_order_of_code(problem)
    day, orders = priced_day(in_order), _as_rows(in_order, routes)
    plan = _as_plan(in_order, day, orders, routes_of(day, draft_with(day, orders)), NO_SEARCH)
    plan = _in_order_of_teams(plan, problem)
    return Evaluation(plan, violations(problem, plan))


def _compile(method: str, listener: Listener | None) -> None:
    """Plan a toy day, so that compiling is announced and is over before the search's clock starts."""
    team = Team(code="team", start_site=0, end_site=0, cost_per_km=1, hourly_cost=1)
    work = Intervention(code="work", site=1, seconds=1)
    toy = Problem(teams=(team,), interventions=(work,), legs=Legs.estimated([0, 0], [0, 0.1]))
    unsaid = [Progress("compiling", 0.0, None)]

    def announce() -> None:
        if listener and unsaid:
            listener(unsaid.pop())

    with announcing_compiles(announce):
        _search(toy, Options(method, moves=1, threads=1), None, None)
        day = priced_day(toy)
        fill(day, routes_of(day, repaired(day, [[]])))


def _search(given: Problem, options: Options, listener: Listener | None, start: Orders | None) -> Plan:
    problem = _in_order_of_code(given)
    day = priced_day(problem)
    first = repaired(day, _as_rows(problem, start)) if start else empty_draft(day)
    budget = Budget(options, len(problem.interventions), listener)
    draft = first
    if day.able.any():
        search = partial(SEARCHES[options.method], options=options, budget=budget)
        draft = balance.search(problem, day, first, search, budget) if problem.balance else search(day, first)
    provenance = Provenance(
        method=options.method,
        seed=options.seed,
        threads=budget.threads if options.method == "anneal" else 1,
        moves=budget.moves,
        seconds=budget.seconds,
        proven_optimal=options.method == "exact" and exact.proves(day) and not problem.balance,
    )
    routes = _filled(day, draft)
    if (
        start
        and not problem.balance
        and not _is_better(day, routes, than=(unsearched := _filled(day, first)))
    ):
        routes = unsearched
    plan = _as_plan(problem, day, orders_in(day, draft_of(day, routes)), routes, provenance)
    return _in_order_of_teams(plan, given)


def _filled(day: DayArrays, draft: Table) -> Routes:
    routes = routes_of(day, draft)
    fill(day, routes)
    return routes


def _is_better(day: DayArrays, routes: Routes, than: Routes) -> bool:
    """By more than rounding, so that equal routes never replace those that people hold."""
    new, old = score(day, routes), score(day, than)
    return new < old and not (new.weight == old.weight and math.isclose(new.total, old.total, rel_tol=1e-12))


def _in_order_of_code(problem: Problem) -> Problem:
    """So that the order of the input changes nothing."""
    work, teams = (
        sorted(range(len(codes)), key=codes.__getitem__)
        for codes in ([each.code for each in problem.interventions], [each.code for each in problem.teams])
    )
    costs = None
    if problem.pair_costs is not None and work and teams:
        costs = np.asarray(problem.pair_costs, np.float32)
        costs = costs[np.ix_(work, [*teams, len(teams)][: costs.shape[1]])]
    return replace(
        problem,
        teams=tuple(problem.teams[row] for row in teams),
        interventions=tuple(problem.interventions[row] for row in work),
        pair_costs=costs,
    )


def _in_order_of_teams(plan: Plan, problem: Problem) -> Plan:
    routes = {route.team: route for route in plan.routes}
    return replace(plan, routes=tuple(routes[team.code] for team in problem.teams))


def _as_rows(problem: Problem, orders: Orders) -> list[list[int]]:
    rows = {work.code: row for row, work in enumerate(problem.interventions)}
    return [[rows[code] for code in orders.get(team.code, ())] for team in problem.teams]


def _as_plan(
    problem: Problem, day: DayArrays, orders: list[list[int]], routes: Routes, provenance: Provenance
) -> Plan:
    laid_out = tuple(with_a_good_break(problem, day, row, order) for row, order in enumerate(orders))
    postponements = _postponements(problem, day, orders, routes)
    cost = Cost(
        travel=sum((route.cost.travel for route in laid_out), 0.0),
        overtime=sum((route.cost.overtime for route in laid_out), 0.0),
        callout=sum((route.cost.callout for route in laid_out), 0.0),
        postponement=sum((each.cost for each in postponements), 0.0),
    )
    return Plan(routes=laid_out, postponements=postponements, cost=cost, provenance=provenance)


def _postponements(
    problem: Problem, day: DayArrays, orders: list[list[int]], routes: Routes
) -> tuple[Postponement, ...]:
    explainer = Explainer(problem, day, routes, orders)
    return tuple(
        Postponement(
            intervention=problem.interventions[index].code,
            cost=float(day.interventions["postpone_cost"][index]),
            why=explainer.why(index),
        )
        for index in np.flatnonzero(routes.stops["team"] == POSTPONED).tolist()
    )
