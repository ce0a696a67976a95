"""Each reason against its definition, and each piece of advice against what following it does."""

import math
from dataclasses import replace

import pytest

from solver import NO_ROAD, Capability, Reason
from solver.answer.sentences import SENTENCES
from tests.solver import slow
from tests.solver.days import HOUR, MINUTE, planned, random_day, road_day, team, work

NOT_THE_SEARCHS = {Reason.BAD_DATA, Reason.APPOINTMENT_PASSED, Reason.LEFT_OFF}


@pytest.fixture(scope="module")
def left_out():
    """(problem, routes, intervention, explanation) from good plans and from barely searched ones."""
    cases = []
    for seed in range(300):
        problem = random_day(seed, interventions=12, teams=1 + seed % 3)
        plan = planned(problem, ("anneal", "paper")[seed % 5 == 0], moves=seed % 7 * 30)
        by_code, routes = {each.code: each for each in problem.interventions}, slow.routes_in(problem, plan)
        cases += [(problem, routes, by_code[left.intervention], left.why) for left in plan.postponements]
    return cases


def saying(left_out, *sentences):
    cases = [case for case in left_out if case[-1].sentence in sentences]
    assert cases
    return cases


def site_of(each):
    return each.under_way.fixed_stops[-1].site if each.under_way.fixed_stops else each.start_site


def first_true_reason(problem, routes, job):
    skilled = [each for each in problem.company if job.skills <= each.skills]
    able = [each for each in problem.teams if slow.may_do(each, job)]
    leg = problem.legs.seconds.item
    drives = [(leg(site_of(each), job.site), leg(job.site, each.end_site)) for each in able]
    added = slow.cheapest_insertion(problem, routes, job)

    def none_could_go_for(alone):
        return all(slow.route_cost(problem, each, [alone]) == math.inf for each in able)

    truths = {
        Reason.NO_SKILL: not skilled,
        Reason.NO_ACCESS: not any(job.access <= each.access for each in skilled),
        Reason.NO_TEAM: not able,
        Reason.UNREACHABLE: all(NO_ROAD in drive for drive in drives),
        Reason.TOO_LONG: none_could_go_for(replace(job, window_start=None, window_end=None)),
        Reason.WINDOW: none_could_go_for(job),
        Reason.NO_TIME: added == math.inf,
        Reason.CHEAPER_LATER: added >= slow.postponement_cost(problem, job) and not (job.urgent or job.due),
    }
    return next(reason for reason, is_true in truths.items() if is_true)


def with_overtime(problem, code, minutes):
    def allow(each):
        return replace(each, max_overtime_seconds=each.max_overtime_seconds + minutes * MINUTE)

    return replace(problem, teams=tuple(allow(each) if each.code == code else each for each in problem.teams))


def team_named(problem, why):
    return next(each for each in problem.teams if each.code == why.facts["team"])


def test_every_reason_is_the_first_that_is_true(left_out):
    for problem, routes, job, why in left_out:
        assert why.reason == first_true_reason(problem, routes, job), job
    assert {why.reason for *_, why in left_out} == set(Reason) - NOT_THE_SEARCHS


def test_every_sentence_is_filled_from_its_facts(left_out):
    for *_, why in left_out:
        assert why.detail == SENTENCES[why.sentence].format(**why.facts)


def test_the_overtime_asked_for_makes_room_and_a_minute_less_does_not(left_out):
    for problem, routes, job, why in saying(left_out, "more_overtime"):
        code, minutes = why.facts["team"], why.facts["minutes"]
        assert slow.cheapest_insertion(with_overtime(problem, code, minutes), routes, job) < math.inf
        for other in problem.teams:
            assert (
                slow.cheapest_insertion(with_overtime(problem, other.code, minutes - 1), routes, job)
                == math.inf
            )


def test_no_overtime_would_help_where_windows_are_said_to_clash(left_out):
    for problem, routes, job, why in saying(left_out, "windows_clash"):
        for each in problem.teams:
            assert slow.cheapest_insertion(with_overtime(problem, each.code, 10_000), routes, job) == math.inf
        assert slow.route_cost(problem, team_named(problem, why), [job]) < math.inf


def test_the_overtime_asked_for_a_lone_trip_is_just_enough(left_out):
    for problem, _, job, why in saying(left_out, "too_long", "window_too_late"):
        alone = replace(job, window_start=None, window_end=None) if why.sentence == "too_long" else job
        for less, fits in ((0, True), (1, False)):
            eased = with_overtime(problem, why.facts["team"], why.facts["minutes"] - less)
            assert (slow.route_cost(eased, team_named(eased, why), [alone]) < math.inf) is fits


def test_the_later_window_asked_for_is_just_enough(left_out):
    for problem, _, job, why in saying(left_out, "window_too_early"):
        eased = with_overtime(problem, why.facts["team"], 10_000)
        for less, fits in ((0, True), (1, False)):
            later = replace(job, window_end=job.window_end + (why.facts["minutes"] - less) * MINUTE)
            assert (slow.route_cost(eased, team_named(eased, why), [later]) < math.inf) is fits


def test_the_two_costs_of_cheaper_later_are_true(left_out):
    for problem, routes, job, why in saying(left_out, "cheaper_later"):
        assert why.facts["cost_today"] == pytest.approx(slow.cheapest_insertion(problem, routes, job))
        assert why.facts["cost_to_wait"] == pytest.approx(slow.postponement_cost(problem, job))


A, B, AB = frozenset("a"), frozenset("b"), frozenset("ab")


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (work("J", skills=frozenset("az")), "No team has the skill z."),
        (work("J", skills=AB), "No one team has all of a, b. Team T comes closest, and lacks only b."),
        (work("J", skills=A, access=frozenset({"4x4"})), "Team T could go if its vehicle had 4x4."),
        (work("J", skills=B), "The teams that could do it (off) are off that day"),
        (work("J", team="off"), "team off, which does not work that day. Unpinned, it could go to T."),
        (work("J", skills=B, team="T"), "pinned to team T, which lacks b that day."),
        (work("J", 30, 575), "takes 635 minutes, and team T may work 600. Allow 35 more minutes"),
        (work("J", 90, window_end=9 * HOUR), "closes at 09:00, and team T could start at 09:30"),
        (work("J", 31, postpone_cost=48), "cost 62.00 today with team T, against 48.00 to wait."),
    ],
)
def test_the_sentence_gives_the_specifics(job, words):
    problem = road_day([team(skills=A)], [job], company=(Capability(code="off", skills=B),))
    assert words in planned(problem).postponements[0].why.detail
