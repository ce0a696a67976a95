"""`status` as a health check, and `postponed`."""

import json
import re

from tests.office import FRIDAY, MONDAY, NEW_URGENT_WORK, QUICKLY, THURSDAY, TUESDAY, WEDNESDAY


def status(office, exit_status):
    return json.loads(office.run("status", "--json", status=exit_status).out)


def test_it_fails_from_run_at_until_there_is_a_plan(office):
    office.set(closed_days=MONDAY)
    office.at(MONDAY, "21:59")
    assert status(office, 0)["next_run"] == "2027-01-11T22:00:00+01:00"
    office.at(MONDAY, "22:01")
    assert "2027-01-12 has no plan" in office.run("status", status=1).out
    office.plan()
    found = status(office, 0)
    assert (found["ok"], found["attention"], found["last_run"]["status"]) == (True, [], "succeeded")


def test_the_day_before_a_companys_first_plan_needs_none_but_later_days_do(office):
    status(office, 1)
    office.plan(TUESDAY)
    assert status(office, 0)["date"] == str(TUESDAY)
    office.at(WEDNESDAY, "15:00")
    office.plan(THURSDAY)
    assert status(office, 1)["date"] == str(WEDNESDAY)


def test_a_day_off_or_a_withdrawn_day_needs_no_plan(office):
    office.at(FRIDAY, "23:00")
    assert status(office, 0)["message"] == "No team works on 2027-01-16."
    office.at(MONDAY, "23:00")
    office.plan()
    office.run("withdraw", "--date", TUESDAY)
    assert "withdrawn" in status(office, 0)["message"]


def test_a_search_under_way_is_healthy_until_the_first_shift(office):
    with office.opened.planning_lock():
        office.at(MONDAY, "22:01")
        assert status(office, 0)["ok"]
        office.at(TUESDAY, "08:01")
        assert not status(office, 1)["ok"]


def test_a_plan_without_sheets_is_not_healthy(office):
    office.at(MONDAY, "22:01")
    office.sheets.touch()
    office.run("plan", *QUICKLY, status=1)
    found = status(office, 1)
    assert "no sheets" in found["message"]
    assert "Cannot write the sheets" in found["attention"][0]


def test_what_needs_attention_is_listed_but_is_no_failure(office):
    office.at(MONDAY, "22:01")
    office.add_work("LEAK", operation="DIVE", priority="urgent")
    office.plan()
    office.sql(NEW_URGENT_WORK)
    said = office.run("status").out
    assert "Urgent work left out: LEAK" in said
    assert "U is urgent, and on no sheet" in said


def test_postponed_lists_the_most_pressing_first_as_plain_text(office):
    office.add_work("[red]A\x1b[2J", operation="DIVE")
    office.add_work("Z", operation="DIVE", priority="urgent")
    office.plan()
    rows = json.loads(office.run("postponed", "--json").out)
    assert [(row["intervention"], row["reason"], row["plan_date"]) for row in rows] == [
        ("Z", "no_skill", "2027-01-12"),
        ("[red]A\x1b[2J", "no_skill", "2027-01-12"),
    ]
    said = office.run("postponed").out
    assert "[red]A?[2J at NEAR" in said
    assert "diving" in said


def test_the_alert_the_report_and_status_agree_on_what_needs_attention(office, inbox):
    office.at(MONDAY, "22:01")
    office.add("operations", code="VAGUE")
    office.add("teams", code="ON_FOOT", start_site="DEPOT")
    office.add_work("STOOD-UP", appointment_date=MONDAY, due_date=MONDAY)
    office.add_work("LEAK", operation="VAGUE", priority="urgent")
    office.add_work("ENDLESS", operation="VAGUE")
    office.add_work("CAN-WAIT", operation="DIVE")
    office.plan()

    def named_in(text):
        return re.findall("STOOD-UP|LEAK|ENDLESS|CAN-WAIT|ON_FOOT", text)

    def sections(texts):
        return {text.partition(":")[0]: named_in(text) for text in texts}

    expected = {
        "Urgent work left out": ["LEAK"],
        "Passed appointments": ["STOOD-UP"],
        "Work set aside": ["ENDLESS"],
        "Teams with no vehicle": ["ON_FOOT"],
    }
    assert sections(status(office, 0)["attention"]) == expected
    assert sections(re.split("\n(?!- )", inbox.text)) == expected
    decisions = office.page(TUESDAY, "report.html").partition('<section id="postponed">')[0]
    on_the_page = {
        text.partition('"')[0]: named_in(text) for text in decisions.split('<div class="decision ')[1:]
    }
    assert on_the_page.pop("unplannable") == ["CAN-WAIT"]  # it is not late yet, so it sends no alert
    assert on_the_page == dict(
        zip(["left_out", "appointment_passed", "bad_data", "set_aside"], expected.values(), strict=True)
    )
