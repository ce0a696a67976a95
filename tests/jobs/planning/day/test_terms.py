"""Each job's terms on a Tuesday, when the horizon runs to the next Tuesday."""

from dataclasses import replace
from datetime import timedelta

import pytest

from jobs.planning.day.terms import DueTo, Pace, terms_of
from jobs.planning.day.work import AppointmentPassed, BadData, Cut, TakenOff, WaitsFor
from models.values.snapshot import History, WorkDone
from solver import Importance, Rank
from tests.office import FRIDAY, MONDAY, THURSDAY, TUESDAY, WEDNESDAY

NEXT_TUESDAY, NEXT_WEDNESDAY = TUESDAY + timedelta(7), WEDNESDAY + timedelta(7)


def terms(company, facts=None, **columns):
    company.set(look_ahead_days=5)
    company.add_work("J", **columns)
    day = company.day()
    return terms_of(day, replace(day.work_of(company.snapshot.interventions[-1]), **facts or {}))


@pytest.mark.parametrize(
    ("columns", "first", "last", "pace", "rank"),
    [
        ({}, TUESDAY, None, Pace.SPARE_HOURS, Rank.NONE),
        ({"earliest_date": THURSDAY}, THURSDAY, None, Pace.SPARE_HOURS, Rank.NONE),
        ({"due_date": MONDAY}, TUESDAY, MONDAY, Pace.LATE, Rank.DATED),
        ({"due_date": TUESDAY}, TUESDAY, TUESDAY, Pace.BY_ITS_DATE, Rank.DATED),
        ({"due_date": NEXT_TUESDAY}, TUESDAY, NEXT_TUESDAY, Pace.BY_ITS_DATE, Rank.NONE),
        ({"due_date": NEXT_WEDNESDAY}, TUESDAY, NEXT_WEDNESDAY, Pace.LATER_TOO, Rank.NONE),
        ({"appointment_date": TUESDAY, "due_date": FRIDAY}, TUESDAY, TUESDAY, Pace.AT_ONCE, Rank.PROMISED),
        ({"appointment_date": FRIDAY}, FRIDAY, FRIDAY, Pace.AT_ONCE, Rank.NONE),
        ({"priority": "urgent"}, TUESDAY, None, Pace.AT_ONCE, Rank.URGENT),
        ({"priority": "urgent", "due_date": TUESDAY}, TUESDAY, TUESDAY, Pace.AT_ONCE, Rank.URGENT_AND_DUE),
    ],
)
def test_its_days_and_rank_follow_from_its_row(company, columns, first, last, pace, rank):
    found = terms(company, **columns)
    assert (found.first_day, found.last_day, found.pace, found.importance.rank) == (first, last, pace, rank)


@pytest.mark.parametrize(
    ("columns", "due_to", "ages"),
    [
        ({}, DueTo.AGE, True),
        ({"due_date": FRIDAY}, None, False),
        ({"due_date": FRIDAY, "postpone_cost": 1}, DueTo.AGE, True),
        ({"after": "FIRST"}, None, False),
    ],
)
def test_old_work_is_due_unless_its_waiting_is_free(company, columns, due_to, ages):
    company.add_work("FIRST")
    found = terms(company, {"history": History(times_postponed=5)}, **columns)
    assert (found.due_to, found.ages) == (due_to, ages)


def test_a_job_placed_by_hand_ranks_with_appointments_and_is_none(company):
    found = terms(company, {"placed_with": "T2"}, due_date=FRIDAY)
    assert (found.due_to, found.team, found.last_day) == (DueTo.BY_HAND, "T2", FRIDAY)
    assert found.importance == Importance(Rank.PROMISED, 1)


def test_begun_work_outweighs_its_rank_and_keeps_its_history(company):
    facts = {"progress": WorkDone(400, 1, "T1"), "cut": Cut(3600, (), None), "history": History(2, 2)}
    found = terms(company, facts, minutes=1000, splittable=True)
    assert (found.due_to, found.importance) == (DueTo.BEGUN, Importance(Rank.DATED, 1003))


@pytest.mark.parametrize(("end", "due_to"), [(FRIDAY, None), (NEXT_TUESDAY, DueTo.DATE)])
def test_long_work_is_due_when_a_later_start_would_end_too_late(company, end, due_to):
    found = terms(company, {"cut": Cut(27_000, (), end)}, minutes=1350, splittable=True, due_date=FRIDAY)
    assert found.due_to == due_to


@pytest.mark.parametrize(
    ("columns", "obstacle", "first"),
    [
        ({"operation": "ENDLESS"}, BadData.NO_LENGTH, None),
        ({"appointment_date": MONDAY}, AppointmentPassed(MONDAY), None),
        ({"after": "OPEN"}, WaitsFor("OPEN"), None),
        ({"after": "GONE"}, WaitsFor("GONE", is_cancelled=True), None),
        ({"after": "DONE", "wait_days": 2}, WaitsFor("DONE", until=THURSDAY), THURSDAY),
    ],
)
def test_an_obstacle_is_a_fact_and_may_have_an_end(company, columns, obstacle, first):
    company.add("operations", code="ENDLESS")
    company.add_work("OPEN")
    company.add_work("GONE", status="cancelled")
    company.add_work("DONE", status="done", done_on=MONDAY)
    found = terms(company, **columns)
    assert (found.obstacle, found.first_day) == (obstacle, first)


def test_work_that_is_taken_off_is_free_from_the_next_day(company):
    found = terms(company, {"is_taken_off": True})
    assert (isinstance(found.obstacle, TakenOff), found.first_day) == (True, WEDNESDAY)
