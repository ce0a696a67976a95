"""Who works on which day."""

import json
from datetime import date

import pytest

from tests.office import FRIDAY, MONDAY, QUICKLY, SATURDAY, TUESDAY, WEDNESDAY, reasons, routes


def test_a_worker_who_is_away_takes_skills_and_wage_along(office):
    office.sql("UPDATE teams SET regular_minutes = 30")
    office.add("workers", code="W3", team="T2", hourly_wage=5, name="Stayer")
    office.add("absences", worker="W2", first_day=MONDAY, last_day=TUESDAY)
    office.add_work("CLIMB", operation="CLIMB")
    office.add_work("PINNED", team="T2", priority="urgent")
    plan = office.plan(TUESDAY)
    assert reasons(plan) == {"CLIMB": "no_team"}
    assert plan["cost"]["overtime"] == 2 * 5  # an hour over, at twice the one wage
    assert office.column("SELECT workers FROM routes WHERE team = 'T2'") == [["Stayer"]]
    assert routes(office.plan(WEDNESDAY)) == {"T2": ["CLIMB"]}


@pytest.mark.parametrize(
    "grounding",
    [
        "INSERT INTO absences (vehicle, first_day) VALUES ('V1', '2027-01-12')",
        "INSERT INTO absences (worker, first_day) VALUES ('W1', '2027-01-12')",
        "UPDATE teams SET workdays = '{MON,wed}' WHERE code = 'T1'",
        "UPDATE vehicles SET active = false WHERE code = 'V1'",
        "UPDATE workers SET active = false WHERE code = 'W1'",
    ],
)
def test_a_team_needs_its_workday_its_vehicle_and_a_worker(office, grounding):
    office.sql(grounding)
    assert [route["team"] for route in office.plan()["routes"]] == ["T2"]


@pytest.mark.parametrize(
    ("settings", "today", "next_working_day"),
    [
        ({}, FRIDAY, "2027-01-18"),
        ({"holidays": "IT"}, date(2027, 1, 5), "2027-01-07"),  # Epiphany
        ({"holidays": "IT"}, date(2027, 7, 14), "2027-07-15"),
        ({"holidays": "it-pa"}, date(2027, 7, 14), "2027-07-16"),  # Santa Rosalia, in Palermo alone
        ({"closed_days": "2027-01-12, 2027-01-13"}, MONDAY, "2027-01-14"),
    ],
)
def test_the_default_day_is_the_next_on_which_a_team_works(office, settings, today, next_working_day):
    office.set(**settings)
    office.at(today, "15:00")
    assert json.loads(office.run("plan", "--json", *QUICKLY).out)["date"] == next_working_day


def test_a_company_that_plans_at_dawn_means_today_until_its_first_shift(office):
    office.set(run_at="05:00")
    office.at(TUESDAY, "06:00")
    assert json.loads(office.run("plan", "--json", *QUICKLY).out)["date"] == str(TUESDAY)


def test_one_team_on_duty_makes_a_saturday_a_working_day(office):
    office.sql("UPDATE teams SET workdays = '{sat}' WHERE code = 'T2'")
    office.add_work("A")
    assert routes(office.plan(SATURDAY)) == {"T2": ["A"]}


def test_an_unknown_region_is_refused_with_the_known_ones(office):
    office.set(holidays="IT-XX")
    assert "PA" in office.run("plan", status=2).err
