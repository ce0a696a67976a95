"""Crewroute against PyVRP and OR-Tools, each on one core: python -m benchmarks.compare [DAY ...]."""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import matplotlib.pyplot as plt

import solver
from benchmarks import machine
from benchmarks.days import made_up_day
from benchmarks.judge import Orders, Trace, Verdict, judge, orders_in
from benchmarks.peers import with_ortools, with_pyvrp
from benchmarks.tables import print_head, print_row

SECONDS = {
    "busy-40": 5,
    "calm-150": 10,
    "busy-150": 10,
    "windows-150": 10,
    "rounds-200": 10,
    "busy-500": 30,
    "windows-500": 30,
    "busy-2000": 60,
}
SHARES = (0.03, 0.1, 0.3, 1.0)  # of the time; annealing cools to fit its time, so each is a run of its own


class Result(NamedTuple):
    verdict: Verdict | None  # None for no plan, or one that breaks a rule
    trace: Trace


def with_crewroute(problem: solver.Problem, seconds: float, seed: int) -> tuple[Orders, Trace]:
    plan = solver.solve(problem, solver.Options(seconds=seconds, seed=seed, threads=1))
    return orders_in(problem, plan), []


SOLVERS = {
    "Crewroute": with_crewroute,
    "PyVRP": partial(with_pyvrp.run, is_required=True),
    "PyVRP with prizes": partial(with_pyvrp.run, is_required=False),
    "OR-Tools": with_ortools.run,
}


def run(day: str, name: str, share: float, seed: int) -> Result:
    problem = made_up_day(day)
    orders, trace = SOLVERS[name](problem, SECONDS[day] * share, seed)
    try:
        return Result(judge(problem, orders) if any(orders) else None, trace)
    except solver.BrokenPlanError:
        return Result(None, [])


def run_all(day: str, seeds: int, pool: ProcessPoolExecutor) -> dict[tuple[str, float], list[Result]]:
    """Of PyVRP's two models, only the one that does better on the day is kept."""
    counts = {(name, 1.0): 1 if name == "OR-Tools" else seeds for name in SOLVERS}
    counts |= {("Crewroute", share): seeds for share in SHARES}
    futures = {key: [pool.submit(run, day, *key, seed) for seed in range(n)] for key, n in counts.items()}
    results = {key: [future.result() for future in each] for key, each in futures.items()}
    results["PyVRP", 1.0] = min(
        results["PyVRP", 1.0], results.pop(("PyVRP with prizes", 1.0)), key=mean_verdict
    )
    return results


def mean_verdict(results: list[Result]) -> tuple[float, ...]:
    return tuple(map(mean, zip(*(result.verdict or (math.inf,) * 3 for result in results), strict=True)))


def cell(results: list[Result], ours: list[Result]) -> str:
    if any(result.verdict is None for result in results):
        return "no plan in time"
    urgent, due, total = mean_verdict(results)
    gap = total / mean(result.verdict.total for result in ours) - 1
    left = f", leaves {urgent:g} urgent and {due:g} due" if urgent or due else ""
    return f"{total:,.0f}" + ("" if results is ours else f" ({gap:+.1%})") + left


def plot(axes: plt.Axes, day: str, results: dict[tuple[str, float], list[Result]]) -> None:
    """The first seed of each solver, above the best plan that any run found."""
    best = min(result.verdict for each in results.values() for result in each if result.verdict)

    def above_best(total: float) -> float:
        return 100 * (total / best.total - 1)

    # A plan that leaves out more urgent or due work than the best has no total to compare.
    verdicts = (results["Crewroute", share][0].verdict for share in SHARES)
    totals = [each.total if each[:2] == best[:2] else math.nan for each in verdicts]
    axes.plot([SECONDS[day] * share for share in SHARES], [*map(above_best, totals)], "o-", label="Crewroute")
    for name in ("PyVRP", "OR-Tools"):
        trace = results[name, 1.0][0].trace
        trace = trace + [(SECONDS[day], total) for _, total in trace[-1:]]
        axes.step(
            [at for at, _ in trace], [above_best(total) for _, total in trace], where="post", label=name
        )
    axes.set(title=day, xscale="log", xlim=(SECONDS[day] / 50, SECONDS[day] * 1.2), ylim=(-1, 60))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.grid(alpha=0.3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="*", metavar="DAY", help=", ".join(SECONDS))
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--cores", type=int, default=1, help="runs to make at once")
    parser.add_argument("--plot", type=Path, default=Path("docs/images/cost-against-time.png"))
    arguments = parser.parse_args()
    days = arguments.days or list(SECONDS)
    if unknown := set(days) - set(SECONDS):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(SECONDS)}")

    print(machine.describe("pyvrp", "ortools"))
    print_head("Day", "Seconds", "Crewroute", "Crewroute in a tenth of the time", "PyVRP", "OR-Tools")
    figure = plt.figure(figsize=(11, 0.6 + 2.6 * -(-len(days) // 4)), layout="constrained")
    with ProcessPoolExecutor(arguments.cores) as pool:
        for number, day in enumerate(days, 1):
            results = run_all(day, arguments.seeds, pool)
            columns = ("Crewroute", 1.0), ("Crewroute", 0.1), ("PyVRP", 1.0), ("OR-Tools", 1.0)
            print_row(day, SECONDS[day], *(cell(results[key], results[columns[0]]) for key in columns))
            plot(figure.add_subplot(-(-len(days) // 4), min(len(days), 4), number), day, results)
    figure.axes[0].legend()
    figure.supxlabel("Seconds")
    figure.supylabel("% above the best plan found")
    figure.savefig(arguments.plot, dpi=100)


if __name__ == "__main__":
    main()
