"""`move`, and what a later revision prints and tells."""

import json
import shlex
import sys
from contextlib import ExitStack, suppress
from datetime import time

import pypdfium2
import pytest

from jobs.operations import move as moving
from jobs.planning.planner import make_move
from jobs.planning.replanning.hand_moves import HandMove
from jobs.revising import delivery
from jobs.runtime.remarks import RefusedError
from jobs.sheets.publish import publish
from tests.office import TUESDAY, WEDNESDAY, assigned, reasons, routes

pytestmark = pytest.mark.usefixtures("look_ahead_days")


@pytest.fixture(autouse=True)
def tuesday_is_planned(office, look_ahead_days):
    """T1 does EARLY at NEAR and then LATE at FAR, for 60.00. T2 and T3 stay in."""
    office.add("teams", code="T3", start_site="DEPOT")
    office.add("workers", code="W3", team="T3", hourly_wage=20)
    office.add("vehicles", code="V3", team="T3", fuel="diesel", consumption_per_100km=10, wear_per_km=2)
    office.add_work("EARLY", window_end=time(9))
    office.add_work("LATE", "FAR")
    office.plan()


def move(office, *arguments):
    return json.loads(office.run("move", *arguments, "--json").out)


def pages_of(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


@pytest.mark.real_pdfs
def test_a_move_says_its_cost_and_whom_to_call_and_prints_only_those_sheets(office, inbox):
    folder = office.sheets / str(TUESDAY)
    untouched = (folder / "team-T3.pdf").read_bytes()
    said = office.run("move", "EARLY", "--team", "T2").out
    assert "Cost: +20.00 EUR (travel +20.00), for a total of 80.00 EUR." in said
    for text in (said, inbox.text, office.page(TUESDAY, "report.html").replace("&#39;", "'")):
        assert "Do not go to EARLY at NEAR. Team T2 has it now." in text
        assert "LATE at FAR now starts at 09:00, not 10:00." in text
        assert "New: EARLY at NEAR, as stop 1, at 08:15. It was team T1's, at 08:15." in text
        assert "Call team T3" not in text
    first, second = pages_of(folder / "changed-teams.pdf")
    assert ("was 10:00" in first, "NEW" in first, "NEW" in second) == (True, False, True)
    assert (len(pages_of(folder / "all-teams.pdf")), (folder / "team-T3.pdf").read_bytes()) == (3, untouched)
    assert "Nothing on this sheet has changed since revision 1" in office.page(TUESDAY, "team-T3.html")


def test_a_dry_run_stores_nothing(office):
    tried = move(office, "LATE", "--off", "--dry-run")
    assert (tried["revision"], routes(tried), tried["cost_change"]["travel"]) == (
        None,
        {"T1": ["EARLY"]},
        -50,
    )
    assert office.column("SELECT revision FROM plans") == [1]


def test_later_revisions_keep_moves_until_the_day_is_planned_afresh(office):
    move(office, "EARLY", "--team", "T3")
    move(office, "LATE", "--off")
    office.set(change_cost=0)
    office.add_work("NEW")
    office.sql("UPDATE interventions SET notes = 'Edited'")
    plan = office.plan()
    assert (routes(plan)["T3"][0] in ("EARLY", "NEW"), reasons(plan)) == (True, {"LATE": "left_off"})
    assert "EARLY" in routes(plan)["T3"]
    assert "LATE" in assigned(office.plan(WEDNESDAY))
    office.run("withdraw", "--date", WEDNESDAY)
    assert set(routes(office.plan(TUESDAY, "--afresh"))["T1"]) == {"EARLY", "LATE", "NEW"}


def test_work_that_arrived_before_a_move_is_still_planned_by_the_night(office, start_daemon):
    office.add_work("NEW")
    assert reasons(move(office, "EARLY", "--team", "T2")) == {"NEW": "left_off"}
    office.at(TUESDAY.replace(day=11), "22:00")
    start_daemon().make_a_round()
    assert len(office.sql("SELECT FROM current_assignments")) == 3
    assert office.column("SELECT count(*) FROM alerts WHERE subject LIKE 'sheets_changed%revision 3%'") == [1]


def test_a_position_counts_the_stops_that_have_begun(office):
    office.at(TUESDAY, "08:30")
    office.add_work("NEW")
    assert "from 2 to 3" in office.run("move", "NEW", "--team", "T1", "--position", 1, status=2).err
    assert routes(move(office, "NEW", "--team", "T1", "--position", 3)) == {"T1": ["EARLY", "LATE", "NEW"]}
    assert "has begun" in office.run("move", "EARLY", "--off", status=2).err


def test_a_move_that_breaks_a_rule_or_names_nothing_is_refused(office):
    office.add_work("HIGH", operation="CLIMB")
    office.add_work("LEAK", priority="urgent", minutes=5)
    office.add_work("SOON", earliest_date=WEDNESDAY)
    for arguments, words in [
        ("HIGH --team T1", "skills: team T1 may not do HIGH: the team lacks height"),
        ("EARLY --team T1 --position 2", "window: team T1 starts EARLY 105 min after its window"),
        ("LEAK --team T1 --position 3", "urgent_first"),
        ("SOON --team T1", "cannot be done before 2027-01-13"),
        ("erly --team T1", 'Did you mean "EARLY"?'),
        ("EARLY --team t2", 'Did you mean "T2"?'),
        ("EARLY --team T2 --date 2027-01-13", "has no plan"),
        ("EARLY", "--off"),
    ]:
        assert words in office.run("move", *arguments.split(), status=2).err
    assert (office.column("SELECT revision FROM plans"), office.sql("SELECT FROM alerts")) == ([1], [])
    assert office.column("SELECT status FROM runs") == ["succeeded"]


def test_a_refused_move_is_worked_out_once(office, monkeypatch):
    calls = []
    monkeypatch.setattr(moving, "make_move", lambda *given: calls.append(given) or make_move(*given))
    office.run("move", "EARLY", "--team", "T1", "--position", 2, status=2)
    assert len(calls) == 1


def test_a_refusal_has_a_name_and_facts_and_only_the_command_line_names_a_flag(office):
    with pytest.raises(RefusedError) as refused:
        moving.move(office.opened, HandMove("EARLY", "T2", 5), TUESDAY)
    (remark,) = refused.value.remarks
    assert (remark.name, remark.facts["first"], remark.facts["last"]) == ("position_taken", 1, 1)
    assert "--" not in remark.text
    assert (
        "--position from 1 to 1" in office.run("move", "EARLY", "--team", "T2", "--position", 5, status=2).err
    )


def test_a_move_on_a_revision_that_has_been_replaced_is_refused(office):
    seen = move(office, "LATE", "--team", "T2", "--dry-run")["move"]["from_revision"]
    move(office, "EARLY", "--team", "T3", "--revision", seen)
    said = office.run("move", "LATE", "--team", "T2", "--revision", seen, status=2).err
    assert ("at revision 2, not 1" in said, office.column("SELECT max(revision) FROM plans")) == (True, [2])


@pytest.mark.parametrize(("revision", "teams"), [(1, ["T3", "T1"]), (None, ["T3", "T2"])])
def test_a_move_that_is_overtaken_is_refused_or_else_made_on_the_new_revision(
    office, monkeypatch, revision, teams
):
    def overtaken(*given):
        monkeypatch.setattr(moving, "make_move", make_move)
        moving.move(office.opened, HandMove("EARLY", "T3"), TUESDAY)
        return make_move(*given)

    monkeypatch.setattr(moving, "make_move", overtaken)
    with suppress(RefusedError):
        moving.move(office.opened, HandMove("LATE", "T2"), TUESDAY, revision)
    assert office.column("SELECT team FROM current_assignments ORDER BY intervention") == teams


def test_a_move_is_stored_while_a_night_searches_and_the_night_keeps_it(office, during_the_search, inbox):
    office.add_work("NEW", priority="urgent", minutes=5)
    during_the_search(lambda: moving.move(office.opened, HandMove("LATE", "T3"), TUESDAY))
    plan = office.plan()
    assert (plan["revision"], routes(plan)["T3"][-1], "NEW" in assigned(plan)) == (3, "LATE", True)
    assert "Do not go to LATE at FAR. Team T3 has it now." in inbox.text


def test_the_command_says_whom_to_call_and_that_it_waits_for_the_sheets(office, monkeypatch):
    with ExitStack() as night:
        night.enter_context(office.opened.planning_lock())
        monkeypatch.setattr("models.database.locks.time.sleep", lambda _: night.close())
        said = office.run("move", "EARLY", "--team", "T2")
    assert said.err.index("Stored revision 2") < said.err.index("Waiting for another Crewroute")
    assert "EARLY" in office.page(TUESDAY, "team-T2.html")


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("move EARLY --team T2", 0),
        ("move NOTHING --off", 2),
        (f"plan --date {TUESDAY}", 0),
        (f"plan --date {WEDNESDAY}", 0),
        ("sheets", 0),
        ("reopen LATE", 0),
        (None, 0),
    ],
)
def test_whatever_comes_next_announces_a_move_that_was_only_stored(
    office, inbox, start_daemon, command, status
):
    moving.move(office.opened, HandMove("EARLY", "T2"), TUESDAY)
    assert "Revision 2 of 2027-01-12 is stored, but nobody" in office.run("status", status=1).out
    for _ in range(2):
        office.run(*command.split(), status=status) if command else start_daemon().make_a_round()
        assert inbox.text.count("Do not go to EARLY at NEAR. Team T2 has it now.") == 1
    assert "EARLY" in office.page(TUESDAY, "team-T2.html")
    assert "nobody has been told" not in office.run("status").out


def test_the_calls_are_about_the_sheets_that_teams_hold(office):
    moving.move(office.opened, HandMove("EARLY", "T2"), TUESDAY)
    said = office.run("move", "EARLY", "--team", "T3").out
    assert ("Team T3 has it now" in said, "It was team T1's" in said, "T2" in said) == (True, True, False)
    assert office.sql("SELECT revision, replaces FROM plans WHERE is_current") == [(3, 1)]


def test_a_revision_that_is_replaced_while_its_sheets_are_made_is_not_announced(office, monkeypatch, inbox):
    def overtaken(*given):
        monkeypatch.setattr(delivery, "publish", publish)
        moving.move(office.opened, HandMove("EARLY", "T3"), TUESDAY)
        return publish(*given)

    monkeypatch.setattr(delivery, "publish", overtaken)
    office.run("move", "EARLY", "--team", "T2")
    assert ("Team T2 has it now" in inbox.text, "Team T3 has it now" in inbox.text) == (False, True)
    assert "EARLY" in office.page(TUESDAY, "team-T3.html")


def test_teams_are_called_though_the_sheets_cannot_be_written(office, inbox):
    (office.folder / "file").touch()
    office.set(sheets_dir=office.folder / "file")
    said = office.run("move", "EARLY", "--team", "T2", status=1)
    assert ("Team T2 has it now" in said.out, "Team T2 has it now" in inbox.text) == (True, True)


@pytest.mark.parametrize(("is_on", "printed"), [(True, ["all", "changed"]), (False, ["all"] * 3)])
def test_the_printer_gets_only_changed_sheets_once_it_has_had_them_all(office, is_on, printed):
    log = office.folder / "printed"
    script = f"import sys; print(sys.argv[1].rpartition('/')[2].split('-')[0], file=open({str(log)!r}, 'a'))"
    office.set(print_command=shlex.join([sys.executable, "-c", script]), print_changed_only=is_on)
    move(office, "EARLY", "--team", "T2")
    move(office, "EARLY", "--team", "T3")
    office.plan()
    assert log.read_text().split() == printed
