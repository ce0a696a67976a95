"""How far a day's estimated legs are from the road's: python benchmarks/roads.py FOLDER DATE OSRM_URL."""

import argparse
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import solver
from jobs.operations.what_if import company_from_files, day_of
from jobs.planning.problem.build import day_problem
from jobs.revising.search import with_legs
from jobs.settings import Settings
from jobs.settings.file import load_settings

SEARCH = solver.Options(moves=200_000, threads=1)
Cells = tuple[NDArray[np.intp], ...]


def problem_of(folder: Path, day: date, settings: Settings) -> solver.Problem:
    read = day_of(company_from_files([folder], settings).value, day, settings)
    read, legs = with_legs(read)
    if legs.trouble:
        raise SystemExit(legs.trouble)
    return day_problem(read, legs).problem


def legs_driven(problem: solver.Problem, plan: solver.Plan) -> Cells:
    site_of = {work.code: work.site for work in problem.interventions}
    teams = {team.code: team for team in problem.teams}
    starts, ends = [], []
    for route in plan.routes:
        if sites := [site_of[stop.intervention] for stop in route.stops]:
            starts += [teams[route.team].start_site, *sites]
            ends += [*sites, teams[route.team].end_site]
    return np.array(starts, np.intp), np.array(ends, np.intp)


def among(cells: Cells, usable: NDArray[np.bool_]) -> Cells:
    return tuple(side[usable[cells]] for side in cells)


def compare(title: str, estimated: solver.Legs, road: solver.Legs, cells: Cells) -> None:
    print(f"{title} ({len(cells[0]):,}): the estimate against the road")
    for name in ("metres", "seconds"):
        guess, truth = getattr(estimated, name)[cells], getattr(road, name)[cells]
        low, median, high = np.percentile(guess / truth - 1, [5, 50, 95])
        total = guess.sum() / truth.sum() - 1
        print(f"  {name}: total {total:+.0%}, median {median:+.0%}, 90% within {low:+.0%} to {high:+.0%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("date", type=date.fromisoformat)
    parser.add_argument("osrm_url")
    arguments = parser.parse_args()
    settings = load_settings().model_copy(update={"osrm_url": None})
    estimated = problem_of(arguments.folder, arguments.date, settings)
    by_road = problem_of(arguments.folder, arguments.date, Settings(osrm_url=arguments.osrm_url))
    road = by_road.legs
    usable = (road.metres > 0) & (road.seconds > 0) & (road.metres != solver.NO_ROAD)
    compare("All legs", estimated.legs, road, np.nonzero(usable))

    for title, problem in (("estimates", estimated), ("roads", by_road)):
        plan = solver.solve(problem, SEARCH)
        cells = among(legs_driven(problem, plan), usable)
        compare(f"Legs of the plan made on {title}", estimated.legs, road, cells)
        km, minutes = road.metres[cells].sum() / 1000, road.seconds[cells].sum() / 60
        print(f"  by road: {km:,.0f} km, {minutes:,.0f} minutes, {len(plan.postponements)} postponed")

    detour = settings.detour_factor * road.metres[cells].sum() / estimated.legs.metres[cells].sum()
    print(f"At one speed, the last plan fits detour_factor {detour:.2f}, speed_kmh {60 * km / minutes:.0f}")


if __name__ == "__main__":
    main()
