"""Recurrences move on in the database as days are planned."""

from datetime import date, time, timedelta

import pytest
from sqlalchemy.exc import IntegrityError

from tests.office import MONDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons, routes, times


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


def notices(plan, kind):
    return [each["detail"] for each in plan["notices"] if each["kind"] == kind]


def test_an_open_occurrence_blocks_the_next_and_dates_that_pass_are_announced(office, inbox):
    recur(office, "1 week", TUESDAY)
    office.sql("UPDATE recurrences SET operation = 'DIVE'")
    office.plan()
    office.at("2027-01-25", "15:00")
    assert notices(office.plan("2027-01-26"), "skipped") == ["The recurrence R gets no visit for 2027-01-19."]
    assert "no visit for 2027-01-19" in inbox.text
    assert "no visit for 2027-01-19" in office.page("2027-01-26", "report.html")
    office.sql("UPDATE recurrences SET operation = 'CHECK'")
    plan = office.plan("2027-01-27")
    assert (notices(plan, "skipped"), notices(plan, "late")) == (
        [],
        ["R-2027-01-12 was due on 2027-01-12, and is done late."],
    )


def recurrences_and_work(office):
    tables = (
        "SELECT code, next_due FROM recurrences",
        "SELECT * FROM occurrences",
        "SELECT code FROM interventions",
    )
    return [office.sql(each) for each in tables]


def test_a_plan_for_the_wrong_year_skips_nothing_and_withdrawing_undoes_it(office):
    recur(office, "1 week", TUESDAY)
    before = recurrences_and_work(office)
    assert assigned(office.plan("2027-12-01")) == {"R-2027-11-30"}
    office.run("withdraw", "--date", "2027-12-01")
    assert recurrences_and_work(office) == before
    office.plan("2027-12-01")
    assert assigned(office.plan()) == {"R-2027-01-12"}


def test_withdrawing_keeps_an_occurrence_that_somebody_has_edited(office):
    recur(office, "1 week", TUESDAY)
    office.plan()
    office.sql("UPDATE interventions SET notes = 'Bring the key'")
    office.run("withdraw", "--date", TUESDAY)
    assert office.column("SELECT notes FROM interventions") == ["Bring the key"]


@pytest.mark.parametrize("policy", ["hold", "done"])
def test_a_daily_round_is_planned_every_day_with_no_report_at_all(office, policy):
    office.set(unreported=policy)
    recur(office, "1 day", TUESDAY)
    for day in (TUESDAY + timedelta(ahead) for ahead in range(4)):
        office.at(day - timedelta(1), "22:00")
        assert assigned(office.plan(day)) == {f"R-{day}"}


def test_a_late_miss_outdates_the_sheet_that_relied_on_it_and_one_visit_is_made(office):
    recur(office, "1 day", TUESDAY)
    office.plan()
    office.at(TUESDAY, "22:00")
    office.plan(WEDNESDAY)
    office.run("missed", "R-2027-01-12")
    assert "now has to wait for R-2027-01-12" in office.run("status").out
    plan = office.plan(WEDNESDAY)
    assert (assigned(plan), reasons(plan)) == ({"R-2027-01-12"}, {"R-2027-01-13": "waits_for_other"})


def test_a_check_that_falls_in_a_closure_comes_up_on_the_last_working_day(office):
    office.set(closed_days=" ".join(f"2027-01-{day}" for day in range(13, 25)))
    recur(office, "1 month", date(2027, 1, 20))
    assert assigned(office.plan(MONDAY)) == set()
    assert assigned(office.plan(TUESDAY)) == {"R-2027-01-20"}


@pytest.fixture
def waiting_check(office):
    """Raised on Tuesday, and on no sheet, since it is cheaper to leave."""
    recur(office, "1 year", date(2027, 2, 10), team="T2")
    office.add("absences", worker="W2", first_day=TUESDAY)
    assert reasons(office.plan()) == {"R-2027-02-10": "no_team"}
    return office


def test_an_occurrence_follows_its_recurrence_and_keeps_its_own_edits(waiting_check):
    office = waiting_check
    office.sql("UPDATE interventions SET minutes = 5")
    (office.folder / "recurrences.csv").write_text("code,site,window_start,priority\nR,FAR,10:00,urgent\n")
    office.run("import", office.folder / "recurrences.csv")
    assert office.sql("SELECT site, minutes, priority FROM interventions") == [("FAR", 5, "urgent")]
    plan = office.plan(WEDNESDAY)
    assert (routes(plan), times(plan)) == ({"T2": ["R-2027-02-10"]}, {"R-2027-02-10": ("10:00", "10:05")})


def test_a_moved_date_moves_the_occurrence_and_the_series(waiting_check):
    office = waiting_check
    office.sql("UPDATE recurrences SET next_due = '2027-06-01'")
    assert assigned(office.plan(WEDNESDAY)) == set()
    assert (due_dates(office), office.column("SELECT next_due::text FROM recurrences")) == (
        ["2027-06-01"],
        ["2028-06-01"],
    )


@pytest.mark.parametrize(("edit", "stops"), [("active = false", []), ("site = 'FAR'", ["FAR"])])
def test_an_occurrence_on_a_sheet_outdates_it_and_follows_when_the_day_is_planned_again(office, edit, stops):
    recur(office, "1 week", TUESDAY)
    office.plan()
    office.sql(f"UPDATE recurrences SET {edit}")
    office.plan(WEDNESDAY)
    assert office.sql("SELECT site, status FROM interventions") == [("NEAR", "open")]
    office.at(MONDAY, "22:30")
    assert "out of date" in office.run("status").out
    office.plan()
    assert office.column("SELECT site FROM current_assignments") == stops


def test_counted_from_done_goes_by_the_day_of_the_sheet_however_late_the_report(office):
    recur(office, "10 days", MONDAY, counted_from="done", window_start=time(9))
    office.at(WEDNESDAY, "22:00")
    office.plan(THURSDAY)
    office.at("2027-01-18", "09:00")
    office.run("done", "R-2027-01-11")
    assert assigned(office.plan("2027-01-22")) == set()
    assert assigned(office.plan("2027-01-23")) == {"R-2027-01-24"}
