"""Work waits only while the teams, hours and days that can take it will do. Only T2 has `height`."""

import os
import random
from dataclasses import replace
from datetime import date, time, timedelta

import pytest

import solver
from jobs.planning.planner import make_plan
from jobs.planning.simulation.replay import Replay, replayed
from jobs.revising.search import with_legs
from tests.jobs.planning.company import Company
from tests.office import TUESDAY, assigned

# Tuesday and these have 14 working days, of which the last 8 lie beyond the outlook.
IN_THREE_WEEKS = date(2027, 1, 29)


@pytest.fixture
def company(company):
    company.set(look_ahead_days=5)
    return company


def add_full_days(company, count, operation="CLIMB", **columns):
    for number in range(count):
        company.add_work(
            f"J{number}", operation=operation, minutes=400, **{"due_date": IN_THREE_WEEKS} | columns
        )


def lived(company, days_ahead, last_day):
    settings = company.settings.model_copy(update={"look_ahead_days": days_ahead})
    replay = Replay("made up", replace(company.snapshot), settings, TUESDAY, last_day)
    return replayed(replay, lambda day: make_plan(*with_legs(day), solver.Options(moves=2000, threads=1)))


def test_work_waits_while_later_days_have_room(company):
    add_full_days(company, 2)
    plan = company.plan()
    assert (assigned(plan), plan["at_risk"]) == (set(), [])


def test_a_scarce_skill_is_used_in_time(company):
    add_full_days(company, 14)
    assert (company.plan()["at_risk"], lived(company, 5, IN_THREE_WEEKS).late) == ([], 0)


@pytest.mark.parametrize("earliest", [None, date(2027, 1, 25)])
def test_what_cannot_be_done_in_time_is_at_risk_now(company, earliest):
    add_full_days(company, 7 if earliest else 16, earliest_date=earliest)
    assert len(company.plan(moves=2000)["at_risk"]) == 2
    assert all("too few hours" in notice.detail for notice in company.standing.at_risk)


def test_work_is_done_before_leave_that_is_known_weeks_ahead(company):
    company.add("absences", worker="W2", first_day=date(2027, 1, 18), last_day=IN_THREE_WEEKS - timedelta(1))
    add_full_days(company, 5)
    assert lived(company, 5, IN_THREE_WEEKS).summary["done"] == 5


@pytest.mark.parametrize(
    ("hours", "minutes", "count"), [("Tu 08:00-17:00", 400, 3), ("Mo-Fr 08:00-10:00", 90, 14)]
)
def test_a_site_that_is_seldom_open_gets_each_of_its_days(company, hours, minutes, count):
    company.keep_only_t1()
    company.change("sites", "NEAR", opening_hours=hours)
    for number in range(count):
        company.add_work(f"J{number}", minutes=minutes, due_date=IN_THREE_WEEKS)
    assert lived(company, 5, IN_THREE_WEEKS).summary["done"] == count


def test_later_appointments_and_occurrences_take_their_room(company):
    company.add(
        "recurrences",
        code="R",
        site="NEAR",
        operation="CLIMB",
        minutes=400,
        every="mon,thu",
        next_due=date(2027, 1, 21),
    )
    for day in (20, 22, 26, 27, 29):
        company.add_work(f"BOOKED{day}", operation="CLIMB", minutes=400, appointment_date=date(2027, 1, day))
    add_full_days(company, 7)
    assert len(company.plan(moves=2000)["at_risk"]) == 1


def test_long_jobs_that_share_a_team_are_at_risk_if_its_days_will_not_do(company):
    company.change("teams", max_overtime_minutes=0)
    add_full_days(company, 2, splittable=True)
    company.change("interventions", minutes=7 * 450)
    assert company.plan()["at_risk"] == []
    company.change("interventions", minutes=7 * 450 + 60)
    assert len(company.plan(afresh=True)["at_risk"]) == 1


def test_work_that_dated_work_comes_after_does_not_wait_to_save_a_trip(company):
    company.add_work("BOOKED", "FAR", appointment_date=TUESDAY + timedelta(2))
    company.add_work("FIRST", "FAR")
    company.add_work("SECOND", "FAR", after="FIRST", due_date=IN_THREE_WEEKS)
    assert assigned(company.plan()) == {"FIRST"}


def scarce_company(seed):
    """Returns a company whose rare skills, opening days and leave give little room for its work."""
    chance, company = random.Random(seed), Company()
    company.change("teams", max_overtime_minutes=chance.choice([0, 0, 60]))
    if chance.random() < 0.5:
        company.change("teams", break_start=time(12), break_minutes=45)
    hours = [
        None,
        None,
        "Tu 08:00-17:00",
        "Mo,Th 08:00-18:00",
        "Mo-Fr 08:00-12:30",
        "Mo-Fr 08:00-12:00,13:00-18:00",
    ]
    sites = ["NEAR", "FAR"]
    for number in range(4):
        place = {"latitude": 38 + chance.uniform(-0.2, 0.2), "longitude": 13 + chance.uniform(-0.2, 0.2)}
        company.add("sites", code=f"S{number}", **place, opening_hours=chance.choice(hours))
        sites.append(f"S{number}")
    for worker in ("W1", "W2"):
        first = TUESDAY + timedelta(chance.randrange(3, 20))
        if chance.random() < 0.7:
            company.add(
                "absences", worker=worker, first_day=first, last_day=first + timedelta(chance.randrange(10))
            )
    dues = [TUESDAY + timedelta(chance.randrange(13, 25)) for _ in range(chance.randint(1, 2))]
    for number in range(chance.randint(15, 30)):
        site, operation = chance.choice(sites), chance.choice(["CLIMB", "CLIMB", "CHECK"])
        company.add_work(
            f"J{number}",
            site,
            operation,
            minutes=chance.choice([60, 120, 200, 200, 330]),
            due_date=chance.choice(dues),
        )
    return company


@pytest.mark.parametrize("seed", range(int(os.environ.get("CREWROUTE_TEST_COMPANIES", 8))))
def test_looking_ahead_is_never_later_than_one_day_at_a_time(seed):
    alone, ahead = (lived(scarce_company(seed), days, TUESDAY + timedelta(25)) for days in (0, 5))
    assert ahead.late <= alone.late
    assert ahead.days[0].at_risk or not ahead.late


@pytest.mark.parametrize(("operation", "goes"), [("CLIMB", True), ("CHECK", False)])
def test_a_lone_able_team_keeps_more_hours_free_for_work_to_come(company, operation, goes):
    """Five jobs need 30% of T2's hours. Any of three teams could do the other kind."""
    company.add("teams", code="T3", start_site="DEPOT")
    company.add("workers", code="W3", team="T3", hourly_wage=20)
    company.add("vehicles", code="V3", team="T3", fuel="diesel", consumption_per_100km=10, wear_per_km=0.3)
    add_full_days(company, 5, operation)
    assert bool(assigned(company.plan())) == goes
