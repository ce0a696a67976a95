"""The default search on its own: python -m benchmarks.search {small,effort,size} ..."""

import argparse
import math
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import mean

import solver
from benchmarks import machine
from benchmarks.days import made_up_day
from benchmarks.tables import print_head, print_row
from tests.solver.days import random_day
from tests.solver.slow import objective_of


def total(day: str, seconds: float, seed: int, threads: int) -> float:
    problem = made_up_day(day)
    plan = solver.solve(problem, solver.Options(seconds=seconds, seed=seed, threads=threads))
    solver.check(problem, plan)
    return plan.cost.total


def small(days: int = 500) -> None:
    """Random days with every rule in play, against the proven optimum."""
    equal = 0
    for seed in range(days):
        problem = random_day(seed, interventions=8 + seed % 5, teams=1 + seed // 5 % 4)
        found = objective_of(problem, solver.solve(problem, solver.Options(seconds=0.2, threads=1)))
        best = objective_of(problem, solver.solve(problem, solver.Options("exact")))
        equal += all(map(math.isclose, found, best))
    print(f"\nIn 0.2 s the search equals the optimum on {equal} of {days} days of 8 to 12 interventions.")
    plan = solver.solve(made_up_day("calm-15"), solver.Options("exact"))
    print(f"The exact method takes {plan.provenance.seconds:.2f} s for 15 interventions and 4 teams.")


def effort() -> None:
    """Means of five seeds. Runs on one thread go two at a time, so that both cores are always in use."""
    print_head("Day", "Seconds", "Total", "Seeds apart", "1.7 times as long", "Twice as long", "Two threads")
    with ProcessPoolExecutor(2) as pool:
        for day, seconds in (("calm-150", 2), ("windows-150", 2), ("busy-500", 5), ("busy-2000", 8)):
            runs = [
                [pool.submit(total, day, seconds * factor, seed, 1) for seed in range(5)]
                for factor in (2, 1.7, 1)
            ]
            twice, longer, usual = ([run.result() for run in each] for each in runs)
            shared = [total(day, seconds, seed, threads=2) for seed in range(5)]
            changes = (f"{mean(each) / mean(usual) - 1:+.2%}" for each in (longer, twice, shared))
            print_row(day, seconds, f"{mean(usual):,.0f}", f"{max(usual) / min(usual) - 1:.1%}", *changes)


def size() -> None:
    print_head("Interventions", "Teams", "Peak memory, MB", "Seconds outside a search of 10 s")
    total("busy-40", 0.1, 0, 1)  # compiling takes memory of its own
    for day in ("busy-2000", "busy-10000", "busy-20000"):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            print_row(*fresh.submit(_footprint, day).result())


def _footprint(day: str) -> tuple[str, ...]:
    """Legs, prices, reasons and the recount are all outside the search."""
    began = time.perf_counter()
    problem = made_up_day(day)
    solver.check(problem, solver.solve(problem, solver.Options(seconds=10)))
    outside = time.perf_counter() - began - 10
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return (
        f"{len(problem.interventions):,}",
        f"{len(problem.teams):,}",
        f"{peak / 1e6:,.0f}",
        f"{outside:.1f}",
    )


if __name__ == "__main__":
    studies = {study.__name__: study for study in (small, effort, size)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="+", choices=studies)
    chosen = parser.parse_args().studies
    print(machine.describe())
    for name in chosen:
        studies[name]()
