"""Tries out one team's route, apart from the rest of the day."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import solver

Orders = dict[str, list[str]]  # each team's new stops
Search = Callable[[solver.Problem, solver.Options, Orders | None], solver.Plan]


def orders_of(answer: solver.Plan) -> Orders:
    return {route.team: [stop.intervention for stop in route.stops] for route in answer.routes}


def tried(
    problem: solver.Problem, team: solver.Team, stops: Sequence[solver.Intervention]
) -> solver.Evaluation:
    """On legs of its own sites alone, since a large day's take long even to look over."""
    so_far = team.under_way
    heading = [] if so_far.heading_for is None else [so_far.heading_for]
    sites = sorted(
        {
            team.start_site,
            team.end_site,
            *heading,
            *(each.site for each in stops),
            *(each.site for each in so_far.fixed_stops),
        }
    )
    row = {site: number for number, site in enumerate(sites)}
    so_far = replace(
        so_far,
        fixed_stops=tuple(replace(stop, site=row[stop.site]) for stop in so_far.fixed_stops),
        heading_for=row[heading[0]] if heading else None,
    )
    alone = replace(
        problem,
        teams=(
            replace(team, start_site=row[team.start_site], end_site=row[team.end_site], under_way=so_far),
        ),
        interventions=tuple(replace(each, site=row[each.site], postpone_cost=0) for each in stops),
        legs=problem.legs.part(sites),
        company=None,
        pair_costs=None,
    )
    return solver.evaluate(alone, {team.code: [each.code for each in stops]})


def with_one_more(
    problem: solver.Problem,
    team: solver.Team,
    stops: Sequence[solver.Intervention],
    work: solver.Intervention,
) -> tuple[list[solver.Intervention], solver.Evaluation]:
    """In its cheapest place that keeps the rules, or else in the one that breaks the fewest."""
    routes = ([*stops[:place], work, *stops[place:]] for place in range(len(stops) + 1))
    trials = ((route, tried(problem, team, route)) for route in routes)

    def badness(trial: tuple[object, solver.Evaluation]) -> tuple[int, int, float]:
        plan, violations = trial[1]
        out_of_turn = sum(each.rule == solver.Rule.URGENT_FIRST for each in violations)
        return out_of_turn, len(violations), round(plan.cost.total, 6)

    return min(trials, key=badness)
