"""From a problem to its plan, by any method."""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from solver.answer.reasons import Explainer
from solver.answer.timetable import lay_out
from solver.kernels.arrays import DayArrays
from solver.kernels.draft import draft_of, empty_draft, in_route_order, routes_of
from solver.kernels.insertion import fill
from solver.kernels.jit import announcing_compiles
from solver.kernels.prices import priced_day
from solver.kernels.routes import POSTPONED, Routes
from solver.model.legs import Legs
from solver.model.options import Options
from solver.model.plan import Cost, Plan, Postponement, Provenance, Route
from solver.model.problem import Intervention, Problem, Team
from solver.model.validation import validate
from solver.search import exact, paper
from solver.search.anneal import search as anneal
from solver.search.budget import Budget, Listener, Progress

SEARCHES = {"anneal": anneal.search, "paper": paper.search, "exact": exact.search}
DEFAULT_OPTIONS = Options()


def solve(problem: Problem, options: Options = DEFAULT_OPTIONS, on_progress: Listener | None = None) -> Plan:
    """Plan a day.

    `on_progress` is called in the calling thread. An exception from it, or from a signal handler,
    ends the search and passes on.
    """
    validate(problem)
    if options.method == "exact":
        exact.check_size(problem)
    _compile(options.method, on_progress)
    return _plan(problem, options, on_progress)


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
        _plan(toy, Options(method, moves=1, threads=1), None)
        day = priced_day(toy)
        fill(day, routes_of(day, empty_draft(day)))


def _plan(given: Problem, options: Options, listener: Listener | None) -> Plan:
    by_code = attrgetter("code")  # so that the order of the input changes nothing
    problem = replace(
        given,
        teams=tuple(sorted(given.teams, key=by_code)),
        interventions=tuple(sorted(given.interventions, key=by_code)),
    )
    day = priced_day(problem)
    budget = Budget(options, len(problem.interventions), listener)
    draft = SEARCHES[options.method](day, options, budget) if day.able.any() else empty_draft(day)
    provenance = Provenance(
        method=options.method,
        seed=options.seed,
        threads=budget.threads if options.method == "anneal" else 1,
        moves=budget.moves,
        seconds=budget.seconds,
        proven_optimal=options.method == "exact",
    )
    routes = routes_of(day, draft)
    fill(day, routes)
    laid_out = _lay_out(problem, day, routes)
    postponements = _postponements(problem, day, routes)
    cost = Cost(
        travel=sum((route.cost.travel for route in laid_out.values()), 0.0),
        overtime=sum((route.cost.overtime for route in laid_out.values()), 0.0),
        callout=sum((route.cost.callout for route in laid_out.values()), 0.0),
        postponement=sum((each.cost for each in postponements), 0.0),
    )
    in_given_order = tuple(laid_out[team.code] for team in given.teams)
    return Plan(routes=in_given_order, postponements=postponements, cost=cost, provenance=provenance)


def _lay_out(problem: Problem, day: DayArrays, routes: Routes) -> dict[str, Route]:
    draft = draft_of(day, routes)
    work: list[list[Intervention]] = [[] for _ in problem.teams]
    for index in in_route_order(draft):
        work[draft["team"][index]].append(problem.interventions[index])
    return {
        team.code: lay_out(team, own, problem.legs) for team, own in zip(problem.teams, work, strict=True)
    }


def _postponements(problem: Problem, day: DayArrays, routes: Routes) -> tuple[Postponement, ...]:
    explainer = Explainer(problem, day, routes)
    return tuple(
        Postponement(
            intervention=problem.interventions[index].code,
            cost=float(day.interventions["postpone_cost"][index]),
            why=explainer.why(index),
        )
        for index in np.flatnonzero(routes.stops["team"] == POSTPONED).tolist()
    )
