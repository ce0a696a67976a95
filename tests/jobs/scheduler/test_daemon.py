"""What the scheduler does, round by round. tests/faults runs it as a process."""

from datetime import date, timedelta

import pytest

from jobs.runtime.clock import now
from tests.office import FRIDAY, MONDAY, NEW_URGENT_WORK, SATURDAY, SUNDAY, TUESDAY, WEDNESDAY


@pytest.fixture
def round_at(office, start_daemon):
    """Each round is a new daemon's, so nothing rests on what one remembers."""

    def make(day, clock, fold=0):
        office.at(day, clock, fold)
        return start_daemon().make_a_round()

    return make


def plans(office):
    return office.sql("SELECT plan_date, revision FROM plans ORDER BY id")


def test_tomorrow_is_planned_at_run_at_and_once(office, round_at, inbox):
    office.add_work("A")
    round_at(MONDAY, "21:59")
    assert plans(office) == []
    round_at(MONDAY, "22:00")
    office.add_work("B")
    round_at(MONDAY, "23:00")
    round_at(TUESDAY, "07:00")
    assert plans(office) == [(TUESDAY, 1)]
    assert inbox.beats == 1


def test_a_run_before_noon_plans_the_same_day(office, round_at):
    office.set(run_at="05:30")
    round_at(TUESDAY, "05:30")
    assert plans(office) == [(TUESDAY, 1)]


def test_monday_is_planned_on_sunday_and_the_weekends_urgent_work_is_announced(office, round_at, inbox):
    office.add_work("LEAK", priority="urgent")
    round_at(FRIDAY, "22:00")
    round_at(SATURDAY, "22:00")
    assert plans(office) == []
    assert inbox.titles == ["No team works on 2027-01-16", "No team works on 2027-01-17"]
    assert "LEAK" in inbox.text
    round_at(SUNDAY, "22:00")
    assert office.sql("SELECT plan_date::text, intervention FROM current_assignments") == [
        ("2027-01-18", "LEAK")
    ]
    assert office.sql("SELECT FROM postponements") == []


@pytest.mark.parametrize(
    ("day", "clocks", "shift_in_utc"),
    [
        (date(2027, 3, 28), [("01:59", 0), ("03:30", 0), ("04:30", 0)], "06:00"),  # there is no 02:30
        (
            date(2027, 10, 31),
            [("02:29", 0), ("02:30", 0), ("02:30", 1), ("03:30", 0)],
            "07:00",
        ),  # there are two
    ],
)
def test_a_night_plans_once_when_the_clocks_change(office, round_at, day, clocks, shift_in_utc):
    office.set(run_at="02:30")
    office.sql("UPDATE teams SET workdays = '{sun}'")
    office.add_work("A")
    counts = []
    for clock, fold in clocks:
        round_at(day, clock, fold)
        counts += office.column("SELECT count(*) FROM runs WHERE plan_date = :day", day=day)
    assert counts == [0, *[1] * (len(clocks) - 1)]
    assert office.column("SELECT to_char(begins_at AT TIME ZONE 'UTC', 'HH24:MI') FROM plans") == [
        shift_in_utc
    ]
    assert "8:15" in office.page(day, "team-T1.html")


def test_a_missed_night_is_caught_up_until_the_first_shift(office, round_at):
    round_at(TUESDAY, "07:59")
    assert plans(office) == [(TUESDAY, 1)]


def test_a_day_that_has_begun_is_announced_and_not_planned(office, round_at, inbox):
    round_at(TUESDAY, "08:00")
    round_at(TUESDAY, "08:01")
    assert (plans(office), inbox.titles, inbox.beats) == ([], ["2027-01-12 has no plan"], 0)


def test_a_withdrawn_day_is_announced_and_not_planned(office, round_at, inbox):
    office.plan()
    office.run("withdraw", "--date", TUESDAY)
    round_at(MONDAY, "22:00")
    assert office.sql("SELECT FROM plan_summaries") == []
    assert "was withdrawn" in inbox.text


@pytest.mark.parametrize(
    ("change", "revisions"),
    [
        ("UPDATE sites SET name = name", 1),
        (
            "INSERT INTO interventions (code, site, operation, status) VALUES ('B', 'FAR', 'CHECK', 'done')",
            1,
        ),
        ("INSERT INTO interventions (code, site, operation) VALUES ('B', 'FAR', 'CHECK')", 2),
        ("UPDATE fuels SET unit_price = 3", 2),
        ("UPDATE sites SET address = 'Moved'", 2),
    ],
)
def test_a_plan_by_hand_is_replaced_only_if_its_input_has_changed(office, round_at, change, revisions):
    office.add_work("A")
    office.plan()
    office.sql(change)
    round_at(MONDAY, "22:00")
    assert len(plans(office)) == revisions


def test_a_day_off_that_gets_a_team_after_its_night_is_planned(office, round_at):
    round_at(FRIDAY, "22:00")
    office.sql("UPDATE teams SET workdays = '{sat}'")
    round_at(FRIDAY, "23:00")
    assert plans(office) == [(SATURDAY, 1)]


def test_a_day_that_is_closed_after_it_was_planned_loses_its_plan_and_sheets(office, round_at, inbox):
    office.add_work("A")
    office.plan()
    office.set(closed_days=TUESDAY)
    round_at(MONDAY, "22:00")
    assert office.sql("SELECT FROM current_assignments") == []
    assert not (office.sheets / str(TUESDAY)).exists()
    assert "Collect any printed sheets" in inbox.text


def test_a_failed_night_is_retried_with_growing_pauses_and_announced_once(office, start_daemon, inbox):
    office.sheets.write_text("a file where the folder should be")
    office.at(MONDAY, "22:00")
    daemon, pauses = start_daemon(), []
    for _ in range(3):
        retry_at = daemon.make_a_round()
        pauses.append(round((retry_at - now()).total_seconds()))
        assert daemon.make_a_round() is None  # too early to try again
        office.at(MONDAY, f"{retry_at + timedelta(hours=1):%H:%M:%S.%f}")
    assert pauses == sorted(set(pauses))
    assert (inbox.titles, inbox.beats) == (["Planning 2027-01-12 failed"], 0)

    office.sheets.unlink()
    assert daemon.make_a_round() is None
    assert office.column("SELECT status FROM runs ORDER BY id") == [*["failed"] * 3, "succeeded"]
    assert plans(office) == [(TUESDAY, 1)]
    assert (inbox.titles[-1], inbox.beats) == ("The plan for 2027-01-12 is ready after all", 1)


def test_the_daemon_outlives_a_bug(office, start_daemon, during_the_search, inbox):
    during_the_search(lambda: 1 / 0)
    office.at(MONDAY, "22:00")
    daemon = start_daemon()
    assert daemon.make_a_round() is not None
    assert "ZeroDivisionError" in inbox.text
    office.at(TUESDAY, "22:00")
    daemon.make_a_round()
    assert plans(office) == [(WEDNESDAY, 1)]


@pytest.mark.parametrize(
    ("change", "news"),
    [
        ("UPDATE interventions SET status = 'cancelled'", "A (team T1, stop 1) is now cancelled."),
        ("UPDATE interventions SET site = 'FAR'", "A (team T1, stop 1) has changed."),
        ("INSERT INTO absences (worker, first_day) VALUES ('W1', '2027-01-12')", "Team T1 cannot go out."),
        (
            NEW_URGENT_WORK,
            "U is urgent",
        ),
        ("INSERT INTO interventions (code, site, operation) VALUES ('R', 'FAR', 'CHECK')", None),
        ("UPDATE workers SET hourly_wage = 21", None),
        ("UPDATE interventions SET due_date = '2027-03-01'", None),
    ],
)
def test_a_change_that_spoils_a_printed_sheet_is_announced_once(office, round_at, inbox, change, news):
    office.sql(
        "UPDATE sites SET latitude = latitude + 0.0123456789012345678"
    )  # more digits than a stop keeps
    office.add_work("A")
    round_at(MONDAY, "22:00")
    office.sql(change)
    round_at(TUESDAY, "06:00")
    round_at(TUESDAY, "06:01")
    assert inbox.titles == (["The sheets for 2027-01-12 are out of date"] if news else [])
    assert (news or "") in inbox.text
    assert plans(office) == [(TUESDAY, 1)]
