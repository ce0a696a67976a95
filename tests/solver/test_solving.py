"""What `solve` promises whatever the method: repeatable plans, a prompt stop, and clear refusals."""

import math
import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import MAX_INTERVENTIONS, Intervention, Options, PaperOptions, TooLargeError, check_size, solve
from tests.solver.days import orders, out_at, planned, random_day, road_day, team, work


@pytest.mark.parametrize(
    ("method", "size", "threads"),
    [("anneal", 40, 1), ("anneal", 40, 3), ("anneal", 500, 2), ("paper", 40, 1), ("exact", 9, 1)],
)
def test_shuffling_the_input_changes_nothing_under_moves(method, size, threads):
    problem, chance = random_day(1, size, teams=size // 4), random.Random(0)
    problem = replace(problem, pair_costs=np.random.default_rng(0).integers(20, size=(size, size // 4)))
    rows, columns = chance.sample(range(size), size), chance.sample(range(size // 4), size // 4)
    shuffled = replace(
        problem,
        teams=tuple(problem.teams[column] for column in columns),
        interventions=tuple(problem.interventions[row] for row in rows),
        pair_costs=problem.pair_costs[np.ix_(rows, columns)],
    )
    one, other = (planned(each, method, moves=30_000, threads=threads) for each in (problem, shuffled))
    assert (orders(one), one.postponements) == (orders(other), other.postponements)


def test_another_seed_gives_another_plan():
    problem = random_day(1, 80, teams=15)
    assert orders(planned(problem, seed=1)) != orders(planned(problem, seed=2))


def test_a_plan_records_how_it_was_made():
    made = planned(random_day(1, 30, 4), moves=12_345, seed=7, threads=2).provenance
    assert (made.method, made.moves, made.seed, made.threads) == ("anneal", 12_345, 7, 2)


@pytest.mark.parametrize("interruption", [KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("size", [40, 500])
def test_an_interruption_ends_an_hours_search_and_leaves_no_thread(interruption, size):
    def interrupt(progress):
        if progress.best_total is not None:
            raise interruption

    before = set(threading.enumerate())
    with pytest.raises(interruption):
        solve(random_day(1, size, size // 4), Options(seconds=3600, threads=2), interrupt)
    assert set(threading.enumerate()) <= before


def test_progress_only_moves_forward():
    heard = []
    solve(random_day(1, 40, 8), Options(seconds=0.35, threads=2), heard.append)
    fractions = [progress.fraction for progress in heard if progress.stage == "searching"]
    assert fractions == sorted(fractions)
    assert 0 < fractions[-1] <= 1


@pytest.mark.parametrize(
    ("teams", "jobs", "words"),
    [
        ([team(), team()], [], "2 teams have the code 'T'"),
        ([team()], [work("A", km=301)], "intervention 'A': site is 301, but the legs have only 301 rows"),
        ([team()], [work("A", minutes=-1)], "intervention 'A': seconds must be 0 or more, not -60"),
        ([team(cost_per_km=math.nan)], [], "team 'T': cost_per_km must be 0 or more, not nan"),
        ([team(cost_per_km=np.float32(-1))], [], "team 'T': cost_per_km must be 0 or more, not -1"),
        ([team()], [work("A", minutes=np.int64(-1))], "intervention 'A': seconds must be 0 or more, not -60"),
        (
            [team()],
            [Intervention(code="A", site=1, seconds=90.5)],
            "seconds must be a whole number, not 90.5",
        ),
        ([team()], [work("A", window_end=np.float32(0.5))], "window_end must be a whole number, not 0.5"),
        ([team()], [work("A", km=1.5)], "intervention 'A': site must be a row of the legs"),
        ([team(shift_start="08:00")], [], "team 'T': shift_start must be a number, not '08:00'"),
        ([team(break_seconds=None)], [], "team 'T': break_seconds must be a number, not None"),
        ([team(under_way=out_at(301, 0))], [], "team 'T', fixed stop 1: site is 301"),
        ([team(under_way=out_at(1, 0, free_at=-1))], [], "team 'T': free_at must be 0 or more"),
    ],
)
def test_a_senseless_problem_is_refused_by_name(teams, jobs, words):
    with pytest.raises(ValueError, match=words):
        solve(road_day(teams, jobs))


def test_whole_numbers_may_come_as_floats_or_from_numpy():
    job = Intervention(code="A", site=np.int32(10), seconds=3600.0, window_start=np.int64(36_000))
    assert planned(road_day([team(regular_seconds=28_800.0)], [job])).routes[0].finish == 36_000 + 4200


@pytest.mark.parametrize(
    ("costs", "words"),
    [
        (
            [[1], [2]],
            r"shape \(2, 1\); it needs a row for each intervention and a column for each team: \(1, 2\)",
        ),
        ([[0, -1]], "pair_costs has -1 for intervention 'J' and team 'B'"),
        ([[math.nan, 0]], "pair_costs has nan for intervention 'J' and team 'A'"),
        ([[math.inf, 0]], "pair_costs has inf"),
    ],
)
def test_senseless_pair_costs_are_refused_by_name(costs, words):
    with pytest.raises(ValueError, match=words):
        solve(road_day([team("A"), team("B")], [work("J")], pair_costs=costs))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Options(method="best"), "one of anneal, paper, exact"),
        (lambda: Options(seconds=1, moves=1), "not both"),
        (lambda: Options(seconds=math.inf), "seconds must be"),
        (lambda: Options(threads=0), "threads must be"),
        (lambda: Options(seed=-1), "seed must be"),
        (lambda: PaperOptions(alpha=1), "alpha must be"),
        (lambda: PaperOptions(moves_per_level=0), "moves_per_level must be"),
    ],
)
def test_senseless_options_are_refused(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_day_past_the_limit_is_refused_with_the_way_out():
    check_size(MAX_INTERVENTIONS, 1, 1)
    with pytest.raises(
        TooLargeError, match=r"20,001 interventions, and the limit is 20,000\. Plan each region"
    ):
        check_size(MAX_INTERVENTIONS + 1, 1, 1)
