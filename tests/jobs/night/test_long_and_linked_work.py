"""Work in parts, and work that comes after other work. A day at NEAR holds 450 minutes of work."""

import json
from datetime import time, timedelta

import pytest
from sqlalchemy.exc import IntegrityError

from tests.office import FRIDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons, routes, times

pytestmark = pytest.mark.usefixtures("look_ahead_days")

NEXT_MONDAY = FRIDAY + timedelta(3)


def night(office, day):
    office.at(day - timedelta(1), "22:00")
    return office.plan(day)


def parts(office):
    return office.sql(
        "SELECT team, part, work_minutes, minutes_left FROM current_assignments WHERE intervention = 'LONG'"
    )


def status_of(office, code):
    return office.column("SELECT status FROM interventions WHERE code = :code", code=code)[0]


@pytest.fixture
def begun(office):
    office.add_work("LONG", minutes=1200, splittable=True)
    night(office, TUESDAY)
    return office


def test_parts_follow_each_other_with_no_report_and_the_last_closes_the_work(begun):
    begun.sql("UPDATE vehicles SET wear_per_km = 0 WHERE code = 'V2'")
    for day in (WEDNESDAY, THURSDAY, FRIDAY):
        night(begun, day)
    assert parts(begun) == [("T1", 1, 450, 750), ("T1", 2, 450, 300), ("T1", 3, 300, 0)]
    assert "Part 2 of about 3. After today, 5" in begun.page(WEDNESDAY, "team-T1.html")
    for day, status in ((WEDNESDAY, "open"), (TUESDAY, "open"), (THURSDAY, "done")):
        begun.run("done", "--date", day)
        assert status_of(begun, "LONG") == status


def test_a_part_that_is_reported_missed_late_outdates_the_next_and_is_made_up(begun):
    night(begun, WEDNESDAY)
    begun.run("missed", "LONG")
    assert "LONG (team T1, stop 1) has changed" in begun.run("status").out
    for day in (WEDNESDAY, THURSDAY, FRIDAY):
        night(begun, day)
    assert [row[1:] for row in parts(begun)[1:]] == [(1, 450, 750), (2, 450, 300), (3, 300, 0)]


def test_urgent_work_leads_and_the_part_shrinks_and_other_routine_work_waits(begun):
    begun.keep_only_t1()
    begun.add_work("LEAK", priority="urgent", minutes=240)
    begun.add_work("DUE", due_date=WEDNESDAY, minutes=200)
    plan = night(begun, WEDNESDAY)
    assert (routes(plan), plan["routes"][0]["overtime_minutes"]) == ({"T1": ["LEAK", "LONG"]}, 0)
    assert parts(begun)[1] == ("T1", 2, 210, 540)


@pytest.mark.parametrize(("days_away", "needs_a_decision"), [(1, False), (8, True)])
def test_begun_work_waits_for_its_team_and_a_long_absence_asks_for_a_decision(
    begun, days_away, needs_a_decision
):
    begun.add("absences", worker="W1", first_day=WEDNESDAY, last_day=TUESDAY + timedelta(days_away))
    plan = night(begun, WEDNESDAY)
    assert reasons(plan) == {"LONG": "no_team"}
    assert ("blocked" in {each["kind"] for each in plan["notices"]}) == needs_a_decision
    begun.sql("UPDATE interventions SET team = 'T2'")
    assert routes(begun.plan(WEDNESDAY)) == {"T2": ["LONG"]}


def test_done_by_code_closes_all_of_it(begun):
    begun.at(TUESDAY, "17:00")
    begun.run("done", "LONG")
    assert (status_of(begun, "LONG"), assigned(night(begun, WEDNESDAY))) == ("done", set())


def test_work_is_split_only_if_it_cannot_fit_one_day_and_too_long_names_the_column(office):
    office.add_work("LONG", minutes=570, splittable=True, due_date=TUESDAY)
    office.add_work("WHOLE", minutes=1200)
    (left,) = office.plan()["postponed"]
    assert (left["reason"], "splittable" in left["detail"], parts(office)) == (
        "too_long",
        True,
        [("T1", 1, 570, 0)],
    )


@pytest.mark.parametrize(("due", "starts"), [(THURSDAY, True), (FRIDAY, False)])
def test_long_work_starts_in_time_for_its_due_date(office, due, starts):
    office.add_work("LONG", minutes=1200, splittable=True, due_date=due, postpone_cost=0)
    assert bool(assigned(office.plan())) == starts


def test_what_is_left_of_begun_work_is_planned_and_typing_it_twice_does_no_harm(office):
    office.add_work("LONG", minutes=240)
    night(office, TUESDAY)
    office.at(TUESDAY, "17:00")
    for _ in range(2):
        office.run("missed", "LONG", "--left", 90)
    night(office, WEDNESDAY)
    assert parts(office)[1] == ("T1", 2, 90, 0)
    office.at(WEDNESDAY, "17:00")
    office.run("done", "--date", "today")
    assert status_of(office, "LONG") == "done"


def test_the_database_refuses_one_part_on_two_days(begun):
    night(begun, WEDNESDAY)
    with pytest.raises(IntegrityError):
        begun.sql("UPDATE assignments SET part = 1")


def test_later_work_waits_its_days_and_a_late_miss_outdates_its_sheet(office):
    office.add_work("REPAIR")
    office.add_work("TEST", after="REPAIR", wait_days=1)
    assert [reasons(night(office, day)) for day in (TUESDAY, WEDNESDAY)] == [{"TEST": "waits_for_other"}] * 2
    assert assigned(night(office, THURSDAY)) == {"TEST"}
    office.run("missed", "REPAIR")
    assert "now has to wait for REPAIR" in office.run("status").out
    assert assigned(office.plan(THURSDAY)) == {"REPAIR"}


@pytest.mark.parametrize(
    ("last", "goes"),
    [
        ({}, False),
        ({"due_date": NEXT_MONDAY}, False),
        ({"due_date": FRIDAY + timedelta(2)}, True),
        ({"priority": "urgent"}, True),
    ],
)
def test_the_head_of_a_chain_inherits_its_urgency_and_its_date(office, last, goes):
    office.add_work("A", postpone_cost=0)
    office.add_work("BOOKED", appointment_date=WEDNESDAY)  # When looking ahead, waiting saves a trip.
    office.add_work("B", after="A", wait_days=1)
    office.add_work("C", after="B", **last)
    assert assigned(office.plan()) == ({"A"} if goes else set())


@pytest.mark.parametrize("fate", ["status = 'cancelled'", "operation = 'DIVE'", "minutes = 2000"])
def test_work_behind_what_will_never_be_done_is_listed_for_a_decision(office, inbox, fate):
    office.add_work("A")
    office.add_work("B", after="A")
    office.sql(f"UPDATE interventions SET {fate} WHERE code = 'A'")
    night(office, TUESDAY)
    assert "B comes after A, which" in inbox.text
    assert any(
        "B comes after A" in line for line in json.loads(office.run("status", "--json").out)["attention"]
    )


def test_a_loop_is_refused_by_import_with_its_rows_and_by_the_database(office):
    file = office.folder / "interventions.csv"
    file.write_text("code,site,operation,after\nC,NEAR,CHECK,b\nB,NEAR,CHECK,A\nA,NEAR,CHECK,\n")
    office.run("import", file)
    with pytest.raises(IntegrityError, match="after itself"):
        office.sql("UPDATE interventions SET after = 'C' WHERE code = 'A'")
    file.write_text("code,after\nB,A\nA,C\n")
    refusal = office.run("import", file, status=2).err
    assert all(f"row {row}, column after: it makes a loop" in refusal for row in (2, 3))
    file.write_text("code,after\nA,B\nB,C\nC,\n")
    office.run("import", file)


def test_the_last_part_does_not_close_work_whose_team_was_absent_for_an_earlier_one(begun):
    for day in (WEDNESDAY, THURSDAY):
        night(begun, day)
    begun.add("absences", worker="W1", first_day=WEDNESDAY)
    begun.at(THURSDAY, "18:00")
    begun.run("done", "--date", "today")
    night(begun, FRIDAY)
    assert parts(begun)[-1] == ("T1", 4, 450, 0)


def test_a_day_keeps_its_part_when_the_next_day_has_been_planned(begun):
    begun.at(TUESDAY, "07:00")
    begun.plan(WEDNESDAY)
    assert assigned(begun.plan(TUESDAY)) == {"LONG"}
    assert [row[1:] for row in parts(begun)] == [(1, 450, 750), (2, 450, 300)]


def goes_home_at_noon(office):
    office.at(TUESDAY, "12:01")
    office.add("absences", worker="W1", first_day=TUESDAY, from_time=time(12))


def minutes_done(office):
    return office.column("SELECT minutes_done FROM begun_interventions")


def test_planning_again_ends_a_part_when_its_team_goes_home(begun):
    goes_home_at_noon(begun)
    for _ in range(2):
        plan = begun.plan(TUESDAY, "--force")
        assert (times(plan), plan["at_risk"], parts(begun)) == (
            {"LONG": ("08:15", "12:00")},
            [],
            [("T1", 1, 225, 975)],
        )
    begun.at(TUESDAY, "18:00")
    begun.run("done", "--date", TUESDAY)
    assert minutes_done(begun) == [225]


def test_the_morning_counts_with_no_new_plan_too(begun):
    goes_home_at_noon(begun)
    assert "225 minutes" in begun.run("done", "--date", TUESDAY).out
    assert minutes_done(begun) == [225]
    begun.run("missed", "LONG", "--left", 1100)
    assert minutes_done(begun) == [100]


def test_the_morning_counts_where_unreported_work_is_taken_as_done(begun):
    begun.set(unreported="done")
    goes_home_at_noon(begun)
    night(begun, WEDNESDAY)
    assert (minutes_done(begun), parts(begun)[-1]) == ([225], ("T1", 2, 450, 525))


def test_an_hours_absence_only_puts_off_the_end_of_work_that_has_begun(office):
    office.add_work("A", minutes=300)
    night(office, TUESDAY)
    office.at(TUESDAY, "10:00")
    office.add("absences", worker="W1", first_day=TUESDAY, from_time=time(10), to_time=time(11))
    assert [times(office.plan(TUESDAY, "--force")) for _ in range(2)] == [{"A": ("08:15", "14:15")}] * 2
    office.at(TUESDAY, "18:00")
    office.run("done", "--date", TUESDAY)
    assert status_of(office, "A") == "done"


@pytest.mark.parametrize("plans_tomorrow", [False, True])
def test_closing_all_of_it_says_what_was_left_and_reopening_keeps_the_days_part(begun, plans_tomorrow):
    begun.at(TUESDAY, "17:00")
    if plans_tomorrow:
        begun.plan(WEDNESDAY)
    assert "750 of its minutes" in begun.run("done", "LONG").err
    assert "stays done" in begun.run("reopen", "LONG").out
    night(begun, WEDNESDAY)
    assert (minutes_done(begun), parts(begun)[-1]) == ([450], ("T1", 2, 450, 300))
    begun.run("missed", "LONG", "--date", TUESDAY)
    assert minutes_done(begun) == []


@pytest.mark.parametrize("is_reported", [False, True])
def test_long_work_that_leaves_a_complete_export_after_a_part_is_done(office, is_reported):
    (settings := office.folder / "crewroute.toml").write_text(
        '[import.mappings.nightly]\nfile = "export.csv"\ntable = "interventions"\ncomplete = true\n'
    )
    office.set(config=settings)
    export, head = office.folder / "export.csv", "code,site,operation,minutes,splittable\nOTHER,FAR,DIVE,,\n"
    export.write_text(head + "LONG,NEAR,CHECK,1200,yes\n")
    office.run("import", export)
    night(office, TUESDAY)
    office.at(TUESDAY, "18:00")
    if is_reported:
        office.run("done", "--date", TUESDAY)
    export.write_text(head)
    office.run("import", export)
    assert status_of(office, "LONG") == "done"


@pytest.mark.parametrize("unreported", ["hold", "done"])
def test_work_whose_first_was_missed_is_not_closed_with_its_day(office, unreported):
    office.set(unreported=unreported)
    office.add_work("POUR", due_date=TUESDAY)
    office.add_work("PAINT", after="POUR", due_date=WEDNESDAY)
    night(office, TUESDAY)
    assert assigned(night(office, WEDNESDAY)) == {"PAINT"}
    office.at(WEDNESDAY, "07:30")
    office.run("missed", "POUR")
    office.at(WEDNESDAY, "18:00")
    if unreported == "hold":
        assert "come after is not done: PAINT" in office.run("done", "--date", WEDNESDAY).out
    assert (assigned(night(office, THURSDAY)), status_of(office, "PAINT")) == ({"POUR"}, "open")


def test_the_import_names_linked_work_that_is_booked_for_one_day(office):
    rows = f"code,site,operation,after,appointment_date\nA,NEAR,CHECK,,{FRIDAY}\nB,NEAR,CHECK,A,{FRIDAY}"
    (file := office.folder / "interventions.csv").write_text(rows)
    assert f"B comes after A, which cannot be done before {FRIDAY}" in office.run("import", file).err


def test_undoing_a_cancellation_keeps_the_parts_that_were_done(begun):
    begun.at(TUESDAY, "18:00")
    begun.run("done", "--date", TUESDAY)
    begun.sql("UPDATE interventions SET status = 'cancelled'")
    begun.run("reopen", "LONG")
    assert minutes_done(begun) == [450]
