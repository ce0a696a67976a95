"""No edit of a recurrence loses a visit."""

from datetime import date, timedelta

import pytest

from tests.office import THURSDAY, TUESDAY, assigned

pytestmark = pytest.mark.usefixtures("look_ahead_days")

NEXT_THURSDAY = THURSDAY + timedelta(7)
VISITS = "SELECT code, due_date, status FROM interventions WHERE recurrence = 'R' ORDER BY due_date"


def raised_and_waiting(office, **columns):
    office.keep_only_t1()
    office.sql("UPDATE teams SET max_overtime_minutes = 0")
    office.add_work("FULL", minutes=450, appointment_date=TUESDAY)
    office.add("recurrences", code="R", site="FAR", operation="CHECK", **columns)
    assert assigned(office.plan()) == {"FULL"}


def edit(office, column, value):
    (file := office.folder / "recurrences.csv").write_text(f"code,{column}\nR,{value}")
    office.run("import", file)


def test_a_pause_loses_no_visit_and_a_cancellation_by_hand_stays(office):
    due = date(2027, 2, 10)
    raised_and_waiting(office, every="1 year", next_due=due)
    for active, status in (("false", "cancelled"), ("true", "open")):
        edit(office, "active", active)
        assert office.sql(VISITS) == [(f"R-{due}", due, status)]
    office.sql("UPDATE interventions SET status = 'cancelled' WHERE recurrence = 'R'")
    for active in ("false", "true"):
        edit(office, "active", active)
    assert office.sql(VISITS) == [(f"R-{due}", due, "cancelled")]


def test_a_series_that_is_moved_earlier_meets_its_old_date_again(office):
    raised_and_waiting(office, every="1 week", next_due=NEXT_THURSDAY, lead_days=10)
    edit(office, "next_due", THURSDAY)
    for days in (0, 1, 2, 3, 6, 7, 8, 9):
        office.at(TUESDAY + timedelta(days), "18:00")
        office.run("done", "--date", "today")
        office.run("plan", "--moves", 400)
    assert office.sql(VISITS)[:2] == [
        (f"R-{NEXT_THURSDAY}", THURSDAY, "done"),
        (f"R-2-{NEXT_THURSDAY}", NEXT_THURSDAY, "done"),
    ]


def test_a_move_can_be_taken_back(office):
    raised_and_waiting(office, every="1 week", next_due=NEXT_THURSDAY, lead_days=10)
    for due in (NEXT_THURSDAY + timedelta(4), NEXT_THURSDAY):
        edit(office, "next_due", due)
        assert office.sql(VISITS) == [(f"R-{NEXT_THURSDAY}", due, "open")]
