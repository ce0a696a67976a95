"""A month of a company with more work than hours, run by the scheduler."""

import random
from datetime import timedelta

import pytest

from tests.office import MONDAY

pytestmark = pytest.mark.usefixtures("look_ahead_days")

STATES = """
    SELECT code,
           (status <> 'open')::int,
           (SELECT count(*) FROM current_assignments WHERE intervention = code AND outcome IS NULL),
           (SELECT count(*) FROM postponed_interventions WHERE intervention = code)
    FROM interventions
"""


def new_work(office, chance, night, count):
    for number in range(count):
        office.add_work(
            f"N{night}-{number}",
            chance.choice(["NEAR", "NEAR", "FAR"]),
            chance.choice(["CHECK", "CHECK", "CLIMB"]),
            minutes=chance.choice([60, 120, 180]),
            priority="urgent" if chance.random() < 0.15 else "routine",
        )


def report_the_day(office, chance, day):
    stops = office.column("SELECT intervention FROM current_assignments WHERE plan_date = :day", day=day)
    if missed := [code for code in sorted(stops) if chance.random() < 0.1 and code != "REMOTE"]:
        office.run("missed", *missed)
    if stops:
        office.run("done", "--date", day)
    return len(missed)


def test_no_intervention_is_lost_doubled_or_left_past_its_due_date(office, start_daemon, look_ahead_days):
    chance, due_date = random.Random(30), MONDAY + timedelta(19)
    office.set(max_postponements=30)
    office.add("sites", code="PEAK", latitude=37.2, longitude=13.9)
    office.add_work("REMOTE", "PEAK", postpone_cost=0.01, due_date=due_date)
    new_work(office, chance, "backlog", 15)
    daemon, times_missed, times_postponed = start_daemon(), 0, 0
    for night in range(30):
        today = MONDAY + timedelta(night)
        office.at(today, "19:00")
        times_missed += report_the_day(office, chance, today)
        new_work(office, chance, night, 5)
        office.at(today, "22:00")
        assert daemon.make_a_round() is None
        is_planned = (today + timedelta(1)).weekday() < 5
        for code, closed, held, postponed in office.sql(STATES):
            # On a weekend, new and missed work has met no plan yet.
            assert closed + held + postponed in ((1,) if is_planned else (0, 1)), (night, code)
            times_postponed += postponed

    assert times_missed > 5
    assert times_postponed > 100
    assert office.column("SELECT count(*) FROM plans") == [22]
    done_twice = (
        "SELECT intervention FROM current_assignments WHERE outcome = 'done' GROUP BY 1 HAVING count(*) > 1"
    )
    assert office.sql(done_twice) == []
    remote = office.sql("SELECT plan_date, outcome FROM current_assignments WHERE intervention = 'REMOTE'")
    ((day, outcome),) = remote
    assert (day <= due_date, outcome) == (True, "done")
    # Its date is a Saturday. Looking ahead may take it sooner, with a day to spare or with other work.
    assert look_ahead_days or day == due_date - timedelta(1)
