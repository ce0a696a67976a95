"""The rules of a day, from rows in the database to the plan. All figures are worked by hand."""

from datetime import time

import pytest

from tests.office import FRIDAY, MONDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons, routes, times


def test_far_urgent_work_comes_before_routine_work_next_to_the_depot(office):
    office.keep_only_t1()
    office.sql("UPDATE teams SET end_site = 'FAR'")  # so the other order would be far cheaper
    office.add_work("ROUTINE", "NEAR", postpone_cost=1000)
    office.add_work("URGENT", "FAR", priority="urgent")
    plan = office.plan()
    assert routes(plan) == {"T1": ["URGENT", "ROUTINE"]}
    assert times(plan) == {"URGENT": ("09:00", "10:00"), "ROUTINE": ("10:45", "11:45")}
    assert plan["cost"]["total"] == (60 + 50 + 50) * 0.5


def test_one_six_hour_urgent_job_beats_five_one_hour_routine_ones(office):
    office.keep_only_t1()
    office.sql("UPDATE teams SET regular_minutes = 400, max_overtime_minutes = 0")
    office.add_work("URGENT", minutes=360, priority="urgent")
    for number in range(5):
        office.add_work(f"R{number}", postpone_cost=10_000)
    plan = office.plan()
    assert assigned(plan) == {"URGENT"}
    assert list(reasons(plan).values()) == ["no_time"] * 5


@pytest.mark.parametrize(
    ("postpone_cost", "limit", "reason"),
    [(24, 120, None), (23, 120, "cheaper_later"), (10_000, 20, None), (10_000, 19, "too_long")],
)
def test_twenty_minutes_of_overtime_are_taken_if_cheaper_and_allowed(office, postpone_cost, limit, reason):
    office.keep_only_t1()
    office.sql("UPDATE teams SET max_overtime_minutes = :limit", limit=limit)
    office.add_work("LONG", minutes=470, postpone_cost=postpone_cost)  # 10.00 of travel, 13.33 of overtime
    plan = office.plan()
    assert reasons(plan).get("LONG") == reason
    assert plan["cost"]["overtime"] == (0 if reason else 13.33)


def test_an_idle_team_goes_to_far_routine_work_that_has_no_price(office):
    office.add_work("REMOTE", "FAR", minutes=0)
    assert routes(office.plan()) == {"T1": ["REMOTE"]}


def test_one_teams_skill_and_anothers_vehicle_are_not_enough(office):
    office.sql("UPDATE workers SET skills = '{diving}' WHERE code = 'W1'")
    office.sql("UPDATE sites SET access = '{4X4}' WHERE code = 'FAR'")
    office.add_work("DIVE", "FAR", "DIVE")
    office.add_work("DRIVE", "FAR")
    plan = office.plan()
    assert (routes(plan), reasons(plan)) == ({"T2": ["DRIVE"]}, {"DIVE": "no_access"})


def test_skills_and_pins_send_the_dearer_team(office):
    office.add_work("CLIMB", operation="CLIMB")
    office.add_work("PINNED", "FAR", team="T2")
    office.add_work("MISPINNED", operation="CLIMB", team="T1")
    office.add_work("DIVE", operation="DIVE")
    plan = office.plan()
    assert set(routes(plan)) == {"T2"}
    assert reasons(plan) == {"MISPINNED": "no_team", "DIVE": "no_skill"}


def test_a_call_out_cost_can_make_the_cheaper_van_stay_in(office):
    office.sql("UPDATE teams SET callout_cost = 11 WHERE code = 'T1'")
    office.add_work("A")
    assert routes(office.plan()) == {"T2": ["A"]}


def test_a_team_waits_for_a_window_and_the_break_stops_the_clock(office):
    office.sql("UPDATE teams SET break_start = '12:30', break_minutes = 45, regular_minutes = 300")
    office.add_work("NOON", window_start=time(12), window_end=time(12, 5), priority="urgent")
    office.add_work("DAWN", window_end=time(8, 14))
    plan = office.plan()
    assert (times(plan), reasons(plan)) == ({"NOON": ("12:00", "13:45")}, {"DAWN": "window"})
    assert (plan["routes"][0]["returns"], plan["routes"][0]["overtime_minutes"]) == ("14:00", 15)


def test_a_shift_may_run_past_midnight(office):
    office.sql("UPDATE teams SET shift_start = '23:30'")
    office.add_work("NIGHT")
    assert times(office.plan()) == {"NIGHT": ("23:45", "00:45")}
    assert office.column("SELECT ends_at = '2027-01-13 00:45+01' FROM current_assignments") == [True]


def test_the_way_back_may_have_a_leg_of_its_own(office):
    office.add("travel", from_site="NEAR", to_site="DEPOT", km=14, minutes=20)
    office.add_work("A")
    (route, _) = office.plan()["routes"]
    assert (route["km"], route["stops"][0]["start"], route["returns"]) == (24, "08:15", "09:35")


def test_a_leg_with_no_row_is_estimated_by_the_settings(office):
    office.set(detour_factor=2, speed_kmh=100)
    office.add("sites", code="NORTH", latitude=38.5, longitude=13.0)  # half a degree: 55.6 km
    office.add_work("A", "NORTH")
    plan = office.plan()
    assert plan["routes"][0]["km"] == pytest.approx(4 * 55.6, abs=0.1)
    assert times(plan)["A"][0] == "09:06"


def test_work_is_a_candidate_only_when_its_dates_have_come(office):
    office.add_work("EARLY", earliest_date=WEDNESDAY)
    office.add_work("READY", earliest_date=TUESDAY)
    office.add_work("BOOKED_LATER", appointment_date=WEDNESDAY)
    office.add_work("BOOKED", appointment_date=TUESDAY, postpone_cost=0)
    office.add_work("STOOD_UP", appointment_date=MONDAY)
    office.add_work("DONE", status="done")
    office.add_work("CANCELLED", status="cancelled")
    plan = office.plan()
    assert (assigned(plan), reasons(plan)) == ({"READY", "BOOKED"}, {"STOOD_UP": "appointment_passed"})


@pytest.mark.parametrize(
    ("day", "due_date", "is_due"),
    [
        (TUESDAY, MONDAY, True),
        (TUESDAY, TUESDAY, True),
        (TUESDAY, WEDNESDAY, False),
        (FRIDAY, "2027-01-17", True),
    ],
)
def test_work_is_due_on_the_last_working_day_before_its_date(office, day, due_date, is_due):
    office.add_work("CHEAP", "FAR", postpone_cost=1, due_date=due_date)
    assert bool(assigned(office.plan(day))) == is_due


def test_work_is_due_when_the_only_team_for_it_is_about_to_be_away(office):
    office.add("absences", worker="W2", first_day=WEDNESDAY, last_day=THURSDAY)
    office.add_work("CLIMB", "FAR", "CLIMB", postpone_cost=1, due_date=THURSDAY)
    assert assigned(office.plan()) == {"CLIMB"}


def test_each_wait_costs_more_until_the_work_is_due(office):
    office.set(max_postponements=3)
    office.add_work("CHEAP", "FAR", postpone_cost=4)
    plans = [office.plan(day) for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY)]
    assert [plan["cost"]["postponement"] for plan in plans] == [4, 6, 9, 0]
    assert assigned(plans[-1]) == {"CHEAP"}


def test_awkward_urgent_work_does_not_lose_every_night(office):
    office.keep_only_t1()
    office.add_work("AWKWARD", "FAR", minutes=470, priority="urgent")
    office.add_work("EASY1", minutes=200, priority="urgent")
    assert assigned(office.plan(TUESDAY)) == {"EASY1"}
    office.add_work("EASY2", minutes=200, priority="urgent")
    assert assigned(office.plan(WEDNESDAY)) == {"AWKWARD"}


def test_bad_rows_are_named_and_the_rest_is_planned(office):
    office.add("operations", code="VAGUE")
    office.add("teams", code="ON_FOOT", start_site="DEPOT")
    office.add("workers", code="W3", team="ON_FOOT", hourly_wage=1)
    office.add_work("ENDLESS", operation="VAGUE")
    office.add_work("FINE")
    plan = office.plan()
    assert (assigned(plan), reasons(plan)) == ({"FINE"}, {"ENDLESS": "bad_data"})
    assert [(notice["kind"], notice["team"]) for notice in plan["notices"]] == [("no_vehicle", "ON_FOOT")]


def test_a_day_with_no_work_gets_a_plan_and_sheets(office):
    plan = office.plan()
    assert (routes(plan), plan["postponed"], plan["cost"]["total"], plan["revision"]) == ({}, [], 0, 1)
    assert (office.sheets / str(TUESDAY) / "team-T2.pdf").exists()


def test_a_day_with_no_teams_gets_no_plan_and_counts_no_postponement(office):
    office.sql("UPDATE teams SET active = false")
    office.add_work("A")
    plan = office.plan()
    assert (plan["routes"], plan["postponed"], plan["revision"]) == ([], [], None)
    assert office.sql("SELECT FROM plans") == []
    assert office.column("SELECT status FROM runs") == ["skipped"]
