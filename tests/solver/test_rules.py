"""The rules of a day, on cases worked by hand. Every method must keep them."""

import pytest

from solver import Break, Cost, Explanation, Importance, Rank, Reason, UnderWay
from tests.solver.days import HOUR, MINUTE, orders, out_at, planned, reasons, road_day, team, work


@pytest.fixture(params=["anneal", "paper", "exact"])
def plan_for(request):
    return lambda teams, jobs, **more: planned(road_day(teams, jobs, **more), request.param, moves=20_000)


def test_a_far_urgent_job_comes_before_a_routine_one_next_to_the_depot(plan_for):
    plan = plan_for([team(end_site=60)], [work("near", 1, postpone_cost=500), work("far", 50, urgent=True)])
    assert orders(plan) == {"T": ["far", "near"]}
    assert plan.cost == Cost(travel=50 + 49 + 59)


def test_one_six_hour_urgent_job_beats_five_one_hour_routine_ones(plan_for):
    routine = [work(f"R{number}", postpone_cost=1e6) for number in range(5)]
    short_day = team(regular_seconds=6 * HOUR, max_overtime_seconds=0)
    assert orders(plan_for([short_day], [*routine, work("U", minutes=360, urgent=True)])) == {"T": ["U"]}


def test_one_urgent_job_beats_any_number_of_due_ones(plan_for):
    due = [work(f"D{number}", due=True, times_left_pressing=9) for number in range(5)]
    assert orders(plan_for([team()], [*due, work("U", minutes=600, urgent=True)])) == {"T": ["U"]}


def test_no_money_buys_the_place_of_a_due_job(plan_for):
    jobs = [
        work("dear", minutes=400, postpone_cost=1e12),
        work("due", minutes=400, due=True, postpone_cost=0),
    ]
    assert orders(plan_for([team()], jobs)) == {"T": ["due"]}


def test_an_urgent_job_left_out_twice_beats_two_new_ones(plan_for):
    new = [work(code, minutes=200, urgent=True) for code in "AB"]
    old = work("old", minutes=500, urgent=True, times_left_pressing=2)
    assert orders(plan_for([team()], [*new, old])) == {"T": ["old"]}


@pytest.mark.parametrize(("postpone_cost", "stops", "total"), [(21, ["A"], 20), (19, [], 19)])
def test_twenty_minutes_of_overtime_are_taken_only_when_cheaper_than_postponing(
    plan_for, postpone_cost, stops, total
):
    plan = plan_for([team()], [work("A", minutes=500, postpone_cost=postpone_cost)])
    assert orders(plan) == {"T": stops}
    assert plan.cost.total == pytest.approx(total)


@pytest.mark.parametrize(("allowed", "stops"), [(20 * MINUTE, ["A"]), (20 * MINUTE - 1, [])])
def test_overtime_never_passes_the_limit_even_for_urgent_work(plan_for, allowed, stops):
    plan = plan_for([team(max_overtime_seconds=allowed)], [work("A", 10, minutes=480, urgent=True)])
    assert orders(plan) == {"T": stops}


@pytest.mark.parametrize("minutes", [0, 30])
def test_an_idle_team_goes_to_a_far_routine_job_with_no_postpone_cost(plan_for, minutes):
    plan = plan_for([team(callout_cost=80)], [work("far", 200, minutes)])
    assert plan.cost == Cost(travel=400, callout=80)


def test_a_job_that_needs_one_teams_skill_and_anothers_4x4_is_postponed_as_no_access(plan_for):
    skills, access = frozenset({"height"}), frozenset({"4x4"})
    plan = plan_for(
        [team("A", skills=skills), team("B", access=access)], [work("J", skills=skills, access=access)]
    )
    assert reasons(plan) == {"J": Reason.NO_ACCESS}


def test_a_pinned_job_goes_to_its_team_though_another_is_cheaper(plan_for):
    plan = plan_for([team("cheap"), team("dear", cost_per_km=9)], [work("J", 10, team="dear")])
    assert orders(plan) == {"cheap": [], "dear": ["J"]}


def test_a_team_that_stays_in_costs_nothing_though_it_would_end_elsewhere(plan_for):
    plan = plan_for([team("A"), team("B", end_site=90, callout_cost=50)], [work("J", 10)])
    assert plan.cost == Cost(travel=20)


def test_a_day_with_no_work_ends_calmly(plan_for):
    plan = plan_for([team()], [])
    assert (orders(plan), plan.cost.total) == ({"T": []}, 0)


def test_a_day_with_no_teams_ends_calmly(plan_for):
    assert reasons(plan_for([], [work("A", urgent=True)])) == {"A": Reason.NO_TEAM}


def test_work_that_the_caller_set_aside_is_never_planned(plan_for):
    why = Explanation(Reason.BAD_DATA, "It has no length.")
    plan = plan_for([team()], [work("A", urgent=True, set_aside=why), work("B")])
    assert [(left.intervention, left.why) for left in plan.postponements] == [("A", why)]


def test_an_early_team_waits_and_the_wait_counts_as_work(plan_for):
    (route,) = plan_for([team()], [work("A", 10, window_start=15 * HOUR + 30 * MINUTE, due=True)]).routes
    assert route.stops[0].waiting_seconds == 7 * HOUR + 20 * MINUTE
    assert route.overtime_seconds == 40 * MINUTE


@pytest.mark.parametrize(("late", "stops"), [(0, ["A"]), (1, [])])
def test_work_may_start_in_the_last_second_of_its_window(plan_for, late, stops):
    assert orders(plan_for([team()], [work("A", 60, window_end=9 * HOUR - late)])) == {"T": stops}


def test_the_break_stops_the_clock_and_is_not_time_worked(plan_for):
    (route,) = plan_for([team(break_start=12 * HOUR, break_seconds=HOUR)], [work("A", minutes=480)]).routes
    assert (route.finish, route.regular_end, route.overtime_seconds) == (17 * HOUR, 17 * HOUR, 0)
    assert route.breaks == (Break(12 * HOUR, 13 * HOUR),)


def test_a_team_that_is_back_as_its_break_begins_takes_none(plan_for):
    (route,) = plan_for([team(break_start=12 * HOUR, break_seconds=HOUR)], [work("A", minutes=240)]).routes
    assert (route.finish, route.breaks) == (12 * HOUR, ())


def test_no_work_starts_during_the_break(plan_for):
    at_lunch = work("A", window_start=12 * HOUR, window_end=13 * HOUR - 1)
    plan = plan_for([team(break_start=12 * HOUR, break_seconds=HOUR)], [at_lunch])
    assert reasons(plan) == {"A": Reason.WINDOW}


def test_a_shift_may_run_past_midnight(plan_for):
    assert plan_for([team(shift_start=22 * HOUR)], [work("A", 30, 180)]).routes[0].finish == 26 * HOUR


@pytest.mark.parametrize(("times", "cost"), [(0, 100), (2, 225), (5, 759.375), (9, 759.375)])
def test_postponing_grows_dearer_with_each_postponement_up_to_a_limit(plan_for, times, cost):
    plan = plan_for([team()], [work("A", minutes=700, postpone_cost=100, times_postponed=times)])
    assert plan.cost == Cost(postponement=cost)


def test_the_default_postponement_cost_is_the_cheapest_trip_plus_that_teams_wages(plan_for):
    teams = [team("A", callout_cost=5), team("B", cost_per_km=2, hourly_cost=1)]
    urgent = [work(code, minutes=600, urgent=True) for code in "UV"]
    assert plan_for(teams, [*urgent, work("R", 10, 120)]).cost.postponement == 20 + 5 + 1.5 * 30 * 2


def test_a_job_on_the_way_home_goes_to_the_team_that_passes_it(plan_for):
    teams = [team("out", under_way=out_at(60, 10 * HOUR)), team("in")]
    plan = plan_for(teams, [work("J", 5, due=True)])  # a second team would add 10 km
    assert orders(plan) == {"out": ["J"], "in": []}
    assert plan.cost == Cost(travel=60 + 55 + 5)


def test_a_team_with_no_more_work_drives_home_from_its_last_stop_however_late_it_is_now(plan_for):
    (route,) = plan_for([team(under_way=out_at(60, 10 * HOUR, free_at=17 * HOUR + 30 * MINUTE))], []).routes
    assert (route.finish, route.metres, route.overtime_seconds) == (11 * HOUR, 120_000, 0)


def test_new_work_waits_until_the_team_is_free_and_the_hours_gone_count(plan_for):
    late = team(under_way=out_at(60, 10 * HOUR, free_at=16 * HOUR))
    plan = plan_for([late], [work("fits", 60, 60, urgent=True), work("long", 60, 61, urgent=True)])
    assert (plan.routes[0].stops[0].start, plan.routes[0].overtime_seconds) == (16 * HOUR, 2 * HOUR)
    assert "takes 121 minutes, and team T has 120 left" in plan.postponements[0].why.detail


def test_a_team_that_is_sent_out_during_its_break_leaves_when_that_ends(plan_for):
    at_lunch = team(break_start=12 * HOUR, break_seconds=HOUR, under_way=UnderWay(free_at=12 * HOUR + 900))
    (route,) = plan_for([at_lunch], [work("A", 10, due=True)]).routes
    assert (route.stops[0].start, route.worked_seconds) == (13 * HOUR + 600, 4 * HOUR + 80 * MINUTE)


def test_a_team_that_has_dropped_out_takes_no_work_and_ends_where_it_is(plan_for):
    broken = team(callout_cost=5, under_way=out_at(60, 10 * HOUR, has_dropped_out=True))
    plan = plan_for([broken], [work("A", 60, urgent=True)])
    assert (reasons(plan), plan.routes[0].finish) == ({"A": Reason.NO_TEAM}, 10 * HOUR)
    assert plan.cost == Cost(travel=60, callout=5)


@pytest.mark.parametrize(("pair_cost", "chosen", "total"), [(19, "cheap", 20), (21, "dear", 40)])
def test_a_pairs_cost_steers_the_choice_and_is_not_in_the_total(plan_for, pair_cost, chosen, total):
    teams = [team("dear", cost_per_km=2), team("cheap")]
    plan = plan_for(teams, [work("J", 10, due=True)], pair_costs=[[0, pair_cost]])
    assert (orders(plan)[chosen], plan.cost.total) == (["J"], total)


def test_no_pairs_cost_keeps_urgent_work_out(plan_for):
    assert orders(plan_for([team()], [work("J", urgent=True)], pair_costs=[[1e12]])) == {"T": ["J"]}


def test_the_default_postponement_cost_counts_only_what_a_trip_adds_for_a_team_that_is_out(plan_for):
    out = team(cost_per_km=0.37, callout_cost=1e12, under_way=out_at(60, 10 * HOUR))
    plan = plan_for([out], [work("U", 60, 420, urgent=True), work("R", 70, 60)])
    assert plan.cost.postponement == pytest.approx(20 * 0.37 + 1.5 * 30, rel=1e-12)


# The order of importance

LINES = [
    {"urgent": True, "due": True},
    {"urgent": True},
    {"due": True, "due_to": "appointment"},
    {"due": True, "due_to": "date"},
    {"due": True, "due_to": "age"},
    {"postpone_cost": 1e6},
]


@pytest.mark.parametrize("line", range(5))
def test_one_job_beats_any_number_from_the_next_line_however_long_they_have_waited(plan_for, line):
    lesser = [work(f"L{number}", times_left_pressing=40, **LINES[line + 1]) for number in range(5)]
    assert orders(plan_for([team()], [*lesser, work("J", minutes=600, **LINES[line])])) == {"T": ["J"]}


@pytest.mark.parametrize(("weight", "planned"), [(4, "OLD"), (6, "J")])
def test_a_given_weight_counts_within_its_rank(plan_for, weight, planned):
    weighted = work("J", minutes=600, importance=Importance(Rank.DATED, weight))
    old = work("OLD", minutes=600, due=True, times_left_pressing=4)
    assert orders(plan_for([team()], [old, weighted])) == {"T": [planned]}


def test_a_given_rank_replaces_the_one_that_being_due_gives(plan_for):
    demoted = work("D", minutes=600, due=True, due_to="appointment", importance=Importance(Rank.OLD, 99))
    assert orders(plan_for([team()], [demoted, work("J", minutes=600, due=True)])) == {"T": ["J"]}


@pytest.mark.parametrize(
    "terms", [{"importance": Importance(6)}, {"importance": Importance(Rank.OLD, 0)}, {"allowed_teams": "T"}]
)
def test_terms_that_make_no_sense_are_refused(plan_for, terms):
    with pytest.raises(ValueError, match="intervention 'J'"):
        plan_for([team()], [work("J", **terms)])


def test_work_goes_to_the_cheapest_of_its_allowed_teams(plan_for):
    teams = [team(code, cost_per_km=rate) for code, rate in (("A", 1), ("B", 2), ("C", 3))]
    plan = plan_for(teams, [work("J", 10, due=True, allowed_teams=frozenset("BC"))])
    assert [route.team for route in plan.routes if route.stops] == ["B"]


@pytest.mark.parametrize("opening", [{"window_start": 14 * HOUR}, {"open_spans": ((14 * HOUR, 18 * HOUR),)}])
@pytest.mark.parametrize(("minutes", "order"), [(350, ["R", "U"]), (351, ["U"])])
def test_routine_work_goes_first_only_if_the_urgent_stop_still_starts_at_its_opening(
    plan_for, opening, minutes, order
):
    jobs = [work("U", 10, urgent=True, **opening), work("R", minutes=minutes, due=True)]
    assert orders(plan_for([team()], jobs)) == {"T": order}
