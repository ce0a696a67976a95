from datetime import date, timedelta

import pytest

from jobs.planning.recurrences import advances, with_occurrences
from tests.office import TUESDAY


def recur(company, every, next_due, **values):
    company.add(
        "recurrences", code="R", site="NEAR", operation="CHECK", every=every, next_due=next_due, **values
    )


def raised(company):
    return [each.code for each in with_occurrences(company.snapshot, TUESDAY).interventions]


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
    (step,) = advances(company.snapshot, TUESDAY, dealt_with={})
    assert step.skipped == [date(2026, 10, 31), date(2026, 11, 30)]
    assert (step.intervention.due_date, step.next_due) == (date(2026, 12, 31), date(2027, 1, 31))
