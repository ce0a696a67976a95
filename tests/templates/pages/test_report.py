from datetime import date

import pytest

from tests.templates.days import day, full_day, notice, postponement, route, stop
from tests.templates.reading import is_in_order, report_text

MONDAY = date(2027, 1, 11)


def test_the_report_opens_with_decisions_and_ends_with_the_map():
    text = report_text(full_day(postponements=[postponement()]))
    assert is_in_order(text, "Needs a decision", "Postponed", "Cost", "By team", "The teams' day", "Map")


def test_only_what_needs_a_decision_stands_first():
    left_out = [
        postponement("CAN-WAIT"),
        postponement("IS-DUE", is_due=True),
        postponement("IS-URGENT", priority="urgent"),
        postponement("WAS-BOOKED", reason="appointment_passed", priority="urgent"),
        postponement("NO-LENGTH", reason="bad_data", work_minutes=None),
    ]
    notices = [
        notice("unreported", intervention="SILENT", team="T1", day=MONDAY),
        notice("held_later", intervention="HELD", team="T1", day=date(2027, 1, 14)),
        notice("no_vehicle", team="ON-FOOT"),
    ]
    plan = day(stops=[stop(waiting_minutes=61)], postponements=left_out, notices=notices)
    text = report_text(plan, "decisions")
    listed = ["IS-URGENT", "IS-DUE", "WAS-BOOKED", "SILENT", "Team T1 waits", "HELD", "ON-FOOT", "NO-LENGTH"]
    assert is_in_order(text, *listed)
    assert [text.count(each) for each in listed] == [1] * 8
    assert "CAN-WAIT" not in text
    assert "8 to decide" in report_text(plan)


@pytest.mark.parametrize(("waits", "is_listed"), [((30, 30), False), ((30, 30.5), True)])
def test_a_team_is_kept_waiting_once_its_waits_add_up_to_over_an_hour(waits, is_listed):
    stops = [stop(position, waiting_minutes=minutes) for position, minutes in enumerate(waits, 1)]
    text = report_text(day(stops=stops), "decisions")
    assert ("Team T1 waits" in text) is is_listed
    assert ("Nothing needs a decision" in text) is not is_listed


def test_a_postponed_row_says_why_how_often_and_until_when():
    left = postponement(times_postponed=3, due_date=date(2027, 1, 20), site_name="Far farm")
    text = report_text(day(postponements=[left]), "postponed")
    assert is_in_order(text, "No time left", "P-1", "Far farm", left.detail, "3 times", "due Jan 20, 2027")


def test_no_row_of_a_long_list_is_dropped():
    text = report_text(day(postponements=[postponement(f"P{number}x") for number in range(40)]), "postponed")
    assert is_in_order(text, *(f"P{number}x" for number in range(40)))


def test_the_cost_is_given_by_part_and_by_team():
    text = report_text(day([route(overtime_minutes=25, overtime_cost=20.25)]), "cost")
    parts = [
        "Travel €1,234.50",
        "Overtime €20.25",
        "Call-outs €10.00",
        "Money spent €1,264.75",
        "Postponements €48.00",
        "the total is €1,312.75",
    ]
    assert is_in_order(text, *parts, "T1 1 89.1 km", "25 min €31.50 €20.25 €10.00 €61.75 €240.00")


def test_trouble_with_the_road_server_is_given_in_full():
    assert is_in_order(
        report_text(day(notices=[notice("road_server_down")])), "old or estimated", "As stored."
    )


def test_teams_that_stay_in_are_named():
    assert "with no work: T2" in report_text(day([route("T1"), route("T2")]), "teams")


def test_a_day_with_nothing_in_it_has_a_report():
    text = report_text(day(routes=[], stops=[], total_cost=0))
    assert is_in_order(text, "Nothing needs a decision", "Nothing is postponed", "No team works")


def test_the_head_lists_what_to_do_and_then_the_money_that_is_really_spent():
    left = [postponement(f"LEAK-{number}", priority="urgent") for number in range(1, 6)]
    head = report_text(day(postponements=left)).partition("Needs a decision")[0]
    assert is_in_order(head, "5", "Urgent or due work left out", "LEAK-1, LEAK-2, LEAK-3 …", "€1,264.75")
    assert "1,312.75" not in head


@pytest.mark.parametrize("is_listed", [True, False])
def test_work_that_no_later_day_can_take_needs_a_decision(is_listed):
    left = postponement("ODD", reason="too_long", is_lasting=is_listed)
    text = report_text(day(postponements=[left]), "decisions")
    assert text.count("ODD") == is_listed
