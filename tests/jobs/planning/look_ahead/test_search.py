"""Looking ahead from Tuesday, on the company that can be worked by hand. A trip to FAR costs T1 60."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from jobs.planning.changes.digests import changes_since
from models.values.snapshot import History
from tests.office import FRIDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons

NEXT_MONDAY, NEXT_TUESDAY, IN_A_MONTH = date(2027, 1, 18), date(2027, 1, 19), date(2027, 2, 12)


@pytest.fixture
def company(company):
    company.set(look_ahead_days=5)
    company.keep_only_t1()
    return company


def expected(plan):
    return {left["intervention"]: left["expected_date"] for left in plan["postponed"]}


def details(company, kind):
    return [notice.detail for notice in company.standing.notices if notice.kind == kind]


def test_work_waits_for_the_day_on_which_a_team_goes_there_anyway(company):
    company.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    company.add_work("SLACK", "FAR", due_date=IN_A_MONTH)
    plan = company.plan()
    assert (assigned(plan), reasons(plan), expected(plan)) == (
        set(),
        {"SLACK": "cheaper_later"},
        {"SLACK": THURSDAY},
    )
    assert str(THURSDAY) in plan["postponed"][0]["detail"]
    assert (plan["cost"]["total"], company.standing.postponements[0].ages) == (0, False)
    # Two hours of driving and two of work leave four of the eight.
    assert plan["outlook"] == [
        {
            "date": day,
            "stops": 2 * (day == THURSDAY),
            "km": 120 * (day == THURSDAY),
            "hours_free": 8 - 4 * (day == THURSDAY),
        }
        for day in (WEDNESDAY, THURSDAY, FRIDAY, NEXT_MONDAY, NEXT_TUESDAY)
    ]


def test_with_no_days_ahead_it_goes_at_once(company):
    company.set(look_ahead_days=0)
    company.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    company.add_work("SLACK", "NEAR", due_date=IN_A_MONTH)
    plan = company.plan()
    assert (assigned(plan), plan["outlook"], plan["at_risk"]) == ({"SLACK"}, [], [])


def test_urgent_work_does_not_wait_and_takes_other_work_with_it(company):
    company.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    company.add_work("LEAK", "FAR", priority="urgent")
    company.add_work("SLACK", "FAR", due_date=IN_A_MONTH)
    assert assigned(company.plan()) == {"LEAK", "SLACK"}


def test_among_equal_days_the_earlier_wins(company):
    company.add_work("A", "FAR", due_date=FRIDAY)
    assert assigned(company.plan()) == {"A"}


def test_a_postpone_cost_of_its_own_is_weighed_against_the_saving(company):
    company.add_work("BOOKED", "FAR", appointment_date=WEDNESDAY)
    company.add_work("PATIENT", "FAR", due_date=IN_A_MONTH, postpone_cost=50)
    assert assigned(company.plan()) == set()
    company.change("interventions", "PATIENT", postpone_cost=70)
    assert assigned(company.plan(afresh=True)) == {"PATIENT"}


def test_dated_work_begins_early_enough_and_undated_work_gives_way(company):
    """Seven fit a regular day, and Tuesday to Friday hold 28."""
    company.change("teams", max_overtime_minutes=0)
    for number in range(28):
        company.add_work(f"DUE{number}", due_date=FRIDAY)
        company.add_work(f"ANY{number}")
    plan = company.plan(moves=3000)
    assert ([code[:3] for code in assigned(plan)], plan["at_risk"]) == (["DUE"] * 7, [])


def test_work_that_cannot_all_be_done_by_friday_is_told_of_on_monday_night(company):
    company.change("teams", max_overtime_minutes=0)
    for number in range(30):
        company.add_work(f"DUE{number}", due_date=FRIDAY)
    plan = company.plan(moves=3000)
    assert [expected(plan)[code] for code in plan["at_risk"]] == [NEXT_MONDAY] * 2
    assert all("30 more minutes of overtime" in detail for detail in details(company, "at_risk"))


def test_the_hours_kept_free_put_no_known_work_at_risk(company):
    company.change("teams", max_overtime_minutes=0)
    company.add_work("FULL", minutes=450, earliest_date=NEXT_TUESDAY, due_date=NEXT_TUESDAY)
    plan = company.plan()
    assert (plan["at_risk"], plan["outlook"][-1]["stops"], plan["outlook"][-1]["hours_free"]) == ([], 1, 0)


def test_a_later_day_has_its_own_calendar(company):
    company.set(closed_days=[str(WEDNESDAY)])
    company.add("absences", worker="W1", first_day=FRIDAY, last_day=FRIDAY)
    company.add("shifts", team="T1", day="thu", regular_minutes=240)
    free = {day["date"]: day["hours_free"] for day in company.plan()["outlook"]}
    assert (WEDNESDAY in free, FRIDAY in free, free[THURSDAY], len(free)) == (False, False, 4, 5)


def test_work_waits_for_an_occurrence_that_has_yet_to_be_raised(company):
    company.add(
        "recurrences",
        code="R",
        site="FAR",
        operation="CHECK",
        every="1 week",
        next_due=THURSDAY,
        lead_days=0,
    )
    company.add_work("SLACK", "FAR", due_date=IN_A_MONTH)
    assert expected(company.plan()) == {"SLACK": THURSDAY}
    assert [row.intervention for row in company.standing.expectations] == ["SLACK"]


def test_an_old_backlog_with_no_dates_fills_regular_hours_and_no_more(company):
    for number in range(60):
        company.add_work(f"ANY{number}")
        company.snapshot.history[f"ANY{number}"] = History(times_postponed=20)
    plan = company.plan(moves=2000)
    assert (len(assigned(plan)), plan["routes"][0]["overtime_minutes"]) == (7, 0)


def test_undated_work_waits_no_longer_than_max_postponements(company):
    company.add_work("BOOKED", "FAR", appointment_date=WEDNESDAY)
    company.add_work("ANY", "FAR")
    assert expected(company.plan()) == {"ANY": WEDNESDAY}
    company.snapshot.history["ANY"] = History(times_postponed=company.settings.max_postponements)
    assert assigned(company.plan(afresh=True)) == {"ANY"}


def test_undated_work_that_only_fits_on_overtime_does_not_wait_for_ever(company):
    company.add_work("LONG", minutes=480)
    company.snapshot.history["LONG"] = History(times_postponed=company.settings.max_postponements)
    assert assigned(company.plan()) == {"LONG"}


def test_later_parts_and_following_work_have_their_days(company):
    company.add_work("LONG", minutes=1000, splittable=True)
    company.add_work("TEST", after="LONG")
    plan = company.plan()
    assert (assigned(plan), expected(plan)) == ({"LONG"}, {"TEST": FRIDAY})


def test_long_work_with_too_few_days_is_at_risk(company):
    company.add_work("LONG", minutes=2000, splittable=True, due_date=WEDNESDAY)
    assert company.plan()["at_risk"] == ["LONG"]


def test_planning_again_with_no_change_moves_nothing(company):
    for number in range(12):
        company.add_work(f"J{number}", ("NEAR", "FAR")[number % 2], due_date=TUESDAY + timedelta(number))
    first, second = company.plan(), company.plan()
    assert [route["stops"] for route in second["routes"]] == [route["stops"] for route in first["routes"]]
    assert not second["routes"][0]["is_changed"]


def test_it_gets_shorter_where_the_whole_is_too_large(company, monkeypatch):
    monkeypatch.setattr("jobs.planning.look_ahead.tuning.MOST_PAIRS", 3)
    company.add_work("A")
    plan = company.plan()
    assert (assigned(plan), len(plan["outlook"])) == ({"A"}, 2)
    assert "looks 2 days ahead, not 5" in details(company, "look_ahead")[0]


def test_undated_work_with_a_small_cost_of_its_own_has_a_day_too(company):
    company.add_work("BOOKED", "FAR", appointment_date=THURSDAY)
    company.add_work("ANY", "FAR", postpone_cost=1)
    assert expected(company.plan()) == {"ANY": THURSDAY}


def test_late_work_goes_at_once_though_a_later_day_is_cheaper(company):
    company.add_work("BOOKED", "FAR", appointment_date=WEDNESDAY)
    company.add_work("LATE", "FAR", due_date=TUESDAY - timedelta(4))
    assert assigned(company.plan()) == {"LATE"}


def test_late_work_gives_way_to_work_that_can_be_in_time_but_not_for_ever(company):
    company.add_work("LATE", minutes=400, due_date=TUESDAY - timedelta(4))
    company.add_work("TODAY", minutes=400, due_date=TUESDAY)
    company.snapshot.history["LATE"] = History(1, 1)
    assert expected(company.plan()) == {"LATE": WEDNESDAY}
    company.snapshot.history["LATE"] = History(5, 5)
    assert assigned(company.plan(afresh=True)) == {"LATE"}


def test_where_stops_get_missed_work_does_not_wait_for_its_last_day_to_save_a_little(company):
    """The trip that waiting saves costs 10. A miss in ten, at ten hours' wages, costs 20."""
    company.add_work("BOOKED", appointment_date=WEDNESDAY)
    company.add_work("SLACK", due_date=WEDNESDAY)
    assert assigned(company.plan()) == set()
    company.snapshot = replace(company.snapshot, missed_share=0.1)
    assert assigned(company.plan(afresh=True)) == {"SLACK"}


def test_an_urgent_call_or_work_that_has_gone_leaves_the_later_days_as_they_were(company):
    company.add_work("SLACK", "FAR", due_date=IN_A_MONTH)
    company.add_work("GONE", "FAR", appointment_date=THURSDAY)
    company.plan()
    company.add_work("CALL", priority="urgent")
    company.change("interventions", "GONE", status="cancelled")
    assert not changes_since(company.standing, company.day()).later_days
    company.add_work("BOOKED", "FAR", appointment_date=FRIDAY)
    assert changes_since(company.standing, company.day()).later_days


def test_a_pin_holds_on_later_days_and_no_code_has_a_meaning(company):
    company.change("teams", "T2", active=True)
    company.add_work("000000", "FAR", team="T2", appointment_date=THURSDAY)
    company.add_work("1 T2", "FAR", team="T2", due_date=IN_A_MONTH)
    company.plan()
    found = {(row.intervention, row.team, row.expected_date) for row in company.standing.expectations}
    assert found == {("000000", "T2", THURSDAY), ("1 T2", "T2", THURSDAY)}


@pytest.mark.parametrize("days_late", range(1, 4))
def test_long_work_that_is_overdue_is_planned(company, days_late):
    company.add_work("LONG", minutes=1000, splittable=True, due_date=TUESDAY - timedelta(days_late))
    assert assigned(company.plan()) == {"LONG"}


def test_an_appointment_promises_only_the_first_part_so_a_later_one_gives_way(company):
    company.add_work("LONG", minutes=1400, splittable=True, appointment_date=TUESDAY)
    company.add_work("BOOKED", minutes=400, appointment_date=THURSDAY)
    company.live(TUESDAY)
    assert company.live(WEDNESDAY)["at_risk"] == []
    assert "BOOKED" in assigned(company.live(THURSDAY))


def test_an_urgent_appointment_on_a_later_day_goes_before_other_urgent_work(company):
    company.add_work("BOOKED", "FAR", minutes=400, priority="urgent", appointment_date=THURSDAY)
    company.add_work("OTHER", minutes=400, priority="urgent", earliest_date=THURSDAY)
    assert company.plan()["at_risk"] == []
