"""Repeats section 6 of the paper on its own case: python -m benchmarks.paper [--runs N] [--out DIR]."""

import argparse
import time
from datetime import date
from itertools import product
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np

import solver
from benchmarks import machine
from benchmarks.tables import print_head, print_row
from jobs.operations.what_if import company_from_files, day_of
from jobs.planning.problem.build import day_problem
from jobs.revising.search import with_legs
from jobs.settings import Settings

CASE = Path(__file__).parent.parent / "docs/examples/paper"
# Each figure's alpha, its T_low as a share of the first temperature, and the mean deviation printed for it.
FIGURES = {
    1: (0.3, 0.001, "3.275%"),
    2: (0.03, 0.001, "not given"),
    3: (0.003, 0.001, "1.56%"),
    4: (0.003, 0.01, "4.319%"),
}
SWEEP = (2, 5, 10, 20, 35)  # for both n_t and |vectE|
TABLE_5_MILLISECONDS = {
    5: (485.0, 639.4, 697.4),
    10: (1057.2, 1313.8, 1442.4),
    20: (2332.0, 2746.4, 2977.2),
    35: (4304.8, 4986.2, 5259.0),
}
TABLE_5_LEVELS = (5, 20, 35)
BETA, GAMMA = 0.7, 0.3


class Sample(NamedTuple):
    totals: np.ndarray
    seconds: float  # the mean, of the search alone


def paper_case() -> solver.Problem:
    day = day_of(company_from_files([CASE], Settings()).value, date(2027, 1, 12), Settings())
    return day_problem(*with_legs(day)).problem


def sample(problem: solver.Problem, runs: int, settings: solver.PaperOptions) -> Sample:
    plans = [
        solver.solve(problem, solver.Options("paper", seed=seed, paper=settings)) for seed in range(runs)
    ]
    totals = np.array([plan.cost.total for plan in plans])
    return Sample(totals, float(np.mean([plan.provenance.seconds for plan in plans])))


def histograms(problem: solver.Problem, optimum: float, runs: int) -> plt.Figure:
    figure, panels = plt.subplots(1, 4, figsize=(11, 2.9), sharey=True, layout="constrained")
    print_head("Figure", "alpha", "T_low / T0", "Mean deviation", "In the paper", "Runs at the optimum")
    for axes, (number, (alpha, low, printed)) in zip(panels, FIGURES.items(), strict=True):
        totals = sample(problem, runs, solver.PaperOptions(alpha=alpha, low_temperature_ratio=low)).totals
        deviations = 100 * (totals / optimum - 1)
        print_row(
            number, alpha, low, f"{deviations.mean():.2f}%", printed, f"{np.mean(deviations < 1e-6):.0%}"
        )
        axes.hist(deviations.clip(0, 20), np.arange(-0.5, 21), weights=np.full(runs, 100 / runs), rwidth=0.9)
        axes.set_title(f"Figure {number}: $\\alpha$ = {alpha}, $T_{{low}}$ = {low} $T_0$", fontsize=10)
    figure.supxlabel("% above the optimum (the last bar holds 20% and more)", fontsize=10)
    figure.supylabel("% of runs", fontsize=10)
    return figure


def sweeps(samples: dict[tuple[int, int], Sample], optimum: float) -> plt.Figure:
    """Equations 31 and 32."""
    means = np.array([[samples[moves, levels].totals.mean() for levels in SWEEP] for moves in SWEEP])
    seconds = np.array([[samples[moves, levels].seconds for levels in SWEEP] for moves in SWEEP])
    error = abs(means - optimum) / 2 / means
    quality = (
        1 - BETA * (error - error.min()) / np.ptp(error) - GAMMA * (seconds - seconds.min()) / np.ptp(seconds)
    )
    moves, levels = (SWEEP[at] for at in np.unravel_index(quality.argmax(), quality.shape))
    print(
        f"\nE_r runs from {error.max():.4f} to {error.min():.4f}.",
        f"F_q peaks at n_t = {moves}, |vectE| = {levels}.",
    )
    figure, panels = plt.subplots(1, 3, figsize=(11, 3.3), layout="constrained")
    views = (
        ("Figure 5: $E_r$", error, "|vectE|", "$n_t$"),
        ("Figures 6 and 7: $F_q$", quality, "|vectE|", "$n_t$"),
        ("Figure 8: $F_q$", quality.T, "$n_t$", "|vectE|"),
    )
    for axes, (title, values, across, lines) in zip(panels, views, strict=True):
        axes.plot(SWEEP, values.T, "o-", label=SWEEP)
        axes.set(title=title, xlabel=across)
        axes.legend(title=lines, fontsize=8)
    return figure


def table_5(samples: dict[tuple[int, int], Sample]) -> None:
    print_head("n_t", *(f"vectE of {levels}: ms (the paper's)" for levels in TABLE_5_LEVELS))
    for moves, printed in TABLE_5_MILLISECONDS.items():
        ours = (1000 * samples[moves, levels].seconds for levels in TABLE_5_LEVELS)
        print_row(moves, *(f"{one:.1f} ({other:,.0f})" for one, other in zip(ours, printed, strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--out", type=Path, default=Path("docs/images"))
    arguments = parser.parse_args()
    problem, runs = paper_case(), arguments.runs
    optimum = solver.solve(problem, solver.Options("exact")).cost.total
    began = time.perf_counter()
    solver.solve(problem, solver.Options("exact"))
    print(machine.describe())
    print(f"The exact method finds {optimum:.2f} in {1000 * (time.perf_counter() - began):.1f} ms.")

    histograms(problem, optimum, runs).savefig(arguments.out / "paper-histograms.png", dpi=100)
    samples = {
        (moves, levels): sample(
            problem, runs, solver.PaperOptions(moves_per_level=moves, unchanged_levels=levels)
        )
        for moves, levels in product(SWEEP, SWEEP)
    }
    sweeps(samples, optimum).savefig(arguments.out / "paper-sweeps.png", dpi=100)
    table_5(samples)

    plans = (solver.solve(problem, solver.Options(seconds=0.2, seed=seed, threads=1)) for seed in range(runs))
    hits = sum(plan.cost.total < optimum + 1e-6 for plan in plans)
    print(f"\nThe default search, given 0.2 s, finds the optimum with {hits} of {runs} seeds.")


if __name__ == "__main__":
    main()
