"""`move` takes work from a later day's plan."""

import json

import pytest

from jobs.runtime.errors import JobError
from models.queries.plans import store_plan
from tests.office import TUESDAY, WEDNESDAY

pytestmark = pytest.mark.usefixtures("look_ahead_days")


@pytest.fixture
def two_days(office):
    office.add_work("TODAY", appointment_date=TUESDAY)
    office.plan()
    office.at(TUESDAY, "10:00")
    office.add_work("LATER", "FAR", priority="urgent")
    office.plan(WEDNESDAY)
    return office


STOPS = "SELECT plan_date, team, intervention FROM current_assignments"


def test_work_is_pulled_from_tomorrows_plan_into_today(two_days):
    before = two_days.sql(STOPS)
    command = "move", "LATER", "--team", "T2", "--date", "today"
    assert "LATER would be on no sheet" in two_days.run(*command, "--dry-run").out
    assert two_days.sql(STOPS) == before
    moved = json.loads(two_days.run(*command, "--json").out)
    assert (moved["move"]["team"], moved["taken_from"]["date"], moved["taken_from"]["postponed"]) == (
        "T2",
        str(WEDNESDAY),
        [],
    )
    assert two_days.sql(STOPS) == [(TUESDAY, "T1", "TODAY"), (TUESDAY, "T2", "LATER")]
    assert "No longer yours: LATER" in two_days.page(WEDNESDAY, "team-T1.html")
    assert two_days.column("SELECT announced_at IS NOT NULL FROM plans WHERE is_current") == [True, True]


def test_a_pull_that_breaks_a_rule_changes_neither_day(two_days):
    two_days.at(TUESDAY, "17:00")
    two_days.run("move", "LATER", "--team", "T2", "--date", "today", status=2)
    assert two_days.column("SELECT revision FROM plans") == [1, 1]


def test_a_pull_is_stored_for_both_days_or_for_neither(two_days, monkeypatch):
    def fail_on_today(connection, made):
        store_plan(connection, made)
        if made.plan.plan_date == TUESDAY:
            raise JobError("The disk is full.")

    monkeypatch.setattr("jobs.revising.store.store_plan", fail_on_today)
    two_days.run("move", "LATER", "--team", "T2", "--date", "today", status=1)
    assert two_days.column("SELECT revision FROM plans") == [1, 1]


def test_long_work_that_is_pulled_forward_goes_on_tomorrow(two_days):
    two_days.sql("UPDATE interventions SET (minutes, splittable) = (900, true) WHERE code = 'LATER'")
    two_days.plan(WEDNESDAY)
    two_days.at(TUESDAY, "07:00")
    two_days.run("move", "TODAY", "--off")
    two_days.run("move", "LATER", "--team", "T1", "--date", "today")
    assert two_days.sql("SELECT plan_date, part, minutes_left FROM current_assignments") == [
        (TUESDAY, 1, 540),
        (WEDNESDAY, 2, 180),
    ]
