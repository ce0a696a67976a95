"""OR-Tools with guided local search. Legs are matrices, so it never calls back into Python for one."""

import time

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.judge import Orders, Trace, price_of
from benchmarks.peers.terms import HORIZON, Nodes, window
from solver import Problem

UNITS = 10**6  # to one unit of money
# Far more than any one stop costs on these days, so the objective's three steps keep their order.
DUE_PRIZE = 3_000
URGENT_PRIZE = 15_000


def run(problem: Problem, seconds: float, seed: int) -> tuple[Orders, Trace]:
    """The routing search takes no seed."""
    nodes = Nodes(problem)
    starts = [nodes.depots.index(team.start_site) for team in problem.teams]
    ends = [nodes.depots.index(team.end_site) for team in problem.teams]
    manager = pywrapcp.RoutingIndexManager(nodes.count, len(problem.teams), starts, ends)
    model = pywrapcp.RoutingModel(manager)
    lengths = np.array([0] * nodes.first_work + [work.seconds for work in problem.interventions])
    spans = model.RegisterTransitMatrix((nodes.seconds + lengths[:, None]).tolist())
    model.AddDimension(spans, HORIZON, HORIZON, False, "clock")
    _add_teams(problem, nodes, model)
    _add_work(problem, nodes, model, manager)

    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.LOCAL_CHEAPEST_COST_INSERTION
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(seconds * 1000))
    trace: Trace = []
    began = time.perf_counter()

    def note() -> None:
        total = model.CostVar().Min() / UNITS
        if not trace or total < trace[-1][1]:
            trace.append((time.perf_counter() - began, total))

    model.AddAtSolutionCallback(note)
    solution = model.SolveWithParameters(settings)
    orders: Orders = [[] for _ in problem.teams]
    for vehicle, order in enumerate(orders if solution else []):
        index = model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            order.append(manager.IndexToNode(index) - nodes.first_work)
    return orders, trace


def _add_teams(problem: Problem, nodes: Nodes, model: pywrapcp.RoutingModel) -> None:
    clock = model.GetDimensionOrDie("clock")
    travel_costs = {
        rate: model.RegisterTransitMatrix(np.rint(nodes.metres * rate / 1000 * UNITS).astype(int).tolist())
        for rate in {team.cost_per_km for team in problem.teams}
    }
    for vehicle, team in enumerate(problem.teams):
        model.SetArcCostEvaluatorOfVehicle(travel_costs[team.cost_per_km], vehicle)
        model.SetFixedCostOfVehicle(round(team.callout_cost * UNITS), vehicle)
        regular_end = team.shift_start + team.regular_seconds
        clock.CumulVar(model.Start(vehicle)).SetValue(team.shift_start)
        clock.CumulVar(model.End(vehicle)).SetMax(regular_end + team.max_overtime_seconds)
        overtime_cost = round(team.overtime_factor * team.hourly_cost / 3600 * UNITS)
        clock.SetCumulVarSoftUpperBound(model.End(vehicle), regular_end, overtime_cost)


def _add_work(
    problem: Problem, nodes: Nodes, model: pywrapcp.RoutingModel, manager: pywrapcp.RoutingIndexManager
) -> None:
    clock = model.GetDimensionOrDie("clock")
    urgent = [manager.NodeToIndex(int(node)) for node in nodes.urgent]
    for row, work in enumerate(problem.interventions):
        index = manager.NodeToIndex(nodes.first_work + row)
        prize = price_of(work) + (URGENT_PRIZE if work.urgent else DUE_PRIZE * (work.rank > 0))
        model.AddDisjunction([index], round(prize * UNITS))
        model.VehicleVar(index).RemoveValues(np.flatnonzero(~nodes.able[row]).tolist())
        clock.CumulVar(index).SetRange(*window(work))
        if not work.urgent:
            model.NextVar(index).RemoveValues(urgent)
