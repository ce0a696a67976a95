"""`done`, `missed` and `withdraw`."""

import shlex

import pytest

from tests.office import TUESDAY, WEDNESDAY, assigned


@pytest.fixture(autouse=True)
def tuesday_is_planned(office):
    office.add_work("WO-1", team="T1")
    office.add_work("WO-2", team="T1")
    office.add_work("WO-3", team="T2")
    office.plan()


def outcomes(office):
    return office.column("SELECT outcome FROM current_assignments ORDER BY intervention")


def test_done_closes_work_and_missed_frees_it_even_ahead_of_the_day(office):
    office.run("done", "WO-1")
    office.run("missed", "WO-2")
    assert "already" in office.run("missed", "WO-2").out
    assert outcomes(office) == ["done", "missed", None]
    assert assigned(office.plan(WEDNESDAY)) == {"WO-2"}


def test_a_route_or_a_day_is_reported_whole_but_for_what_was_reported_before(office):
    office.run("missed", "WO-1")
    office.run("done", "--date", TUESDAY, "--team", "T1")
    assert outcomes(office) == ["missed", "done", None]
    office.run("done", "--date", "tomorrow")
    assert office.column("SELECT status FROM interventions ORDER BY code") == ["open", "done", "done"]


def test_a_status_that_is_imported_works_as_the_command_does(office):
    (office.folder / "interventions.csv").write_text("code,status\nWO-1,done\nWO-2,cancelled\n")
    office.run("import", office.folder / "interventions.csv")
    assert outcomes(office) == ["done", "cancelled", None]


def test_mistakes_are_named_and_nothing_is_reported(office):
    office.add_work("NEW")
    for arguments, hint in [
        (["done", "WO-1", "wo-3"], 'Did you mean "WO-3"?'),
        (["missed", "WO-1", "NEW"], '"NEW" is in no plan'),
        (["done", "--date", TUESDAY, "--team", "t1"], 'Did you mean "T1"?'),
        (["done", "--date", WEDNESDAY], "has no plan"),
        (["done", "WO-1", "--date", TUESDAY], "--date DATE [--team CODE]"),
        (["missed"], "crewroute missed CODE"),
        (["withdraw", "--date", WEDNESDAY], "no plan to withdraw"),
    ]:
        assert hint in office.run(*arguments, status=2).err
    assert outcomes(office) == [None] * 3


def test_the_advice_on_work_wrongly_closed_works_as_it_is_given(office):
    office.run("done", "WO-1")
    advice = office.run("missed", "WO-1", status=2).err.splitlines()[0].partition("reopen it: crewroute")[2]
    office.run(*shlex.split(advice))
    assert office.column("SELECT status FROM interventions") == ["open"] * 3


def test_withdrawing_frees_unreported_work_and_removes_every_copy_of_the_sheets(office):
    office.run("done", "WO-1")
    office.run("sheets", "--out", office.folder / "copy")
    assert "freed 2 interventions" in office.run("withdraw", "--date", TUESDAY).out
    assert "already" in office.run("withdraw", "--date", TUESDAY).out
    assert list(office.folder.rglob("*.pdf")) == []
    assert office.sql("SELECT revision, is_current FROM plans") == [(1, False)]
    assert assigned(office.plan(WEDNESDAY)) == {"WO-2", "WO-3"}
