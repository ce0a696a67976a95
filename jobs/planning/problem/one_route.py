"""Tries out one team's route, apart from the rest of the day."""

from collections.abc import Sequence
from dataclasses import replace

import solver

Orders = dict[str, list[str]]  # each team's new stops


def orders_of(answer: solver.Plan) -> Orders:
    return {route.team: [stop.intervention for stop in route.stops] for route in answer.routes}


def evaluate_route(
    problem: solver.Problem, team: solver.Team, stops: Sequence[solver.Intervention]
) -> solver.Evaluation:
    """Times and prices one route. It takes only the legs that it needs, since a large day's are slow."""
    so_far = team.under_way
    heading = [] if so_far.heading_for is None else [so_far.heading_for]
    visited = [*(each.site for each in stops), *(each.site for each in so_far.fixed_stops)]
    sites = sorted({team.start_site, team.end_site, *heading, *visited})
    row = {site: number for number, site in enumerate(sites)}
    fixed = tuple(replace(stop, site=row[stop.site]) for stop in so_far.fixed_stops)
    so_far = replace(so_far, fixed_stops=fixed, heading_for=row[heading[0]] if heading else None)
    team = replace(team, start_site=row[team.start_site], end_site=row[team.end_site], under_way=so_far)
    work = tuple(replace(each, site=row[each.site], postpone_cost=0) for each in stops)
    alone = replace(problem, teams=(team,), interventions=work, legs=problem.legs.part(sites), company=None)
    return solver.evaluate(alone, {team.code: [each.code for each in stops]})


def cheapest_insertion(
    problem: solver.Problem,
    team: solver.Team,
    stops: Sequence[solver.Intervention],
    work: solver.Intervention,
) -> tuple[list[solver.Intervention], solver.Evaluation]:
    """Returns the route with the work in its cheapest place, of those that break the fewest rules."""
    routes = ([*stops[:place], work, *stops[place:]] for place in range(len(stops) + 1))
    trials = ((route, evaluate_route(problem, team, route)) for route in routes)

    def badness(trial: tuple[object, solver.Evaluation]) -> tuple[int, int, float]:
        plan, violations = trial[1]
        out_of_turn = sum(each.rule == solver.Rule.URGENT_FIRST for each in violations)
        return out_of_turn, len(violations), round(plan.cost.total, 6)

    return min(trials, key=badness)
