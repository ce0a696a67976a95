"""Planning again a day whose teams are out."""

from datetime import time

import pytest

from tests.office import TUESDAY, assigned, routes, times


@pytest.fixture
def under_way(office):
    """T1 does FIRST from 08:15 to 09:15, and SECOND from 10:00 to 11:00. It is 09:20."""
    office.add_work("FIRST", window_end=time(9), team="T1")
    office.add_work("SECOND", "FAR", team="T1")
    assert times(office.plan()) == {"FIRST": ("08:15", "09:15"), "SECOND": ("10:00", "11:00")}
    office.at(TUESDAY, "09:19:30")
    return office


def test_it_needs_force(under_way):
    assert "--force" in under_way.run("plan", "--date", TUESDAY, status=2).err
    assert under_way.column("SELECT revision FROM plans") == [1]
    assert under_way.column("SELECT status FROM runs ORDER BY id") == ["succeeded", "skipped"]


def test_reported_stops_stay_and_the_team_goes_on_from_there_and_now(under_way):
    under_way.run("done", "FIRST")
    under_way.add_work("LEAK", priority="urgent", team="T1", minutes=30)
    plan = under_way.plan(TUESDAY, "--force")
    assert times(plan) == {
        "FIRST": ("08:15", "09:15"),
        "LEAK": ("09:20", "09:50"),
        "SECOND": ("10:35", "11:35"),
    }
    assert plan["cost"]["total"] == (10 + 50 + 60) * 0.5
    assert [notice["detail"] for notice in plan["notices"]] == [
        "LEAK was added to team T1.",
        "SECOND stays with team T1, at a new time.",
    ]
    assert under_way.column("SELECT outcome FROM current_assignments") == ["done", None, None]


def test_what_moved_is_listed_for_a_person(under_way):
    under_way.run("done", "FIRST")
    under_way.sql("UPDATE interventions SET team = 'T2' WHERE code = 'SECOND'")
    said = under_way.run("plan", "--date", "today", "--force")
    assert "SECOND moved from team T1 to team T2." in said.out


def test_missed_work_is_not_given_out_again_on_the_same_day(under_way):
    under_way.run("missed", "FIRST")
    under_way.plan(TUESDAY, "--force")
    stops = under_way.sql("SELECT intervention, outcome FROM current_assignments")
    assert stops == [("FIRST", "missed"), ("SECOND", None)]


def test_a_team_that_drops_out_keeps_what_it_has_done(under_way):
    under_way.run("done", "FIRST")
    under_way.sql("UPDATE interventions SET team = NULL")
    under_way.add("absences", vehicle="V1", first_day=TUESDAY)
    plan = under_way.plan(TUESDAY, "--force")
    assert routes(plan) == {"T1": ["FIRST"], "T2": ["SECOND"]}
    assert times(plan)["SECOND"] == ("10:20", "11:20")


def test_the_hours_already_worked_count_towards_the_limit(under_way):
    under_way.run("done", "--date", TUESDAY)
    under_way.at(TUESDAY, "16:30")
    under_way.add_work("LATE", "FAR", priority="urgent", team="T1", minutes=45)  # home at 18:15
    assert "LATE" not in assigned(under_way.plan(TUESDAY, "--force"))


def test_a_break_that_is_over_was_not_time_worked(under_way):
    under_way.run("done", "--date", TUESDAY)
    under_way.sql("UPDATE teams SET break_start = '12:00', break_minutes = 30")
    under_way.at(TUESDAY, "16:29:30")
    under_way.add_work("LATE", "FAR", priority="urgent", team="T1", minutes=45)
    (route, _) = under_way.plan(TUESDAY, "--force")["routes"]
    assert (route["returns"], route["overtime_minutes"]) == ("18:15", 105)


def test_a_team_that_is_out_already_has_no_call_out_to_save(under_way):
    under_way.run("done", "FIRST")
    under_way.sql(
        "UPDATE teams SET callout_cost = 500 WHERE code = 'T1'; UPDATE interventions SET team = NULL"
    )
    plan = under_way.plan(TUESDAY, "--force")
    assert (routes(plan), plan["cost"]["callout"]) == ({"T1": ["FIRST", "SECOND"]}, 500)
