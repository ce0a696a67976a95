"""Slips that an import names, and that stay in sight until they are settled."""

import shlex
import shutil

import pytest

from tests.office import MONDAY, TUESDAY


def load(office, table, *lines, flags=()):
    file = office.folder / f"{table}.csv"
    file.write_text("\n".join(lines))
    return office.run("import", file, *flags).err


def attention(office):
    office.plan()
    return office.page(TUESDAY, "report.html")


def follow(office, warning, which):
    office.run(*shlex.split(warning.split("`")[1::2][which])[1:])


REUSED = "code,site,operation,priority", "0001,FAR,CHECK,urgent"


@pytest.fixture
def reused(office):
    office.add_work("0001", status="done")
    return load(office, "interventions", *REUSED)


def test_a_reused_number_overwrites_nothing_and_stays_in_the_report(office, inbox, reused):
    assert "row 2: 0001 is done, but a file gives it as new work: CHECK at FAR" in reused
    assert office.sql("SELECT site, priority FROM interventions") == [("NEAR", "routine")]
    assert ("gives it as new work" in attention(office), "gives it as new work" in inbox.text) == (True, True)


@pytest.mark.parametrize("way", ["a new code", "--reopen", "settle"])
def test_each_way_out_of_a_reused_number_works(office, reused, way):
    if way == "settle":
        follow(office, reused, 0)
        assert load(office, "interventions", *REUSED) == ""
    elif way == "--reopen":
        load(office, "interventions", *REUSED, flags=[way])
    else:
        load(office, "interventions", REUSED[0], "2027-0001,FAR,CHECK,urgent")
    assert "new work" not in attention(office)
    assert office.column("SELECT site FROM current_assignments") == ["FAR"] * (way != "settle")


@pytest.mark.parametrize(("advice", "absences"), [(0, 1), (1, 2)])
def test_a_holiday_that_seems_to_have_moved_is_named_until_it_is_settled(office, advice, absences):
    load(office, "absences", "worker,first_day,last_day", "W1,2027-01-12,2027-01-15")
    assert load(office, "absences", "worker,first_day,last_day", "W1,2027-08-02,2027-08-20") == ""
    warning = load(office, "absences", "worker,first_day,last_day", "W1,2027-01-19,2027-01-22")
    assert "still away from 2027-01-12" in attention(office)
    follow(office, warning, advice)
    assert ("still away" in attention(office), len(office.sql("SELECT FROM absences"))) == (
        False,
        absences + 1,
    )


@pytest.mark.parametrize(
    ("table", "lines", "words"),
    [
        (
            "interventions",
            ["code,appointment_date", "A,2027-02-06"],
            "A is booked for 2027-02-06, when no team",
        ),
        ("absences", ["worker,first_day", "W2,2027-02-04"], "A is booked for 2027-02-04, when no team"),
        ("sites", ["code,opening_hours", "NEAR,lun-mer 8-17"], "A is booked for 2027-02-04, when no team"),
        ("interventions", ["code,due_date", "A,2027-02-01"], "after its due date of 2027-02-01"),
        (
            "interventions",
            ["code,appointment_date,earliest_date,due_date", "A,,2027-02-06,2027-02-07"],
            "has to be done from 2027-02-06 to 2027-02-07",
        ),
        ("teams", ["code,break_start", "T1,12:00"], "has break_start and no break_minutes"),
        ("shifts", ["team,day,break_minutes", "T1,Venerdì,30"], "has break_minutes and no break_start"),
        ("shifts", ["team,day", "T1,Saturday"], "not one of its workdays"),
        ("teams", ["code,latest_end", "T1,5:00"], "means the next day"),
    ],
)
def test_what_cannot_work_is_named_at_import_and_from_then_on(office, table, lines, words):
    office.add_work("A", operation="CLIMB", appointment_date="2027-02-04")
    assert words in load(office, table, *lines, flags=["--dry-run"])
    assert words in load(office, table, *lines)
    assert words in attention(office)
    assert words in office.run("status").out


@pytest.mark.parametrize("damage", ["folder", "sheet", "another revision"])
def test_status_looks_at_the_sheets_and_the_scheduler_writes_them_again(office, start_daemon, damage):
    office.at(MONDAY, "22:00")
    daemon, folder = start_daemon(), office.sheets / str(TUESDAY)
    daemon.make_a_round()
    if damage == "another revision":
        office.run("backup", office.folder / "b.zip")
        office.add_work("A")
        office.plan()
        office.run("restore", office.folder / "b.zip", "--force")
    else:
        shutil.rmtree(folder) if damage == "folder" else (folder / "team-T2.pdf").unlink()
    assert "no sheets" in office.run("status", status=1).out
    daemon.make_a_round()
    office.run("status")
    assert "No work is planned" in office.page(TUESDAY, "team-T1.html")


def test_a_sheet_is_watched_until_its_own_team_leaves(office, inbox, start_daemon):
    office.sql("UPDATE teams SET shift_start = '14:00' WHERE code = 'T2'")
    office.add_work("MORNING", team="T1")
    office.add_work("AFTERNOON", team="T2")
    office.plan()
    office.at(TUESDAY, "10:00")
    office.sql("UPDATE interventions SET status = 'cancelled'")
    start_daemon().make_a_round()
    assert ("AFTERNOON (team T2" in inbox.text, "MORNING" in inbox.text, "--force" in inbox.text) == (
        True,
        False,
        True,
    )


def test_a_command_from_another_folder_says_that_the_settings_are_missing(office, monkeypatch, tmp_path):
    monkeypatch.delenv("CREWROUTE_CONFIG")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    assert "settings" not in office.run("plan").err
    (tmp_path / "company").mkdir()
    (tmp_path / "company/crewroute.toml").write_text('company = "Made up"')
    monkeypatch.chdir(tmp_path / "company")
    load(office, "fuels", "code,unit_price", "diesel,2")
    monkeypatch.chdir(tmp_path)
    for command in ("plan", "postponed"):
        assert f"goes with {tmp_path}/company/crewroute.toml" in office.run(command).err


def test_a_plan_by_hand_does_not_hide_a_dead_scheduler_from_the_monitor(office, inbox, start_daemon):
    office.at(MONDAY, "22:00")
    start_daemon().make_a_round()
    assert "Called the heartbeat" in office.run("plan").err
    office.at(TUESDAY, "23:00")
    said = office.run("plan").err
    assert ("Called the heartbeat" in said, "has not run its night for 2027-01-13" in said) == (False, True)


def test_a_stop_reported_missed_before_its_day_is_planned_again_by_the_night(office, start_daemon):
    office.add_work("A")
    office.plan()
    office.run("missed", "A", "--date", TUESDAY)
    daemon = start_daemon()
    office.at(MONDAY, "22:00")
    daemon.make_a_round()
    assert office.sql("SELECT intervention, outcome FROM current_assignments") == [("A", None)]
