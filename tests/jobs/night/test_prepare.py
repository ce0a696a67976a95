"""Recurrences move on in the database as days are planned."""

from datetime import date

import pytest
from sqlalchemy.exc import IntegrityError

from tests.office import TUESDAY, WEDNESDAY, assigned


def recur(office, every, next_due, **values):
    office.sql("UPDATE teams SET workdays = '{mon,tue,wed,thu,fri,sat,sun}'")
    office.add(
        "recurrences", code="R", site="NEAR", operation="CHECK", every=every, next_due=next_due, **values
    )


def due_dates(office):
    return [str(day) for day in office.column("SELECT due_date FROM interventions ORDER BY 1")]


def test_monthly_from_the_31st_includes_february_and_comes_back_to_the_31st(office):
    recur(office, "1 month", date(2027, 1, 31))
    for day in ("2027-01-30", "2027-02-27", "2027-03-30", "2027-04-29"):
        office.run("done", *assigned(office.plan(day)))
    assert due_dates(office) == ["2027-01-31", "2027-02-28", "2027-03-31", "2027-04-30"]


def test_planning_again_or_moving_the_date_back_repeats_no_occurrence(office):
    recur(office, "3 months", TUESDAY, minutes=25)
    office.plan()
    office.run("done", *assigned(office.plan()))
    office.sql("UPDATE recurrences SET next_due = :day", day=TUESDAY)
    office.plan(WEDNESDAY)
    assert office.sql("SELECT code, minutes FROM interventions") == [("R-2027-01-12", 25)]
    with pytest.raises(IntegrityError):
        office.add("occurrences", recurrence="R", due_date=TUESDAY)


def test_an_open_occurrence_blocks_the_next_and_those_passed_over_are_recorded(office):
    recur(office, "1 week", TUESDAY)
    office.plan()
    office.at("2027-01-25", "15:00")
    (notice,) = office.plan("2027-01-26")["notices"]
    assert "blocks the recurrence R" in notice["detail"]
    assert due_dates(office) == ["2027-01-12"]
    office.run("done", "R-2027-01-12")
    assert assigned(office.plan("2027-01-27")) == {"R-2027-01-26"}
    assert office.column("SELECT due_date::text FROM occurrences WHERE skipped") == ["2027-01-19"]
