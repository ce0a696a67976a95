"""Routes as input: `evaluate`, and a search that starts from them."""

import math
import random
from dataclasses import replace

import pytest

from solver import NO_ROAD, BrokenPlanError, Explanation, Reason, Rule, UnderWay, check, evaluate
from tests.solver import slow
from tests.solver.days import HOUR, MINUTE, orders, planned, random_day, reasons, road_day, team, work

METHODS = ["anneal", "paper", "exact"]


def random_routes(problem, seed):
    chance, routes = random.Random(seed), {each.code: [] for each in problem.teams}
    for job in chance.sample(problem.interventions, chance.randrange(5)):
        routes[chance.choice(problem.teams).code].append(job)
    return routes


def codes(routes):
    return {code: [job.code for job in route] for code, route in routes.items()}


def test_routes_are_timed_and_priced_in_the_order_given():
    problem = road_day([team("A"), team("B")], [work("near", 10), work("far", 30), work("mid", 20)])
    plan, violations = evaluate(problem, {"B": ["far", "near", "mid"]})
    assert (orders(plan), violations) == ({"A": [], "B": ["far", "near", "mid"]}, [])
    assert [stop.start - 8 * HOUR for stop in plan.routes[1].stops] == [
        30 * MINUTE,
        110 * MINUTE,
        180 * MINUTE,
    ]
    assert (plan.cost.total, plan.provenance.proven_optimal) == (30 + 20 + 10 + 20, False)


def test_work_in_no_route_is_postponed_with_a_true_reason():
    jobs = [work("pays", 10, postpone_cost=50), work("dear", 10, postpone_cost=5), work("long", minutes=700)]
    plan = evaluate(road_day([team()], jobs), {}).plan
    assert reasons(plan) == {"pays": Reason.LEFT_OFF, "dear": Reason.CHEAPER_LATER, "long": Reason.TOO_LONG}
    assert plan.postponements[-1].why.detail == "It was left off the routes. Team T could take it for 20.00."
    assert plan.cost.total == 55


BROKEN = {
    Rule.SET_ASIDE: (work("B", set_aside=Explanation(Reason.BAD_DATA, "")), "B"),
    Rule.PIN: (work("B", team="other"), "B"),
    Rule.ALLOWED_TEAMS: (work("B", allowed_teams=frozenset({"other"})), "B"),
    Rule.SKILLS: (work("B", skills=frozenset("z")), "B"),
    Rule.ACCESS: (work("B", access=frozenset("z")), "B"),
    Rule.URGENT_FIRST: (work("B", urgent=True), "B"),
    Rule.WINDOW: (work("B", window_end=9 * HOUR - 1), "B"),
    Rule.LONGEST_DAY: (work("B", minutes=541), None),
    Rule.LATEST_END: (work("B", minutes=421), None),
    Rule.WORKERS: (work("B", min_workers=2), "B"),
    Rule.CAPACITY: (work("B", load=3.01), None),
    Rule.OPENING_HOURS: (work("B", open_spans=((8 * HOUR, 10 * HOUR - 1),)), "B"),
}


@pytest.mark.parametrize("rule", BROKEN)
def test_a_broken_rule_is_named_with_its_team_and_stop(rule):
    second, code = BROKEN[rule]
    limited = team(capacity=3, latest_end=16 * HOUR if rule is Rule.LATEST_END else None)
    (found,) = evaluate(road_day([limited], [work("A"), second]), {"T": ["A", "B"]}).violations
    assert (found.rule, found.team, found.intervention) == (rule, "T", code)


def test_the_other_rules_are_named_too():
    problem = road_day([team(), team("gone", under_way=UnderWay(has_dropped_out=True))], [work("A", 5)])
    problem.legs.seconds[0, 5] = NO_ROAD
    found = {each.rule for each in evaluate(problem, {"T": ["A"], "gone": ["A"]}).violations}
    assert found - {Rule.LONGEST_DAY} == set(Rule) - set(BROKEN)


def test_a_late_stop_keeps_its_true_time_and_delays_the_next():
    problem = road_day([team()], [work("A", 90, window_end=9 * HOUR), work("B", 90)])
    stops = evaluate(problem, {"T": ["A", "B"]}).plan.routes[0].stops
    assert [stop.start for stop in stops] == [9 * HOUR + 30 * MINUTE, 10 * HOUR + 30 * MINUTE]


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        ({"X": []}, "team 'X', which is not"),
        ({"T": ["Z"]}, "names 'Z', which is not"),
        ({"T": "A"}, "a list"),
    ],
)
def test_routes_with_unknown_codes_are_refused(routes, words):
    problem = road_day([team()], [work("A")])
    with pytest.raises(ValueError, match=words):
        evaluate(problem, routes)
    with pytest.raises(ValueError, match=words):
        planned(problem, start=routes)


def test_random_routes_are_judged_as_the_slow_twin_judges_them():
    sound = 0
    for seed in range(600):
        problem = random_day(seed)
        routes = random_routes(problem, seed)
        plan, violations = evaluate(problem, codes(routes))
        for each, route in zip(problem.teams, plan.routes, strict=True):
            is_broken = any(violation.team == each.code for violation in violations)
            true = slow.money(problem, each, routes[each.code])
            assert (math.inf if is_broken else route.cost.total) == pytest.approx(true), seed
        try:
            check(problem, plan)
        except BrokenPlanError as error:
            faults = list(error.faults)
        else:
            faults, sound = [], sound + 1
        assert faults == [each.detail for each in violations], (
            seed
        )  # so even a broken route's figures are true
    assert 150 < sound < 450


def test_evaluating_a_plans_own_routes_gives_that_plan():
    for seed in range(30):
        problem = random_day(seed, 12, 3)
        plan = planned(problem, moves=200)
        again, violations = evaluate(problem, orders(plan))
        assert (replace(again, provenance=plan.provenance), violations) == (plan, [])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("holder", ["A", "B"])
def test_given_routes_stay_unless_others_are_better(method, holder):
    problem = road_day([team("A"), team("B")], [work("far", 20), work("near", 10)])
    for order in (["far", "near"], ["near", "far"]):
        assert orders(planned(problem, method, start={holder: order}))[holder] == order
    assert planned(problem, method, start={"A": ["far"], "B": ["near"]}).cost.total == 40


def test_a_search_never_ends_worse_than_it_started():
    problem = random_day(3, 80, 15)
    good = planned(problem, moves=50_000)
    assert slow.objective_of(problem, planned(problem, moves=50)) > slow.objective_of(problem, good)
    for method in ("anneal", "paper"):
        again = planned(problem, method, start=orders(good), moves=50)
        assert slow.objective_of(problem, again) <= slow.objective_of(problem, good)


def test_only_the_stops_that_break_a_rule_leave_a_given_route():
    jobs = [work("A", 10), work("late", 10, window_end=8 * HOUR), work("B", 20), work("U", 5, urgent=True)]
    problem = road_day([team("cheap"), team("dear", cost_per_km=2)], [*jobs, work("pinned", team="cheap")])
    plan = planned(problem, start={"dear": ["A", "late", "pinned", "B", "U", "A"]}, moves=0)
    assert orders(plan) == {"cheap": ["pinned"], "dear": ["U", "A", "B"]}


@pytest.mark.parametrize("method", METHODS)
def test_any_given_routes_lead_to_a_plan_that_keeps_the_rules(method):
    for seed in range(100):
        problem = random_day(seed)
        plan = planned(problem, method, start=codes(random_routes(problem, seed)), moves=seed % 3 * 20)
        routes = zip(problem.teams, slow.routes_in(problem, plan), strict=True)
        assert sum(slow.money(problem, *pair) for pair in routes) < math.inf
