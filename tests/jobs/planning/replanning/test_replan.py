"""A day that has a plan is planned again from that plan."""

import random
from datetime import time

import pytest

from tests.office import assigned, routes, times

pytestmark = pytest.mark.usefixtures("look_ahead_days")


def moved(plan):
    return {
        each["intervention"]: (each["former_team"], each["team"])
        for each in plan["notices"]
        if each["kind"] == "moved"
    }


@pytest.fixture
def town(company):
    """Forty jobs for eight teams, planned so briefly that a search would find much to improve."""
    chance = random.Random(1)
    for number in range(3, 9):
        company.add("teams", code=f"T{number}", start_site="DEPOT")
        company.add("workers", code=f"W{number}", team=f"T{number}", hourly_wage=20)
        company.add(
            "vehicles",
            code=f"V{number}",
            team=f"T{number}",
            fuel="diesel",
            consumption_per_100km=10,
            wear_per_km=0.3,
        )
    for number in range(40):
        company.add(
            "sites",
            code=f"S{number}",
            latitude=chance.uniform(37.8, 38.2),
            longitude=chance.uniform(12.7, 13.3),
        )
        company.add_work(f"J{number}", f"S{number}", minutes=40)
    company.set(change_cost=0)
    company.plan(moves=0)
    return company


def test_with_nothing_changed_nothing_moves_and_afresh_does_better(town):
    before = town.standing.plan.total_cost
    plan = town.plan(moves=20_000)
    assert (plan["notices"], [route["is_changed"] for route in plan["routes"]]) == ([], [False] * 8)
    assert town.plan(moves=20_000, afresh=True)["cost"]["total"] < before


def test_a_new_urgent_job_changes_few_sheets_though_others_could_be_improved(town):
    town.set(change_cost=10)
    town.add_work("LEAK", "S3", priority="urgent", minutes=20)
    plan = town.plan(moves=20_000)
    changed = {route["team"] for route in plan["routes"] if route["is_changed"]}
    assert changed == {team for pair in moved(plan).values() for team in pair} - {None}
    assert moved(plan)["LEAK"][0] is None
    assert len(changed) <= 3


@pytest.mark.parametrize(("change_cost", "team"), [(3.9, "T2"), (4.1, "T1")])
def test_work_changes_team_only_if_that_saves_more_than_the_change_costs(company, change_cost, team):
    company.set(change_cost=change_cost)
    company.add_work("A")
    company.plan()
    company.change("vehicles", "V2", wear_per_km=0.1)  # 20 km at 0.30, not 0.50
    plan = company.plan()
    assert (routes(plan), plan["cost"]["total"]) == ({team: ["A"]}, 6 if team == "T2" else 10)


def test_room_that_a_cancellation_leaves_is_used(company):
    company.keep_only_t1()
    company.set(change_cost=1)
    company.add_work("LONG", minutes=500, priority="urgent")
    company.add_work("WAITS", minutes=200)
    company.plan()
    company.report("cancelled", "LONG")
    assert moved(company.plan()) == {"LONG": ("T1", None), "WAITS": (None, "T1")}


def test_an_edit_that_only_a_sheet_shows_marks_that_sheet_and_moves_nothing(company):
    company.add_work("A", window_start=time(9))
    before = times(company.plan())
    company.change("interventions", notes="Mind the dog")
    plan = company.plan()
    assert [(each["kind"], each["intervention"]) for each in plan["notices"]] == [("edited", "A")]
    assert (times(plan), [route["is_changed"] for route in plan["routes"]]) == (before, [True, False])


def test_waiting_work_is_taken_once_a_team_has_what_it_needed(company):
    company.add_work("A")
    company.add_work("DIVE", operation="DIVE")
    assert assigned(company.plan()) == {"A"}
    company.set(change_cost=100)
    company.change("workers", "W1", skills=["diving"])
    assert assigned(company.plan()) == {"A", "DIVE"}
