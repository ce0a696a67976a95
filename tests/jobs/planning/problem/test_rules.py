"""The rules of a day, from a snapshot to the plan. All figures are worked by hand."""

from datetime import date, time

import pytest

from tests.office import FRIDAY, MONDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons, routes, times


def test_far_urgent_work_comes_before_routine_work_next_to_the_depot(company):
    company.keep_only_t1()
    company.change("teams", end_site="FAR")  # so the other order would be far cheaper
    company.add_work("ROUTINE", "NEAR", postpone_cost=1000)
    company.add_work("URGENT", "FAR", priority="urgent")
    plan = company.plan()
    assert routes(plan) == {"T1": ["URGENT", "ROUTINE"]}
    assert times(plan) == {"URGENT": ("09:00", "10:00"), "ROUTINE": ("10:45", "11:45")}
    assert plan["cost"]["total"] == (60 + 50 + 50) * 0.5


def test_one_six_hour_urgent_job_beats_five_one_hour_routine_ones(company):
    company.keep_only_t1()
    company.change("teams", regular_minutes=400, max_overtime_minutes=0)
    company.add_work("URGENT", minutes=360, priority="urgent")
    for number in range(5):
        company.add_work(f"R{number}", postpone_cost=10_000)
    plan = company.plan()
    assert assigned(plan) == {"URGENT"}
    assert list(reasons(plan).values()) == ["no_time"] * 5


@pytest.mark.parametrize(
    ("postpone_cost", "limit", "reason"),
    [(24, 120, None), (23, 120, "cheaper_later"), (10_000, 20, None), (10_000, 19, "too_long")],
)
def test_twenty_minutes_of_overtime_are_taken_if_cheaper_and_allowed(company, postpone_cost, limit, reason):
    company.keep_only_t1()
    company.change("teams", max_overtime_minutes=limit)
    company.add_work("LONG", minutes=470, postpone_cost=postpone_cost)  # 10.00 of travel, 13.33 of overtime
    plan = company.plan()
    assert reasons(plan).get("LONG") == reason
    assert plan["cost"]["overtime"] == (0 if reason else 13.33)


def test_an_idle_team_goes_to_far_routine_work_that_has_no_price(company):
    company.add_work("REMOTE", "FAR", minutes=0)
    assert routes(company.plan()) == {"T1": ["REMOTE"]}


def test_one_teams_skill_and_anothers_vehicle_are_not_enough(company):
    company.change("workers", "W1", skills=["diving"])
    company.change("sites", "FAR", access=["4X4"])
    company.add_work("DIVE", "FAR", "DIVE")
    company.add_work("DRIVE", "FAR")
    plan = company.plan()
    assert (routes(plan), reasons(plan)) == ({"T2": ["DRIVE"]}, {"DIVE": "no_access"})


def test_skills_and_pins_send_the_dearer_team(company):
    company.add_work("CLIMB", operation="CLIMB")
    company.add_work("PINNED", "FAR", team="T2")
    company.add_work("MISPINNED", operation="CLIMB", team="T1")
    company.add_work("DIVE", operation="DIVE")
    plan = company.plan()
    assert set(routes(plan)) == {"T2"}
    assert reasons(plan) == {"MISPINNED": "no_team", "DIVE": "no_skill"}


def test_a_call_out_cost_can_make_the_cheaper_van_stay_in(company):
    company.change("teams", "T1", callout_cost=11)
    company.add_work("A")
    assert routes(company.plan()) == {"T2": ["A"]}


def test_a_team_waits_for_a_window_and_the_break_stops_the_clock(company):
    company.change("teams", break_start=time(12, 30), break_minutes=45, regular_minutes=300)
    company.add_work("NOON", window_start=time(12), window_end=time(12, 5), priority="urgent")
    company.add_work("DAWN", window_end=time(8, 14))
    plan = company.plan()
    assert (times(plan), reasons(plan)) == ({"NOON": ("12:00", "13:45")}, {"DAWN": "window"})
    assert (plan["routes"][0]["returns"], plan["routes"][0]["overtime_minutes"]) == ("14:00", 15)


def test_work_is_a_candidate_only_when_its_dates_have_come(company):
    company.add_work("EARLY", earliest_date=WEDNESDAY)
    company.add_work("READY", earliest_date=TUESDAY)
    company.add_work("BOOKED_LATER", appointment_date=WEDNESDAY)
    company.add_work("BOOKED", appointment_date=TUESDAY, postpone_cost=0)
    company.add_work("STOOD_UP", appointment_date=MONDAY)
    company.add_work("DONE", status="done")
    company.add_work("CANCELLED", status="cancelled")
    plan = company.plan()
    assert (assigned(plan), reasons(plan)) == ({"READY", "BOOKED"}, {"STOOD_UP": "appointment_passed"})


@pytest.mark.parametrize(
    ("day", "due_date", "is_due"),
    [
        (TUESDAY, MONDAY, True),
        (TUESDAY, TUESDAY, True),
        (TUESDAY, WEDNESDAY, False),
        (FRIDAY, date(2027, 1, 17), True),
    ],
)
def test_work_is_due_on_the_last_working_day_before_its_date(company, day, due_date, is_due):
    company.add_work("CHEAP", "FAR", postpone_cost=1, due_date=due_date)
    assert bool(assigned(company.plan(day))) == is_due


def test_work_is_due_when_the_only_team_for_it_is_about_to_be_away(company):
    company.add("absences", worker="W2", first_day=WEDNESDAY, last_day=THURSDAY)
    company.add_work("CLIMB", "FAR", "CLIMB", postpone_cost=1, due_date=THURSDAY)
    assert assigned(company.plan()) == {"CLIMB"}


def test_bad_rows_are_named_and_the_rest_is_planned(company):
    company.add("operations", code="VAGUE")
    company.add("teams", code="ON_FOOT", start_site="DEPOT")
    company.add("workers", code="W3", team="ON_FOOT", hourly_wage=1)
    company.add_work("ENDLESS", operation="VAGUE")
    company.add_work("FINE")
    plan = company.plan()
    assert (assigned(plan), reasons(plan)) == ({"FINE"}, {"ENDLESS": "bad_data"})
    assert [(notice["kind"], notice["team"]) for notice in plan["notices"]] == [("no_vehicle", "ON_FOOT")]
