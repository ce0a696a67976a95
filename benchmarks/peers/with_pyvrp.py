"""PyVRP: optional clients, its own overtime cost, and a profile for each set of allowed interventions.

Urgent and due work is either required, or optional with a large prize. Each model wins on some days.
"""

from itertools import accumulate

import numpy as np
import pyvrp
from pyvrp.search import NeighbourhoodParams
from pyvrp.stop import MaxRuntime

from benchmarks.judge import Orders, Trace, price_of
from benchmarks.peers.terms import Nodes, window
from solver import Problem, Team

UNITS = 10**7  # to one unit of money, since PyVRP's costs are whole numbers
FORBIDDEN_METRES = 10**8
FORBIDDEN_SECONDS = 10**6
PRESSING_PRIZE = 2000
SETTINGS = pyvrp.SolveParams(
    ils=pyvrp.IteratedLocalSearchParams(history_length=50),
    penalty=pyvrp.PenaltyParams(max_penalty=UNITS),
    neighbourhood=NeighbourhoodParams(num_neighbours=20),
)


def run(problem: Problem, seconds: float, seed: int, is_required: bool) -> tuple[Orders, Trace]:
    """A stop that PyVRP gives to a team that may not do it counts as left out."""
    nodes = Nodes(problem)
    result = pyvrp.solve(_model(problem, nodes, is_required), MaxRuntime(seconds), seed, params=SETTINGS)
    orders: Orders = [[] for _ in problem.teams]
    for route in result.best.routes():
        team, stops = route.vehicle_type(), (activity.idx for activity in route if activity.is_client())
        orders[team] = [row for row in stops if nodes.able[row, team]]
    steps = zip(accumulate(result.stats.runtimes), result.stats.data, strict=True)
    first_reached = {step.best_cost: at for at, step in reversed(list(steps)) if step.best_feas}
    return orders, sorted((at, cost / UNITS) for cost, at in first_reached.items())


def _model(problem: Problem, nodes: Nodes, is_required: bool) -> pyvrp.ProblemData:
    allowed_sets, profiles = np.unique(nodes.able.T, axis=0, return_inverse=True)
    clients = [
        pyvrp.Client(
            node,
            service_duration=work.seconds,
            tw_early=window(work)[0],
            tw_late=window(work)[1],
            prize=round((PRESSING_PRIZE * (not is_required) if work.rank else price_of(work)) * UNITS),
            required=is_required and work.rank > 0,
        )
        for node, work in enumerate(problem.interventions, nodes.first_work)
    ]
    forbidden = [_forbidden(nodes, allowed) for allowed in allowed_sets]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(nodes.count)],
        clients=clients,
        depots=[pyvrp.Depot(node) for node in range(nodes.first_work)],
        vehicle_types=[_vehicle(nodes, *pair) for pair in zip(problem.teams, profiles, strict=True)],
        distance_matrices=[np.where(cells, FORBIDDEN_METRES, nodes.metres) for cells in forbidden],
        duration_matrices=[
            np.where(cells & (not is_required), FORBIDDEN_SECONDS, nodes.seconds) for cells in forbidden
        ],
    )


def _forbidden(nodes: Nodes, allowed: np.ndarray) -> np.ndarray:
    """Legs to work that the team may not do, and from routine work to urgent work."""
    cells = np.zeros((nodes.count, nodes.count), bool)
    cells[:, nodes.first_work :] = ~allowed
    cells[np.ix_(nodes.routine, nodes.urgent)] = True
    np.fill_diagonal(cells, False)
    return cells


def _vehicle(nodes: Nodes, team: Team, profile: int) -> pyvrp.VehicleType:
    return pyvrp.VehicleType(
        start_depot=nodes.depots.index(team.start_site),
        end_depot=nodes.depots.index(team.end_site),
        tw_early=team.shift_start,
        start_late=team.shift_start,
        shift_duration=team.regular_seconds,
        max_overtime=team.max_overtime_seconds,
        fixed_cost=round(team.callout_cost * UNITS),
        unit_distance_cost=round(team.cost_per_km / 1000 * UNITS),
        unit_overtime_cost=round(team.overtime_factor * team.hourly_cost / 3600 * UNITS),
        profile=int(profile),
    )
