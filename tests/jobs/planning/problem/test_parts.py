"""The sizes of parts. A day at NEAR holds 450 minutes. Its trip costs 10, as 15 minutes of overtime do."""

from datetime import time, timedelta

import pytest

from tests.office import FRIDAY, THURSDAY, TUESDAY, WEDNESDAY, reasons, times

pytestmark = pytest.mark.usefixtures("look_ahead_days")


@pytest.fixture
def company(company, look_ahead_days):
    company.set(look_ahead_days=look_ahead_days)
    company.keep_only_t1()
    return company


def parts_lived(company, code="LONG"):
    """Returns the minutes of its part on each day from Tuesday to Friday."""
    found = []
    for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY):
        company.live(day)
        found.append(
            sum(stop.work_minutes for stop in company.standing.assignments if stop.intervention == code)
        )
    return found


@pytest.mark.parametrize(
    ("minutes", "due", "overtime", "expected"),
    [
        (901, WEDNESDAY, 120, [450, 451, 0, 0]),
        (1100, WEDNESDAY, 120, [550, 550, 0, 0]),
        (1141, WEDNESDAY, 120, [450, 450, 241, 0]),  # No overtime saves this date.
        (915, None, 120, [455, 460, 0, 0]),
        (916, None, 120, [450, 450, 16, 0]),
        (1100, THURSDAY, 120, [450, 450, 200, 0]),
        (901, WEDNESDAY, 0, [450, 450, 1, 0]),
    ],
)
def test_overtime_is_taken_only_where_it_saves_a_date_or_a_dearer_trip(
    company, minutes, due, overtime, expected
):
    company.change("teams", max_overtime_minutes=overtime)
    company.add_work("LONG", minutes=minutes, splittable=True, due_date=due)
    assert parts_lived(company) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(950, [450, 60, 440, 0]), (890, [450, 0, 440, 0])])
def test_beside_an_appointment_a_part_takes_the_least_overtime_that_ends_it_sooner(
    company, minutes, expected
):
    company.add_work("LONG", minutes=minutes, splittable=True)
    company.add_work("BOOKED", minutes=430, appointment_date=WEDNESDAY)
    assert parts_lived(company) == expected


def test_a_short_day_to_come_is_made_up_for_in_time(company):
    company.add("shifts", team="T1", day="wed", regular_minutes=240, max_overtime_minutes=0)
    company.add_work("LONG", minutes=760, splittable=True, due_date=WEDNESDAY)
    assert parts_lived(company) == [550, 210, 0, 0]


@pytest.mark.parametrize(("regular", "expected"), [(240, 210), (60, 30), (35, 5)])
def test_urgent_work_begins_today_however_short_the_day(company, regular, expected):
    company.add("shifts", team="T1", day="tue", regular_minutes=regular, max_overtime_minutes=0)
    company.add_work("LONG", minutes=300, splittable=True, priority="urgent")
    assert parts_lived(company) == [expected, 300 - expected, 0, 0]


def test_urgent_work_that_comes_late_in_the_day_begins_too_and_keeps_its_part(company):
    company.change("teams", max_overtime_minutes=0)
    company.plan()
    company.at(TUESDAY, "14:00")
    company.add_work("LONG", minutes=300, splittable=True, priority="urgent")
    assert [times(company.plan()) for _ in range(2)] == [{"LONG": ("14:15", "15:45")}] * 2


def test_routine_work_waits_for_a_day_that_holds_all_of_it(company):
    company.add("shifts", team="T1", day="tue", regular_minutes=240, max_overtime_minutes=0)
    company.add_work("LONG", minutes=300, splittable=True, due_date=WEDNESDAY)
    assert parts_lived(company) == [0, 300, 0, 0]


@pytest.mark.parametrize(
    "lunch", [{"break_start": time(12)}, {"break_start": time(11), "break_latest_start": time(14)}]
)
def test_work_goes_on_after_the_sites_lunch_closure(company, lunch):
    company.change("teams", **lunch, break_minutes=60)
    company.change("sites", "NEAR", opening_hours="Mo-Fr 08:00-12:00,13:00-17:30")
    company.add_work("LONG", minutes=300, splittable=True, due_date=TUESDAY)
    plan = company.plan()
    closure = [[f"{TUESDAY}T{hour}:00:00+00:00" for hour in (11, 12)]]
    assert (times(plan), company.standing.assignments[0].closures) == ({"LONG": ("08:15", "14:15")}, closure)


def test_work_with_no_room_for_any_part_gets_its_real_reason(company):
    company.add_work("LONG", minutes=1000, splittable=True, window_start=time(19), window_end=time(20))
    assert reasons(company.plan()) == {"LONG": "window"}


def test_long_work_that_cannot_begin_today_is_not_at_risk_while_its_days_will_do(company):
    company.add_work("BOOKED", minutes=450, appointment_date=TUESDAY)
    company.add_work("LONG", minutes=1350, splittable=True, due_date=FRIDAY + timedelta(3))
    assert company.plan()["at_risk"] == []
    assert parts_lived(company) == [0, 450, 450, 450]


def test_no_split_is_advised_for_work_that_a_longer_day_will_hold(company):
    company.set(look_ahead_days=0)
    company.add("shifts", team="T1", day="tue", regular_minutes=120, max_overtime_minutes=0)
    company.add_work("A", minutes=450)
    company.plan()
    (left,) = company.standing.postponements
    assert (left.sentence, left.facts["day"], left.is_lasting) == (
        "longer_than_a_day fits_later",
        str(WEDNESDAY),
        False,
    )


def test_long_work_that_must_wait_for_other_work_is_at_risk_if_too_few_days_are_left(company):
    company.set(look_ahead_days=5)
    company.add_work("FIRST", status="done", done_on=TUESDAY - timedelta(1))
    company.add_work("LONG", minutes=1300, splittable=True, after="FIRST", wait_days=2, due_date=FRIDAY)
    assert company.plan()["at_risk"] == ["LONG"]


@pytest.mark.parametrize(
    ("dates", "sentence"),
    [
        ({"earliest_date": THURSDAY, "due_date": THURSDAY}, "too few working days"),
        ({"appointment_date": THURSDAY}, "no route"),
    ],
)
def test_long_work_that_is_at_risk_on_a_later_day_is_not_told_to_split(company, dates, sentence):
    company.set(look_ahead_days=5)
    company.add_work("LEAK", minutes=570, priority="urgent", appointment_date=THURSDAY)
    company.add_work("LONG", minutes=1300, splittable=True, **dates)
    company.plan()
    (notice,) = company.standing.at_risk
    assert (notice.intervention, sentence in notice.detail) == ("LONG", True)
