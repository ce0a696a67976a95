"""Crewroute and PyVRP on public cases, against their records: python -m benchmarks.public FOLDER.

Fill the folder from github.com/PyVRP/Instances: any `.vrp` files of the sets VRPTW, PCVRPTW, SDVRPTW
and MDVRPTW. A record comes from the case's `.sol` file, or from a row of `best.csv` (name, best).
"""

import argparse
import csv
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import numpy as np
import pyvrp
import vrplib
from pyvrp.stop import MaxRuntime

import solver
from benchmarks import machine
from benchmarks.tables import print_head, print_row

FORBIDDEN = 10**8  # with the far longer legs that PyVRP reads, its search does not return


class Case(NamedTuple):
    data: pyvrp.ProblemData
    steps: int  # whole numbers to each unit of the file, as the set's records are counted


def read_case(path: Path) -> Case:
    kind = vrplib.read_instance(path, compute_edge_weights=False)["type"]
    rounding, steps = ("exact", 1000) if kind in ("SDVRPTW", "MDVRPTW") else ("dimacs", 10)
    data = pyvrp.read(path, rounding)
    legs = [each.clip(max=FORBIDDEN) for each in data.distance_matrices()]
    return Case(data.replace(distance_matrices=legs, duration_matrices=legs), steps)


def record_of(path: Path) -> float:
    """In whole steps. A figure with a decimal point is in the units of the file."""
    listed, solution = path.with_name("best.csv"), path.with_suffix(".sol")
    rows = csv.DictReader(listed.read_text().splitlines() if listed.exists() else [])
    figures = [row["best"] for row in rows if row["name"] == path.stem]
    figures += re.findall(r"Cost:? +([\d.]+)", solution.read_text() if solution.exists() else "")
    if not figures:
        raise SystemExit(f"{path} has no record. Put {solution.name} beside it.")
    return float(figures[0]) * (read_case(path).steps if "." in figures[0] else 1)


def as_problem(data: pyvrp.ProblemData) -> solver.Problem:
    """A step is a metre, a second and a unit of money. Each kind of vehicle is an access tag."""
    first = data.num_depots
    allowed = [
        data.distance_matrix(each.profile)[each.start_depot, first:] < FORBIDDEN
        for each in data.vehicle_types()
    ]
    needs = ["".join(str(int(may)) for may in column) for column in np.transpose(allowed)]
    teams = tuple(
        solver.Team(
            code=f"{kind} {number}",
            access=frozenset(each for each in needs if each[kind] == "1"),
            start_site=vehicle.start_depot,
            end_site=vehicle.end_depot,
            shift_start=vehicle.tw_early,
            latest_start=vehicle.tw_late if vehicle.shift_duration < vehicle.tw_late else None,
            latest_end=vehicle.tw_late,
            regular_seconds=min(vehicle.shift_duration, vehicle.tw_late - vehicle.tw_early),
            max_overtime_seconds=0,
            capacity=vehicle.capacity[0],
            cost_per_km=1000,
            hourly_cost=0,
        )
        for kind, vehicle in enumerate(data.vehicle_types())
        for number in range(vehicle.num_available)
    )
    work = tuple(
        solver.Intervention(
            code=str(number),
            site=client.location,
            seconds=client.service_duration,
            window_start=client.tw_early,
            window_end=client.tw_late,
            load=client.delivery[0],
            access=frozenset({needs[number]}),
            due=client.required,
            postpone_cost=None if client.required else client.prize,
        )
        for number, client in enumerate(data.clients())
    )
    legs = np.min(data.distance_matrices(), axis=0)
    return solver.Problem(teams=teams, interventions=work, legs=solver.Legs(legs, legs), gives_advice=False)


def with_crewroute(data: pyvrp.ProblemData, seconds: float, seed: int) -> pyvrp.Solution:
    plan = solver.solve(as_problem(data), solver.Options(seconds=seconds, seed=seed, threads=1))
    routes = [
        pyvrp.Route(data, [int(stop.intervention) for stop in route.stops], int(route.team.split()[0]))
        for route in plan.routes
        if route.stops
    ]
    return pyvrp.Solution(data, routes)


def with_pyvrp(data: pyvrp.ProblemData, seconds: float, seed: int) -> pyvrp.Solution:
    return pyvrp.solve(data, MaxRuntime(seconds), seed, display=False).best


def cost_of(path: Path, name: str, seconds: float, seed: int) -> float:
    """PyVRP judges both solvers' routes. Those that break a rule cost infinitely much."""
    solution = {"Crewroute": with_crewroute, "PyVRP": with_pyvrp}[name](read_case(path).data, seconds, seed)
    return solution.distance() + solution.uncollected_prizes() if solution.is_feasible() else np.inf


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--cores", type=int, default=1, help="runs to make at once")
    arguments = parser.parse_args()
    records = {path: record_of(path) for path in sorted(arguments.folder.glob("*.vrp"))}
    if not records:
        parser.error(f"there is no .vrp file in {arguments.folder}")

    print(machine.describe("pyvrp"))
    names, table = ("Crewroute", "PyVRP"), []
    print_head("Case", *names)
    with ProcessPoolExecutor(arguments.cores) as pool:
        for path, record in records.items():
            runs = [
                [pool.submit(cost_of, path, name, arguments.seconds, 1 + seed) for name in names]
                for seed in range(arguments.seeds)
            ]
            table.append(
                [mean(run.result() for run in each) / record - 1 for each in zip(*runs, strict=True)]
            )
            print_row(path.stem, *(f"{gap:.2%}" if gap < np.inf else "breaks a rule" for gap in table[-1]))
    print_row("Mean", *(f"{mean(column):.2%}" for column in zip(*table, strict=True)))


if __name__ == "__main__":
    main()
