"""The look-ahead through the commands and PostgreSQL."""

import json
from datetime import date

import pytest

from jobs.revising.read import read_day
from tests.office import FRIDAY, MONDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned

IN_A_MONTH = date(2027, 2, 12)
OUTLOOK = "SELECT intervention, expected_date, team, at_risk FROM outlook ORDER BY 1"


@pytest.fixture
def office(office):
    office.set(look_ahead_days=5)
    office.add_work("TODAY", due_date=TUESDAY)
    office.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    office.add_work("SLACK", "FAR", due_date=IN_A_MONTH)
    return office


def test_only_the_nights_own_day_is_committed(office):
    office.add(
        "recurrences", code="R", site="FAR", operation="CHECK", every="1 week", next_due=FRIDAY, lead_days=0
    )
    plan = office.plan()
    assert office.sql("SELECT plan_date, intervention FROM current_assignments") == [(TUESDAY, "TODAY")]
    assert office.sql(OUTLOOK) == [
        ("BOOKED", THURSDAY, "T1", False),
        ("SLACK", THURSDAY, "T1", False),
        ("TODAY", TUESDAY, "T1", False),
    ]
    assert office.sql("SELECT intervention, expected_date, times_postponed FROM postponed_interventions") == [
        ("SLACK", THURSDAY, 0)
    ]
    assert office.column("SELECT count(*) FROM interventions") == [3]
    assert [path.name for path in office.sheets.iterdir() if not path.name.startswith(".")] == [str(TUESDAY)]
    assert json.loads(office.run("outlook", "--json").out) == {
        "date": str(TUESDAY),
        "outlook": plan["outlook"],
        "at_risk": [],
    }
    assert "No date is at risk" in office.run("outlook").out
    report = office.page(TUESDAY, "report.html")
    assert all(text in report for text in ("Nothing needs a decision", "Waiting by choice", "4 of 16 hours"))


def test_each_night_replaces_the_outlook_and_withdrawing_brings_the_last_one_back(office):
    office.plan()
    before = office.sql(OUTLOOK)
    office.sql("UPDATE interventions SET appointment_date = :day WHERE code = 'BOOKED'", day=FRIDAY)
    office.plan(WEDNESDAY)
    assert office.sql(OUTLOOK) == [("BOOKED", FRIDAY, "T1", False), ("SLACK", FRIDAY, "T1", False)]
    office.run("withdraw", "--date", WEDNESDAY)
    assert office.sql(OUTLOOK) == before


def test_work_at_risk_is_announced_once_and_stays_in_the_status(office):
    office.add_work("DIVE", operation="DIVE", earliest_date=THURSDAY, due_date=FRIDAY)
    assert office.plan()["at_risk"] == ["DIVE"]
    office.at(TUESDAY, "22:00")
    office.add_work("DEEP", operation="DIVE", earliest_date=THURSDAY, due_date=FRIDAY)
    assert sorted(office.plan(WEDNESDAY)["at_risk"]) == ["DEEP", "DIVE"]
    alerts = office.column("SELECT body FROM alerts WHERE subject LIKE 'work_at_risk%' ORDER BY raised_at")
    assert [("DIVE " in body, "DEEP " in body, "skill diving" in body) for body in alerts] == [
        (True, False, True),
        (False, True, True),
    ]
    assert "Work at risk" in office.run("status").out
    assert "Work that will miss its date" in office.page(WEDNESDAY, "report.html")


def test_a_failure_of_the_look_ahead_costs_no_night(office, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("jobs.planning.look_ahead.outlook._later_days", fail)
    plan = office.plan()
    assert ("TODAY" in assigned(plan), plan["outlook"]) == (True, [])
    (body,) = office.column("SELECT body FROM alerts")
    assert "Looking ahead failed" in body


def test_the_flag_wins_over_the_setting_and_leaves_no_sheet_out_of_date(office):
    assert office.plan(TUESDAY, "--look-ahead", "0")["outlook"] == []
    assert "did not look ahead" in office.run("outlook").out
    assert len(office.plan(TUESDAY, "--look-ahead", "2")["outlook"]) == 2
    office.at(MONDAY, "23:00")
    assert "out of date" not in office.run("status").out


def test_a_move_by_hand_takes_the_work_out_of_its_later_day(office):
    office.plan()
    after = json.loads(office.run("move", "SLACK", "--team", "T2", "--json").out)
    assert [day["stops"] for day in after["outlook"]] == [0, 1, 0, 0, 0]
    assert ("SLACK", TUESDAY, "T2", False) in office.sql(OUTLOOK)
    assert "SLACK" in assigned(office.plan())


def test_work_is_known_on_the_day_that_it_is_stored_and_an_import_keeps_that(office):
    assert office.column("SELECT DISTINCT known_on = current_date FROM interventions") == [True]
    office.sql("UPDATE interventions SET known_on = '2026-05-01'")
    file = office.folder / "interventions.csv"
    file.write_text("code,site,operation,known_on\nSLACK,FAR,CHECK,\n")
    office.run("import", file)
    assert office.column("SELECT DISTINCT known_on FROM interventions") == [date(2026, 5, 1)]


def test_a_night_knows_how_often_stops_are_missed(office):
    office.plan()
    office.at(TUESDAY, "18:00")
    office.run("missed", "TODAY")
    shares = [read_day(office.opened, day).snapshot.missed_share for day in (WEDNESDAY, IN_A_MONTH)]
    assert shares == [1 / 50, 0]
