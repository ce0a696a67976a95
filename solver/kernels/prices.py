"""What leaving an intervention out counts for, in each step of the objective."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.tabulation import tabulate
from solver.kernels.timing import TIMED, visits_to
from solver.kernels.trips import lone_trips
from solver.model.legs import NO_ROAD
from solver.model.problem import Intervention, Problem, Rank

LEAST_MARGIN = 0.01  # a default cost exceeds the trip even when the work takes no time or pays no wage
RANKS = len(Rank)
LARGEST_WEIGHT = 1e8  # in a price, which only guides a move. The move is then judged rank by rank.


def priced_day(problem: Problem) -> DayArrays:
    day = tabulate(problem)
    TIMED.link(day, 0, visits_to([]), True, 0)
    table = day.interventions
    for index, intervention in enumerate(problem.interventions):
        table["trip_cost"][index], table["postpone_cost"][index] = costs_of(problem, day, index, intervention)
        if intervention.set_aside:
            day.able[index] = False
    table["rank"] = [each.rank for each in problem.interventions]
    table["weight"] = (table["rank"] > 0) * [each.weight for each in problem.interventions]
    table["stake"] = table["postpone_cost"]
    if _has_column_for_leaving_out(problem):
        table["stake"] += np.asarray(problem.pair_costs)[:, -1]
    set_prices(day)
    return day


def set_prices(day: DayArrays) -> None:
    table = day.interventions
    table["price"] = table["stake"] + _weights_in_one(table) * _more_than_any_saving(day)


def costs_of(problem: Problem, day: DayArrays, index: int, intervention: Intervention) -> tuple[float, float]:
    """Of the cheapest trip for the intervention alone, and of postponing it."""
    trips = lone_trips(day, index, only_cheapest=True)
    if not trips["possible"].any():
        return 0.0, _aged_cost(problem, intervention, 0.0)
    cheapest = trips[np.where(trips["possible"], trips["cost"], np.inf).argmin()]
    wages = problem.teams[cheapest["team"]].hourly_cost * intervention.seconds / 3600
    trip = max(cheapest["cost"], 0.0)  # a stop can be a short cut on a team's way back
    default = trip + max(problem.postponement.wage_factor * wages, LEAST_MARGIN)
    return trip, _aged_cost(problem, intervention, default)


def _has_column_for_leaving_out(problem: Problem) -> bool:
    return problem.pair_costs is not None and np.shape(problem.pair_costs)[1:] == (len(problem.teams) + 1,)


def _aged_cost(problem: Problem, intervention: Intervention, default: float) -> float:
    if intervention.urgent:
        return 0.0
    policy = problem.postponement
    cost = default if intervention.postpone_cost is None else intervention.postpone_cost
    return cost * policy.growth ** min(intervention.times_postponed, policy.max_postponements)


def _weights_in_one(table: Table) -> NDArray[np.float64]:
    """Each rank outweighs the one below, as far as that is possible without rounding money away."""
    sums = np.bincount(table["rank"], table["weight"], minlength=RANKS)
    most = sums.max()
    while np.prod(1 + sums.clip(max=most)) > LARGEST_WEIGHT:
        most /= 1.2
    factors = np.cumprod([1.0, *(1 + sums.clip(max=most))])
    return np.asarray(factors[table["rank"]] * table["weight"])


def _more_than_any_saving(day: DayArrays) -> float:
    """Every postponement, call-out, cost that steers and hour of overtime, and a million km, twice over."""
    teams = day.teams
    overtime = (teams["longest_seconds"] - teams["regular_seconds"]) @ teams["cost_per_overtime_second"]
    travel = NO_ROAD * teams["cost_per_metre"].max(initial=0)
    fixed = day.interventions["stake"].sum() + teams["callout_cost"].sum()
    steering = day.pair_costs.max(axis=1, initial=0).sum(dtype=float) + day.hours["cost"].max(axis=1).sum()
    last_end = (teams["latest_start"] + teams["break_seconds"] + teams["longest_seconds"].astype(float)).max(
        initial=0
    )
    steering += day.interventions["urgent"].sum() * last_end * teams["cost_per_urgent_second"].max(initial=0)
    steering += teams["longest_seconds"].astype(float) ** 2 @ teams["cost_per_square_second"]
    return float(2 * (fixed + overtime + travel + steering)) or 1.0
