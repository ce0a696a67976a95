from datetime import date, timedelta
from itertools import islice

import pytest

from jobs.planning.recurrences.dates import dates_from
from jobs.planning.recurrences.occurrences import recurrence_updates, with_recurrence_updates
from tests.office import TUESDAY


def recur(company, every, next_due, **values):
    company.add(
        "recurrences", code="R", site="NEAR", operation="CHECK", every=every, next_due=next_due, **values
    )


def raised(company):
    return [each.code for each in with_recurrence_updates(company.day()).snapshot.interventions]


@pytest.mark.parametrize(
    ("lead_days", "days_ahead", "is_raised"),
    [(None, 9, True), (None, 10, False), (0, 0, True), (0, 1, False)],
)
def test_an_occurrence_is_raised_within_its_lead_days(company, lead_days, days_ahead, is_raised):
    recur(company, "90 days", due := TUESDAY + timedelta(days_ahead), lead_days=lead_days)
    assert raised(company) == ([f"R-{due}"] if is_raised else [])


def test_a_retired_recurrence_raises_nothing(company):
    recur(company, "1 week", TUESDAY, active=False)
    assert raised(company) == []


def test_dates_that_have_passed_are_skipped_but_for_the_last(company):
    recur(company, "1 month", date(2026, 10, 31))
    (step,) = recurrence_updates(company.day())
    assert step.skipped == [date(2026, 10, 31), date(2026, 11, 30)]
    assert (step.raised.due_date, step.dates["next_due"]) == (date(2026, 12, 31), date(2027, 1, 31))


@pytest.mark.parametrize(
    ("every", "dates"),
    [
        ("weekday", "01-14 01-15 01-18"),
        ("mon,thu", "01-14 01-18 01-21"),
        ("first monday", "02-01 03-01 04-05"),
        ("last friday", "01-29 02-26 03-26"),
        ("1 month", "01-31 02-28 03-31"),
    ],
)
def test_the_dates_of_a_series(every, dates):
    found = islice(dates_from(date(2027, 1, 14), date(2020, 1, 31), every), 3)
    assert [f"{each:%m-%d}" for each in found] == dates.split()
