"""The default search as a whole: good plans, on awkward days too."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Legs, Options, Problem, solve
from tests.solver import slow
from tests.solver.days import HOUR, orders, planned, random_day, road_day, team, work


def test_small_days_with_every_rule_in_play_come_out_optimal():
    missed = []
    for seed in range(40):
        problem = random_day(seed, interventions=8 + seed % 5, teams=1 + seed % 4)
        best = slow.objective_of(problem, planned(problem, "exact"))
        if slow.objective_of(problem, planned(problem, moves=20_000)) != pytest.approx(best):
            missed.append(seed)
    assert len(missed) <= 1


@pytest.mark.parametrize("threads", [1, 4])
def test_the_total_that_a_search_keeps_track_of_is_the_plans(monkeypatch, threads):
    monkeypatch.setattr("solver.search.budget.SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr("solver.solving.fill", lambda day, routes: None)
    problem, heard = random_day(2, 400, teams=90), []
    plan = solve(problem, Options(moves=100_000, threads=threads), heard.append)
    assert heard[-1].best_total == pytest.approx(slow.objective_of(problem, plan)[-1])


def test_a_hundred_five_minute_stops_on_a_ring_are_driven_once_around():
    places = np.random.default_rng(0).permutation(101)
    apart = np.abs(np.subtract.outer(places, places))
    steps = np.minimum(apart, 101 - apart)
    jobs = tuple(work(f"W{site}", site, minutes=5, due=True) for site in range(1, 101))
    problem = Problem(
        teams=(team(regular_seconds=12 * HOUR),), interventions=jobs, legs=Legs(steps * 1000, steps * 30)
    )
    assert planned(problem, moves=20_000).cost.total == pytest.approx(101)


def test_jobs_that_all_share_one_site_are_packed_into_days_with_no_minute_to_spare():
    lengths = [230, 170, 60, 205, 155, 100, 190, 145, 125, 260, 120, 80, 300, 95, 65]  # five times 460
    teams = [team(f"T{number}", max_overtime_seconds=0) for number in range(5)]
    jobs = [work(f"W{number}", 10, minutes, urgent=True) for number, minutes in enumerate(lengths)]
    assert not planned(road_day(teams, jobs), moves=200_000).postponements


@pytest.mark.parametrize("rate", [128, 1 / 1024])
def test_the_plan_is_the_same_in_any_currency(rate):
    day = random_day(4, 60, teams=12)

    def priced(rate):
        teams = tuple(
            replace(
                each,
                cost_per_km=each.cost_per_km * rate,
                hourly_cost=each.hourly_cost * rate,
                callout_cost=each.callout_cost * rate,
            )
            for each in day.teams
        )
        jobs = tuple(replace(each, postpone_cost=70 * rate) for each in day.interventions)
        pair_costs = np.arange(60 * 12).reshape(60, 12) % 7 * rate
        return orders(
            planned(replace(day, teams=teams, interventions=jobs, pair_costs=pair_costs), moves=20_000)
        )

    assert priced(rate) == priced(1)


def test_where_driving_is_free_the_most_valuable_work_is_chosen():
    jobs = [work(f"W{km}", km, postpone_cost=cost) for km, cost in ((5, 10), (10, 10), (240, 25))]
    assert orders(
        planned(road_day([team(cost_per_km=0, regular_seconds=9 * HOUR, max_overtime_seconds=0)], jobs))
    ) == {"T": ["W240"]}


def test_a_pinned_job_finds_its_team_at_the_far_end_of_a_large_day():
    teams = [team(f"T{km}", start_site=km, end_site=km) for km in range(0, 200, 2)]
    jobs = [work(f"W{km}", km) for km in range(200)]
    plan = planned(road_day(teams, [*jobs, work("far", 0, team="T198", postpone_cost=900)]), moves=50_000)
    assert "far" in orders(plan)["T198"]


def test_no_moves_at_all_still_give_a_full_plan():
    assert not planned(road_day([team()], [work("A", 5), work("B", 9)]), moves=0).postponements


def test_a_far_cluster_is_visited_if_it_pays_as_a_whole_and_left_if_not():
    """The trip costs 400, and each of the 40 stops is worth 11, or 9."""
    for worth, left in ((11, 0), (9, 40)):
        jobs = [work(f"W{number}", 200, minutes=1, postpone_cost=worth) for number in range(40)]
        near = [work(f"N{km}", km, team="A", due=True) for km in range(1, 8)]
        teams = [team(code, max_overtime_seconds=0) for code in "AB"]
        assert len(planned(road_day(teams, jobs + near), moves=40_000).postponements) == left


def test_a_route_that_has_room_is_still_split_where_that_is_shorter():
    """Windows alternate between two towns, so one team would cross between them eleven times."""
    teams = [
        team(f"T{number:02}", start_site=20, end_site=20, regular_seconds=14 * HOUR) for number in range(60)
    ]
    times = enumerate(range(9 * HOUR, 21 * HOUR, HOUR))
    jobs = [
        work(
            f"W{turn}-{each}", 40 * (turn % 2), 1, due=True, window_start=start, window_end=start + HOUR // 4
        )
        for turn, start in times
        for each in range(8)
    ]
    one_route = {"T00": [each.code for each in jobs]}
    assert planned(road_day(teams, jobs), start=one_route, moves=20_000).cost.total == pytest.approx(80)
