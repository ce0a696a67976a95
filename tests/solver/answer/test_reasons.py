"""Each reason against its definition, and each piece of advice against what following it does."""

import math
from collections import Counter
from dataclasses import replace

import pytest

from solver import NO_ROAD, Capability, Explanation, Hours, Reason, UnderWay
from solver.answer.sentences import JOINED
from tests.solver import slow
from tests.solver.days import HOUR, MINUTE, orders, planned, random_day, road_day, team, work

NOT_THE_SEARCHS = {Reason.BAD_DATA, Reason.APPOINTMENT_PASSED, Reason.WAITS_FOR_OTHER, Reason.LEFT_OFF}


@pytest.fixture(scope="module")
def left_out():
    """(problem, plan, intervention, explanation) from good plans and from barely searched ones."""
    cases = []
    lunch = team(break_start=12 * HOUR, break_seconds=HOUR)
    days = [replace(random_day(seed, 12, teams=1 + seed % 3), pair_costs=None) for seed in range(200)]
    for seed, problem in enumerate([*days, road_day([lunch], [work("J", **at(12, 15))], company=(lunch,))]):
        plan = planned(problem, ("anneal", "paper")[seed % 5 == 0], moves=seed % 7 * 30)
        by_code = {each.code: each for each in problem.interventions}
        cases += [(problem, plan, by_code[left.intervention], left.why) for left in plan.postponements]
    return cases


def names_in(why):
    return [part for name in why.sentence.split() for part in JOINED.get(name, [name])]


def true_reasons(problem, plan, job):
    """Several, where the clock rules a lone trip out and more than one limit has a part in that."""
    skilled = [each for each in problem.company if job.skills <= each.skills]
    able = [each for each in problem.teams if slow.may_do(each, job)]
    while_open = [each for each in able if job.hours_on(each.shift).open_spans != ()]
    leg = problem.legs.seconds.item
    drives = [(leg(slow.last_site(each), job.site), leg(job.site, each.end_site)) for each in while_open]
    for reason, is_true in {
        Reason.NO_SKILL: not skilled,
        Reason.NO_ACCESS: not any(job.access <= each.access for each in skilled),
        Reason.NO_TEAM: not able,
        Reason.SITE_CLOSED: not while_open,
        Reason.UNREACHABLE: all(NO_ROAD in drive for drive in drives),
    }.items():
        if is_true:
            return {reason}

    def none_could_go_for(**changes):
        return all(slow.money(problem, each, [replace(job, **changes)]) == math.inf for each in while_open)

    hours = [job.hours_on(each.shift) for each in while_open]
    if none_could_go_for():
        any_time = {"window_start": None, "window_end": None, "open_spans": None, "hours_by_shift": {}}
        has_odd_hours = any(each.away or each.latest_end for each in able)
        suspects = {
            Reason.TOO_LONG: none_could_go_for(**any_time, load=0) or has_odd_hours,
            Reason.TOO_HEAVY: any(job.load > (each.capacity or math.inf) for each in able),
            Reason.SITE_CLOSED: any(each.open_spans for each in hours),
            Reason.WINDOW: any(each.window_start or each.window_end for each in hours),
        }
        return {reason for reason, is_suspect in suspects.items() if is_suspect}
    routes = slow.routes_in(problem, plan)
    added = slow.cheapest_insertion(problem, routes, job)
    if added < math.inf:
        assert added >= slow.postponement_cost(problem, job)
        assert (job.urgent, job.due) == (False, False)
        return {Reason.CHEAPER_LATER}
    is_the_load = slow.cheapest_insertion(problem, routes, replace(job, load=0)) < math.inf
    return {Reason.TOO_HEAVY if is_the_load and job.team is None else Reason.NO_TIME}


def test_every_reason_is_true(left_out):
    for problem, plan, job, why in left_out:
        assert why.reason in true_reasons(problem, plan, job), job
    assert {why.reason for *_, why in left_out} == set(Reason) - NOT_THE_SEARCHS


def following(problem, job, why):
    """The teams and the intervention, changed just as the advice says."""
    teams, facts = {each.code: each for each in problem.teams}, why.facts
    helper, amount = teams.get(facts.get("helper")), facts.get("minutes", 0) * MINUTE

    def widened(hours, name, by):
        return replace(hours, **{name: max(getattr(hours, name) + by, 0)} if getattr(hours, name) else {})

    for name in names_in(why):
        if name == "unpin":
            job = replace(job, team=None)
        if name == "urgent_first":
            job = replace(job, urgent=True)
        if name in ("needs_date", "dear_overtime"):
            job = replace(job, due=True)
        if name in ("overtime", "dear_overtime"):
            assert helper.max_overtime_seconds + amount <= 24 * HOUR
            teams[helper.code] = replace(helper, max_overtime_seconds=helper.max_overtime_seconds + amount)
        if name == "capacity":
            teams[helper.code] = replace(helper, capacity=facts["needed"])
        if name == "later_break":
            hours, minutes = map(int, facts["latest"].split(":"))
            later = (hours * HOUR + minutes * MINUTE - helper.break_start) % (24 * HOUR)
            teams[helper.code] = replace(helper, break_latest_start=helper.break_start + later)
        if name in ("later_window", "earlier_window"):
            change = ("window_end", amount) if name == "later_window" else ("window_start", -amount)
            by_shift = {shift: widened(hours, *change) for shift, hours in job.hours_by_shift.items()}
            job = replace(widened(job, *change), hours_by_shift=by_shift)
        if name == "another_team":
            teams["new"] = replace(teams[facts["team"]], code="new")
            job = replace(job, allowed_teams=job.allowed_teams and job.allowed_teams | {"new"})
    return tuple(teams.values()), job


FOLLOWED = {"unpin", "urgent_first", "overtime", "dear_overtime", "capacity", "later_break"}
FOLLOWED |= {"later_window", "earlier_window", "another_team"}


def test_work_is_planned_once_the_advice_is_followed(left_out):
    """The other waiting work is set aside, or it might take the room."""
    followed, aside = Counter(), Explanation(Reason.BAD_DATA, "")
    for problem, plan, job, why in left_out:
        if FOLLOWED.isdisjoint(names_in(why)):
            continue
        teams, changed = following(problem, job, why)
        waiting = {left.intervention for left in plan.postponements}
        others = [
            replace(each, set_aside=aside) if each.code in waiting else each
            for each in problem.interventions
            if each.code != job.code
        ]
        eased = replace(problem, teams=teams, interventions=(*others, changed))
        after = planned(eased, start=orders(plan), moves=0)
        assert {left.intervention for left in after.postponements} == waiting - {job.code}, why
        followed.update(names_in(why))
    assert set(followed) >= FOLLOWED | {"needs_date"}


def test_a_minute_less_than_is_asked_for_does_not_help(left_out):
    asked = [case for case in left_out if {"overtime", "later_window"} & set(names_in(case[-1]))]
    assert asked
    for problem, plan, job, why in asked:
        teams, changed = following(
            problem, job, replace(why, facts={**why.facts, "minutes": why.facts["minutes"] - 1})
        )
        if not any(each.latest_start or each.break_latest_start for each in teams):  # the twin tries quarters
            eased = replace(problem, teams=teams)
            assert slow.cheapest_insertion(eased, slow.routes_in(problem, plan), changed) == math.inf


def test_no_team_is_asked_for_while_one_like_it_stands_idle(left_out):
    asked = [case for case in left_out if "another_team" in names_in(case[-1])]
    assert asked
    for _, plan, _, why in asked:
        assert orders(plan)[why.facts["team"]]


def test_the_two_costs_of_cheaper_later_are_true(left_out):
    cases = [case for case in left_out if case[-1].sentence == "cheaper_later"]
    assert cases
    for problem, plan, job, why in cases:
        added = slow.cheapest_insertion(problem, slow.routes_in(problem, plan), job)
        assert why.facts["cost_today"] == pytest.approx(added, abs=0.1)
        assert why.facts["cost_to_wait"] == pytest.approx(slow.postponement_cost(problem, job), rel=1e-3)


A, B, AB = frozenset("a"), frozenset("b"), frozenset("ab")
MORNING = (8 * HOUR, 12 * HOUR)


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (work("J", skills=frozenset("az")), "No team has the skill z."),
        (work("J", skills=AB), "No one team has all of a, b. Team T comes closest, and lacks only b."),
        (work("J", skills=A, access=frozenset({"4x4"})), "Team T could go if its vehicle had 4x4."),
        (work("J", skills=B), "The teams that could do it (off) are off that day"),
        (work("J", team="off"), "team off, which does not work that day. Unpinned, it could go to T."),
        (work("J", skills=B, team="T"), "pinned to team T, which lacks b that day."),
        (work("J", allowed_teams=frozenset({"off"})), "No team that could do it that day is among those"),
        (work("J", min_workers=2), "It needs 2 workers, and team T has 1 that day."),
        (work("J", 30, 575), "takes 635 minutes, and team T may work 600. Team T could take it with 35 more"),
        (work("J", 30, 2400), "may work 600. Split it into parts of at most 540 minutes"),
        (work("J", 300), "could take it with 60 more minutes"),
        (work("J", load=12), "Its load is 12, and the largest vehicle that could go has room for 10."),
        (work("J", hours_by_shift={"": Hours(open_spans=())}), "Its site is closed that day."),
        (work("J", 1, 300, open_spans=(MORNING,)), "open 08:00-12:00, and no team could do all of the work"),
        (work("J", 90, window_end=9 * HOUR), "closes at 09:00, and team T could start at 09:30"),
        (work("J", 31, postpone_cost=48), "cost 62.00 CHF today with team T, against 48.00 CHF to wait."),
    ],
)
def test_the_sentence_gives_the_specifics(job, words):
    company = (Capability(code="off", skills=B),)
    problem = road_day([team(skills=A, capacity=10)], [job], company=company, currency="CHF")
    assert words in planned(problem).postponements[0].why.detail


@pytest.mark.parametrize(
    ("job", "free_at", "is_lasting"),
    [
        (work("J", skills=B), 0, True),
        (work("J", access=frozenset({"4x4"})), 0, True),
        (work("J", load=12), 0, True),
        (work("J", 1, 300, open_spans=(MORNING,)), 0, True),
        (work("J", 30, 2400), 0, True),
        (work("J", 30, 300), 16 * HOUR, False),
        (work("J", hours_by_shift={"": Hours(open_spans=())}), 0, False),
        (work("J", min_workers=2), 0, False),
    ],
)
def test_it_says_whether_another_day_could_help(job, free_at, is_lasting):
    problem = road_day([team(capacity=10, under_way=UnderWay(free_at=free_at))], [job])
    assert planned(problem).postponements[0].why.is_lasting == is_lasting


def test_full_vehicles_are_no_lasting_reason():
    problem = road_day([team(capacity=10)], [work(code, load=8, due=True) for code in "AB"])
    (left,) = planned(problem).postponements
    assert (left.why.reason, left.why.is_lasting) == (Reason.TOO_HEAVY, False)


def at(hour, minute=0):
    return {"window_start": hour * HOUR + minute * MINUTE, "window_end": hour * HOUR + minute * MINUTE}


@pytest.mark.parametrize(
    ("teams", "jobs", "words"),
    [
        (
            [team(), team("idle")],
            [work("A", minutes=500, team="T", urgent=True), work("J", minutes=200, team="T")],
            "pinned to team T, which has no room for it. Unpinned, it could go to idle.",
        ),
        (
            [team(break_start=12 * HOUR, break_seconds=HOUR)],
            [work("J", **at(12, 15))],
            "lasts until 13:00. Team T could take it if its break could start as late as 13:30",
        ),
        (
            [team()],
            [work("U", 60, urgent=True), work("J", **at(8))],
            "only before urgent work, which goes first",
        ),
        (
            [team(max_overtime_seconds=0)],
            [work("U", minutes=480, urgent=True), work("J")],
            "make that day its due_date, and add 60 to the max_overtime_minutes of team T",
        ),
        (
            [team(max_overtime_seconds=0)],
            [work("J", 290)],
            "290 km from team T, so its position is probably wrong",
        ),
        (
            [team(under_way=UnderWay(free_at=23 * HOUR))],
            [work("J", urgent=True)],
            "team T has 0 left. It waits for another day.",
        ),
    ],
)
def test_the_real_cause_is_named(teams, jobs, words):
    (left,) = planned(road_day(teams, jobs)).postponements
    assert words in left.why.detail
