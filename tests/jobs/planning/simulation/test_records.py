"""A company in memory lives several days, as it would in the database."""

import random
from datetime import timedelta

import pytest

from jobs.planning.simulation.records import for_the_next_day
from jobs.revising.read import read_day
from tests.office import FRIDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons, routes

pytestmark = pytest.mark.usefixtures("look_ahead_days")
NEXT_MONDAY = FRIDAY + timedelta(3)


def test_long_work_goes_on_each_day_and_what_follows_it_waits(company):
    """A regular day holds 450 minutes at NEAR. Wednesday's part is missed, so it takes four days."""
    company.add_work("LONG", minutes=1200, splittable=True, team="T1")
    company.add_work("TEST", after="LONG")
    plans = [
        company.live(day, missed=["LONG"] if day == WEDNESDAY else ())
        for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY)
    ]
    parts = [(stop["part"], stop["minutes_left"]) for plan in plans for stop in plan["routes"][0]["stops"]]
    assert parts == [(1, 750), (2, 300), (2, 300), (3, 0)]
    assert [reasons(plan) for plan in plans] == [{"TEST": "waits_for_other"}] * 4
    assert assigned(company.live(NEXT_MONDAY)) == {"TEST"}


def test_work_that_does_not_pay_ages_until_it_is_due(company):
    company.set(max_postponements=2)
    company.add_work("CHEAP", "FAR", postpone_cost=1)
    company.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    assert [assigned(company.live(day)) for day in (TUESDAY, WEDNESDAY, THURSDAY)] == [
        set(),
        set(),
        {"CHEAP", "BOOKED"},
    ]
    assert company.snapshot.history["CHEAP"].times_postponed == 2


def test_a_round_comes_on_each_of_its_days_once(company):
    company.add("recurrences", code="R", site="NEAR", operation="CHECK", every="tue,thu", next_due=TUESDAY)
    plans = [assigned(company.live(day)) for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY)]
    assert plans == [{f"R-{TUESDAY}"}, set(), {f"R-{THURSDAY}"}, set()]


def test_work_with_no_report_stays_with_its_day(company):
    company.add_work("A")
    assert (assigned(company.plan(TUESDAY)), assigned(company.plan(WEDNESDAY))) == ({"A"}, set())
    company.report("missed", "A")
    assert assigned(company.plan(THURSDAY)) == {"A"}


def records_in(snapshot):
    still_open = {row.code for row in snapshot.interventions if row.status == "open"}
    kinds = (snapshot.history, snapshot.progress, snapshot.holds)
    return still_open, [{code: kind[code] for code in kind if code in still_open} for kind in kinds]


def test_memory_and_the_database_agree_for_a_week(company, office):
    chance, count = random.Random(4), 0
    met = []
    for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, NEXT_MONDAY):
        for _ in range(5):
            values = {
                "minutes": chance.choice([60, 200, 900]),
                "splittable": True,
                "due_date": chance.choice([None, day + timedelta(2)]),
                "after": f"J{count - 1}" if count % 4 == 3 else None,
            }
            site = chance.choice(["NEAR", "FAR"])
            company.add_work(f"J{count}", site, **values)
            office.add_work(f"J{count}", site, **values)
            count += 1
        office.at(day - timedelta(1), "22:00")
        assert routes(office.plan(day)) == routes(company.live(day))
        office.at(day, "21:00")
        office.run("done", "--date", day)
        stored = read_day(office.opened, day + timedelta(1)).snapshot
        assert records_in(stored) == records_in(for_the_next_day(company.snapshot))
        met.append((bool(stored.history), bool(stored.progress)))
    assert (True, True) in met
