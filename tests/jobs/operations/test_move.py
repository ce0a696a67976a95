"""`move`, and what a later revision prints and tells."""

import json
import shlex
import sys
from datetime import time

import pypdfium2
import pytest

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
    assert "failed" not in office.column("SELECT status FROM runs")


@pytest.mark.parametrize(("is_on", "printed"), [(True, ["all", "changed"]), (False, ["all"] * 3)])
def test_the_printer_gets_only_changed_sheets_once_it_has_had_them_all(office, is_on, printed):
    log = office.folder / "printed"
    script = f"import sys; print(sys.argv[1].rpartition('/')[2].split('-')[0], file=open({str(log)!r}, 'a'))"
    office.set(print_command=shlex.join([sys.executable, "-c", script]), print_changed_only=is_on)
    move(office, "EARLY", "--team", "T2")
    move(office, "EARLY", "--team", "T3")
    office.plan()
    assert log.read_text().split() == printed
