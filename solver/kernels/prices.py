"""What leaving an intervention out counts for, in each step of the objective."""

import numpy as np

from solver.kernels.arrays import DayArrays, tabulate
from solver.kernels.trips import lone_trips
from solver.model.legs import NO_ROAD
from solver.model.problem import Intervention, Problem

LEAST_MARGIN = 0.01  # a default cost exceeds the trip even when the work takes no time or pays no wage


def priced_day(problem: Problem) -> DayArrays:
    day = tabulate(problem)
    table = day.interventions
    for index, intervention in enumerate(problem.interventions):
        table["trip_cost"][index], default = _trip_and_default_cost(problem, day, index)
        table["postpone_cost"][index] = _aged_cost(problem, intervention, default)
        if intervention.set_aside:
            day.able[index] = False
    table["weight"] = _weights(problem.interventions)
    table["price"] = table["postpone_cost"] + table["weight"] * _more_than_any_saving(day)
    return day


def _trip_and_default_cost(problem: Problem, day: DayArrays, index: int) -> tuple[float, float]:
    trips = lone_trips(day, index)
    costs = np.where(trips["possible"], trips["cost"], np.inf)
    if not trips["possible"].any():
        return 0.0, 0.0
    cheapest = trips[costs.argmin()]
    wages = problem.teams[cheapest["team"]].hourly_cost * problem.interventions[index].seconds / 3600
    trip = max(cheapest["cost"], 0.0)  # a stop can be a short cut on a team's way back
    return trip, trip + max(problem.postponement.wage_factor * wages, LEAST_MARGIN)


def _aged_cost(problem: Problem, intervention: Intervention, default: float) -> float:
    if intervention.urgent:
        return 0.0
    policy = problem.postponement
    cost = default if intervention.postpone_cost is None else intervention.postpone_cost
    return cost * policy.growth ** min(intervention.times_postponed, policy.max_postponements)


def _weights(interventions: tuple[Intervention, ...]) -> list[int]:
    """Steps 1 and 2 as one whole number: any urgent intervention outweighs all the due ones."""
    all_due = sum(1 + each.times_left_pressing for each in interventions if each.due and not each.urgent)
    return [
        (1 + each.times_left_pressing) * (all_due + 1 if each.urgent else int(each.due))
        for each in interventions
    ]


def _more_than_any_saving(day: DayArrays) -> float:
    """Every postponement, call-out, pair's cost and hour of overtime, and a million km, twice over."""
    teams = day.teams
    overtime = (teams["longest_seconds"] - teams["regular_seconds"]) @ teams["cost_per_overtime_second"]
    travel = NO_ROAD * teams["cost_per_metre"].max(initial=0)
    fixed = day.interventions["postpone_cost"].sum() + teams["callout_cost"].sum()
    steering = day.pair_costs.max(axis=1, initial=0).sum(dtype=float)
    return float(2 * (fixed + overtime + travel + steering)) or 1.0
