from dataclasses import replace

import pytest

from solver import PaperOptions
from tests.solver import slow
from tests.solver.days import planned, random_day, road_day, team, work


def moves_made(problem, **settings):
    return planned(problem, "paper", moves=10**6, paper=PaperOptions(**settings)).provenance.moves


@pytest.mark.parametrize(("alpha", "ratio", "levels"), [(0.5, 0.1, 4), (0.5, 0.01, 7), (0.3, 0.001, 20)])
def test_the_temperature_falls_by_alpha_until_it_is_low(alpha, ratio, levels):
    settings = {"alpha": alpha, "low_temperature_ratio": ratio, "unchanged_levels": 99}
    assert moves_made(random_day(0, 12, 3), moves_per_level=7, **settings) == 7 * levels


def test_the_search_stops_once_the_cost_stays_the_same_for_enough_levels():
    settled = road_day([team()], [work("A", 10, urgent=True)])
    assert moves_made(settled, moves_per_level=5, unchanged_levels=8) == 5 * 8


def test_slow_cooling_finds_the_optimum_of_most_small_days():
    problems = [random_day(seed) for seed in range(20)]
    patient = PaperOptions(unchanged_levels=500)
    found = [slow.objective_of(each, planned(each, "paper", moves=10**5, paper=patient)) for each in problems]
    best = [slow.objective_of(each, planned(each, "exact")) for each in problems]
    assert sum(one == pytest.approx(other) for one, other in zip(found, best, strict=True)) >= 15


def test_a_day_on_which_nothing_costs_anything_is_still_planned():
    problem = road_day([replace(team(), cost_per_km=0)], [work("A", 10), work("B", 20)])
    assert not planned(problem, "paper").postponements
