"""Shifts, part-day absences, opening hours and night shifts, from rows to times. Worked by hand."""

from datetime import date, time

import pytest

from jobs.planning.day.terms import terms_of
from tests.office import FRIDAY, SATURDAY, TUESDAY, assigned, reasons, routes, times


@pytest.fixture(autouse=True)
def one_team(company):
    company.keep_only_t1()


def test_a_date_beats_a_weekday_which_beats_the_team(company):
    company.add_work("A")
    company.add("shifts", team="T1", day="fri", shift_start=time(7), regular_minutes=60)
    company.add("shifts", team="T1", day="2027-01-15", shift_start=time(10))
    (route,) = company.plan(FRIDAY)["routes"]
    assert (route["leaves"], route["overtime_minutes"]) == ("10:00", 30)


def test_only_a_date_makes_a_team_work_on_a_day_off(company):
    company.set(closed_days=[TUESDAY])
    company.add("shifts", team="T1", day="sat")
    assert (company.day(SATURDAY).crews, company.day(TUESDAY).crews) == ([], [])
    for day in (SATURDAY, TUESDAY):
        company.add("shifts", team="T1", day=str(day))
        assert len(company.day(day).crews) == 1


@pytest.mark.parametrize(
    ("hours", "minutes", "expected", "overtime"),
    [
        ({"to_time": time(10)}, 390, ("10:15", "16:45"), 60),
        ({"from_time": time(9), "to_time": time(11)}, 60, ("08:15", "11:15"), 0),
        ({"from_time": time(14)}, 330, ("08:15", "13:45"), 0),
        ({"from_time": time(14)}, 331, None, 0),
        ({"from_time": time(5), "to_time": time(8)}, 60, ("08:15", "09:15"), 0),
    ],
)
@pytest.mark.parametrize("who", [{"worker": "W1"}, {"vehicle": "V1"}])
def test_no_work_is_done_while_the_team_is_away(company, who, hours, minutes, expected, overtime):
    company.add("absences", first_day=TUESDAY, **who, **hours)
    company.add_work("A", minutes=minutes, priority="urgent")
    plan = company.plan()
    assert (times(plan).get("A"), plan["routes"][0]["overtime_minutes"]) == (expected, overtime)


def test_one_worker_away_for_two_hours_takes_only_their_skills_and_their_count(company):
    company.add("workers", code="W3", team="T1", hourly_wage=10, skills=["height"])
    company.add("operations", code="LIFT", minutes=30, min_workers=2)
    for code, operation in (("ANY", "CHECK"), ("HIGH", "CLIMB"), ("HEAVY", "LIFT")):
        company.add_work(code, operation=operation)
    assert assigned(company.plan()) == {"ANY", "HIGH", "HEAVY"}
    company.add("absences", worker="W3", first_day=TUESDAY, from_time=time(14), to_time=time(16))
    assert reasons(company.plan()) == {"HIGH": "no_team", "HEAVY": "no_team"}


def test_opening_hours_and_the_set_up_reach_the_stop(company):
    company.change("sites", "NEAR", opening_hours="Mo-Fr 09:00-10:30,14:00-17:00", setup_minutes=20)
    company.add_work("A")
    company.add_work("B")
    assert sorted(times(company.plan()).values()) == [("09:00", "10:00"), ("14:00", "15:00")]
    shown = [(stop.setup_minutes, stop.opening_hours) for stop in company.standing.assignments]
    assert shown == [(20, "09:00-10:30, 14:00-17:00"), (0, "09:00-10:30, 14:00-17:00")]


def test_a_closed_day_is_named_and_the_last_open_day_is_the_last_chance(company):
    company.change("sites", "NEAR", opening_hours="Tu 08:00-17:00")
    company.add_work("A", due_date=FRIDAY, postpone_cost=0)
    assert terms_of(company.day(TUESDAY), company.day(TUESDAY).candidates[0]).is_due
    assert reasons(company.plan(FRIDAY)) == {"A": "site_closed"}


def test_hours_that_sql_stored_and_nobody_can_read_set_only_their_work_aside(company):
    company.change("sites", "FAR", opening_hours="ask the porter")
    company.add_work("A")
    company.add_work("B", "FAR")
    assert reasons(company.plan()) == {"B": "bad_data"}


def test_an_interventions_load_beats_its_operations(company):
    company.change("vehicles", capacity=10)
    company.change("operations", load=6)
    company.add_work("USUAL", priority="urgent")
    company.add_work("SAME")
    company.add_work("LIGHT", load=4)
    plan = company.plan()
    assert (reasons(plan), plan["routes"][0]["load"]) == ({"SAME": "too_heavy"}, 10)


@pytest.mark.parametrize(
    ("window", "start"),
    [
        ((time(1), time(4)), "01:00"),
        ((time(1), None), "01:00"),
        ((None, time(4)), "22:15"),
        ((time(20), None), "22:15"),
    ],
)
def test_on_a_night_shift_a_time_before_its_start_means_that_night(company, window, start):
    company.change("teams", shift_start=time(22))
    company.add_work("A", window_start=window[0], window_end=window[1])
    assert times(company.plan())["A"][0] == start


def test_a_day_team_and_a_night_team_each_read_a_window_their_own_way(company):
    company.change("teams", "T2", active=True, shift_start=time(22))
    company.add_work("NIGHT", window_start=time(1), window_end=time(4))
    company.add_work("DAY", window_start=time(9), window_end=time(10))
    assert routes(company.plan()) == {"T1": ["DAY"], "T2": ["NIGHT"]}


@pytest.mark.parametrize(("night", "end"), [(date(2027, 3, 27), "05:30"), (date(2027, 10, 30), "03:30")])
def test_lengths_are_elapsed_time_on_the_night_of_a_clock_change(company, night, end):
    company.change("teams", shift_start=time(22), workdays=["sat"], break_start=time(0, 30), break_minutes=15)
    company.add_work("A", minutes=360)
    plan = company.plan(night)
    assert (times(plan)["A"], plan["routes"][0]["break"]["start"]) == (("22:15", end), "00:30")


def test_the_order_of_importance_reaches_the_solver(company):
    company.set(max_postponements=0)
    lines = {
        "URGENT TODAY": {"priority": "urgent", "due_date": TUESDAY},
        "URGENT LATER": {"priority": "urgent", "due_date": FRIDAY},
        "BOOKED": {"appointment_date": TUESDAY},
        "LAST CHANCE": {"due_date": TUESDAY},
        "AGED": {},
    }
    for place, (code, columns) in reversed(list(enumerate(lines.items()))):
        company.add_work(code, minutes=500 - 10 * place, **columns)
        assert assigned(company.plan(afresh=True)) == {code}


def test_a_lunch_that_could_fall_in_an_absence_is_not_taken_after_it(company):
    company.change("teams", break_start=time(12), break_latest_start=time(13, 30), break_minutes=60)
    company.add("absences", worker="W1", first_day=TUESDAY, to_time=time(13))
    company.add_work("A", priority="urgent")
    plan = company.plan()
    assert (times(plan)["A"], plan["routes"][0]["break"]) == (("13:15", "14:15"), None)


@pytest.mark.parametrize(
    ("depot", "team", "sentences"),
    [
        ({"opening_hours": "Mo-Fr 09:00-20:00"}, {}, ["base_closed"]),
        ({"opening_hours": "Mo-Fr 07:00-17:00"}, {}, ["base_closed"]),
        ({"opening_hours": "Mo-Fr 07:00-17:00"}, {"latest_end": time(17)}, []),
        ({"opening_hours": "Mo-Fr 08:00-18:00"}, {}, []),
        ({"setup_minutes": 30}, {}, ["base_setup"]),
    ],
)
def test_what_a_depot_asks_for_is_named_if_no_plan_heeds_it(company, depot, team, sentences):
    company.change("sites", "DEPOT", **depot)
    company.change("teams", **team)
    company.plan()
    assert [notice.sentence for notice in company.standing.notices] == sentences
