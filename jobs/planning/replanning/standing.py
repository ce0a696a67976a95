"""Reads the routes that teams hold, and the moves that were made by hand, out of the standing plan."""

from dataclasses import dataclass, replace

from jobs.planning.problem.build import DayProblem
from jobs.planning.problem.one_route import Orders, evaluate_route
from models.values.day_plan import DayPlan


@dataclass(frozen=True)
class StandingRoutes:
    orders: Orders
    by_hand: dict[str, str]  # the team of each stop that was put there by hand
    taken_off: set[str]


def standing_routes(standing: DayPlan, today: DayProblem) -> StandingRoutes:
    """Returns the standing plan, as far as it is still about the day's teams and work."""
    teams = {each.code: each for each in today.problem.teams}
    orders: Orders = {code: [] for code in teams}
    by_hand = {}
    for stop in sorted(standing.assignments, key=lambda stop: stop.position):
        work, team = today.interventions.get(stop.intervention), teams.get(stop.team)
        if work and team and not (stop.outcome or work.set_aside or team.under_way.has_dropped_out):
            orders[team.code].append(work.code)
            if stop.by_hand and not evaluate_route(today.problem, team, [work]).violations:
                by_hand[work.code] = team.code
    return StandingRoutes(
        orders, by_hand, {left.intervention for left in standing.postponements if left.by_hand}
    )


def with_hand_moves(today: DayProblem, held: StandingRoutes) -> DayProblem:
    return today.with_work(
        replace(terms.work, placed_with=held.by_hand.get(code), is_taken_off=code in held.taken_off)
        for code, terms in today.terms.items()
        if code in held.by_hand or code in held.taken_off
    )
