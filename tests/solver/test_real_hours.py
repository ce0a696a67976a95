"""Opening hours, the movable break, the floating start, absences, set-ups and loads, worked by hand."""

from dataclasses import replace

import pytest

from solver import Break, BrokenPlanError, FixedStop, Hours, Options, UnderWay, check, evaluate, solve
from tests.solver import slow
from tests.solver.days import HOUR, MINUTE, orders, planned, random_day, road_day, team, work


def at(clock):
    hours, minutes = map(int, clock.split(":"))
    return hours * HOUR + minutes * MINUTE


def span(start, end):
    return at(start), at(end)


def sharp(clock):
    return {"window_start": at(clock), "window_end": at(clock)}


LUNCH = {"break_start": at("12:00"), "break_latest_start": at("13:30"), "break_seconds": HOUR}
TWO_SPANS = (span("8:00", "12:30"), span("14:00", "17:00"))


def timed(crew, *jobs):
    """The departure, each stop's start and end, the break's start, the finish, and the minutes worked."""
    problem = road_day([crew], jobs)
    plan, violations = evaluate(problem, {"T": [job.code for job in jobs]})
    if violations:
        return [each.rule for each in violations]
    check(problem, plan)
    (route,), text = plan.routes, problem.clock_text
    stops = [f"{text(stop.start)}-{text(stop.end)}" for stop in route.stops]
    pauses = [f"break {text(pause.start)}" for pause in route.breaks]
    return " ".join(
        [text(route.departure), *stops, *pauses, text(route.finish), str(route.worked_seconds // 60)]
    )


CASES = {
    "the break waits for an appointment": (
        team(**LUNCH),
        [work("A", 30, **sharp("12:15"))],
        "08:00 12:15-13:15 break 13:15 14:45 345",
    ),
    "the break comes before work that would outlast its span": (
        team(**LUNCH),
        [work("A", 0, 250), work("B", 0, 120)],
        "08:00 08:00-12:10 13:10-15:10 break 12:10 15:10 370",
    ),
    "the break interrupts work that covers its span": (
        team(**LUNCH),
        [work("A", 10, 400)],
        "08:00 08:10-15:50 break 12:00 16:00 420",
    ),
    "a team that is back in time needs no break": (
        team(**LUNCH),
        [work("A", 10, 310)],
        "08:00 08:10-13:20 13:30 330",
    ),
    "work that neither covers the span nor leaves room is late": (
        team(**LUNCH),
        [work("A", 0, 90, **sharp("12:15"))],
        ["window"],
    ),
    "work that would run past closing waits for the next span": (
        team(),
        [work("A", 0, 211), work("B", 0, 60, open_spans=TWO_SPANS)],
        "08:00 08:00-11:31 14:00-15:00 15:00 420",
    ),
    "a fixed break inside the work counts toward closing time": (
        team(break_start=at("12:00"), break_seconds=HOUR),
        [work("A", 0, 210), work("B", 0, 45, open_spans=TWO_SPANS)],
        "08:00 08:00-11:30 14:00-14:45 break 12:00 14:45 345",
    ),
    "a floating start saves the wait, and the break": (
        team(latest_start=at("16:00"), **LUNCH),
        [work("A", 20, window_start=at("16:00"))],
        "15:40 16:00-17:00 17:20 100",
    ),
    "it leaves no later than it may": (
        team(latest_start=at("10:00")),
        [work("A", 20, window_start=at("16:00"))],
        "10:00 16:00-17:00 17:20 440",
    ),
    "it does not leave late for nothing": (
        team(latest_start=at("12:00")),
        [work("A", 20)],
        "08:00 08:20-09:20 09:40 100",
    ),
    "it moves work to a later span to save waiting": (
        team(latest_start=at("15:00")),
        [work("A", 0, open_spans=TWO_SPANS), work("B", 0, window_start=at("16:00"))],
        "15:00 15:00-16:00 16:00-17:00 17:00 120",
    ),
    "urgent work never starts later for it": (
        team(latest_start=at("15:00")),
        [work("U", 10, urgent=True), work("B", 10, window_start=at("15:00"))],
        "08:00 08:10-09:10 15:00-16:00 16:10 490",
    ),
    "an absence interrupts a drive": (
        team(away=(span("10:00", "12:00"),)),
        [work("A", 10, 100), work("B", 30)],
        "08:00 08:10-09:50 12:10-13:10 13:40 340",
    ),
    "an absence interrupts a job": (
        team(away=(span("12:30", "13:30"),)),
        [work("A", 20, 300, urgent=True)],
        "08:00 08:20-14:20 14:40 400",
    ),
    "a break that overlaps an absence is not lost twice": (
        team(away=(span("12:30", "13:30"),), break_start=at("12:00"), break_seconds=HOUR),
        [work("A", 20, 300)],
        "08:00 08:20-14:50 break 12:00 15:10 370",
    ),
    "splittable work goes on after a closure": (
        team(),
        [work("A", 30, 300, open_spans=TWO_SPANS, splittable=True)],
        "08:00 08:30-15:00 15:30 450",
    ),
    "the break goes into that closure": (
        team(**LUNCH),
        [work("A", 30, 300, open_spans=TWO_SPANS, splittable=True)],
        "08:00 08:30-15:00 break 12:30 15:30 390",
    ),
    "splittable work ends by the last closing time": (
        team(),
        [work("A", 30, 421, open_spans=TWO_SPANS, splittable=True)],
        ["opening_hours", "longest_day"],
    ),
    "a floating start skips an absence": (
        team(latest_start=at("12:00"), away=(span("9:00", "10:00"),)),
        [work("A", 10, 120)],
        "10:00 10:10-12:10 12:20 140",
    ),
    "among equal places the break is nearest the middle of the day": (
        team(break_start=at("9:00"), break_latest_start=at("15:00"), break_seconds=HOUR),
        [work("A", 0, 90), work("B", 0, 140), work("C", 0, 100), work("D", 0, 150)],
        "08:00 08:00-09:30 09:30-11:50 12:50-14:30 14:30-17:00 break 11:50 17:00 480",
    ),
    "in work that covers its span, the break is in the middle of the day": (
        team(break_start=at("10:00"), break_latest_start=at("14:00"), break_seconds=HOUR),
        [work("A", 0, 480)],
        "08:00 08:00-17:00 break 12:00 17:00 480",
    ),
    "a team that may leave later does not rest before any work": (
        team(
            latest_start=at("14:00"),
            break_start=at("11:00"),
            break_latest_start=at("12:00"),
            break_seconds=1800,
        ),
        [work("A", 4, 240, window_start=at("12:30"))],
        "12:26 12:30-16:30 16:34 248",
    ),
    "a shift that starts in the break's span does not begin with the break": (
        team(shift_start=at("12:00"), **LUNCH),
        [work("A", 20, 60), work("B", 20, 120)],
        "12:00 12:20-13:20 14:20-16:20 break 13:20 16:40 220",
    ),
    "a team whose fixed break comes first leaves after it": (
        team(shift_start=at("12:00"), break_start=at("12:00"), break_seconds=HOUR),
        [work("A", 20)],
        "13:00 13:20-14:20 14:40 100",
    ),
    "a set-up is spent once for work at one site, and not at the start site": (
        team(),
        [work(code, km, setup_seconds=20 * MINUTE) for code, km in (("A", 0), ("B", 10), ("C", 10))],
        "08:00 08:00-09:00 09:30-10:30 10:30-11:30 11:40 220",
    ),
    "a shift has hours of its own": (
        team(shift="late"),
        [work("A", **sharp("9:00"), hours_by_shift={"late": Hours(window_start=at("11:00"))})],
        "08:00 11:00-12:00 12:00 240",
    ),
    "loads that are not whole add up without rounding": (
        team(capacity=0.3),
        [work(code, load=0.1) for code in "ABC"],
        "08:00 08:00-09:00 09:00-10:00 10:00-11:00 11:00 180",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_timetable(case):
    crew, jobs, expected = CASES[case]
    assert timed(crew, *jobs) == expected


@pytest.mark.parametrize(
    ("km", "expected"),
    [
        (70, "08:00 10:00-11:00 12:10 250"),
        (5, "08:00 09:55-10:55 11:00 180"),
        (80, "08:00 10:30-11:30 12:50 290"),
    ],
)
def test_a_team_on_its_way_drives_on_or_turns_round(km, expected):
    """It left kilometre 10 at 09:00, for kilometre 70. Turning back takes as long as it has driven."""
    fixed = (FixedStop(site=10, drive_metres=10_000, end=at("9:00")),)
    so_far = UnderWay(
        fixed_stops=fixed, heading_for=70, set_off_at=at("9:00"), free_at=at("9:20" if km != 5 else "9:25")
    )
    assert timed(team(under_way=so_far), work("A", km)) == expected


@pytest.mark.parametrize("method", ["anneal", "paper", "exact"])
def test_urgent_work_spreads_over_the_teams_when_its_wait_has_a_price(method):
    problem = road_day([team("A"), team("B")], [work(f"U{n}", 10, urgent=True) for n in range(4)])
    assert sorted(map(len, orders(planned(problem, method, moves=20_000)).values())) == [0, 4]
    plan = planned(replace(problem, urgent_wait_cost=30), method, moves=20_000)
    assert (list(map(len, orders(plan).values())), plan.cost.total) == ([2, 2], 40)


@pytest.mark.parametrize("method", ["anneal", "exact"])
def test_balance_evens_the_days_and_does_no_less_work(method):
    problem = road_day([team(code) for code in "ABC"], [work(f"W{n}", 10) for n in range(6)])
    assert sorted(map(len, orders(planned(problem, method)).values())) == [0, 0, 6]
    plan = planned(replace(problem, balance=1), method)
    assert (list(map(len, orders(plan).values())), plan.cost.total) == ([2, 2, 2], 60)
    assert not plan.provenance.proven_optimal


@pytest.mark.parametrize(("count", "is_proven"), [(8, True), (9, False)])
def test_the_exact_method_claims_no_proof_where_it_cannot_try_every_order(count, is_proven):
    problem = road_day([team(**LUNCH)], [work(f"W{n}", n, 20) for n in range(count)])
    assert solve(problem, Options("exact")).provenance.proven_optimal is is_proven


def test_small_days_with_all_of_them_in_play_equal_the_slow_twin():
    for seed in range(1, 50, 2):
        problem = random_day(seed, 5, real_hours=True)
        best = slow.optimum(problem)
        for method in ("anneal", "exact"):
            assert slow.objective_of(problem, planned(problem, method)) == pytest.approx(best, abs=0.1), seed


def test_no_plan_breaks_a_rule_on_days_with_times_to_the_second():
    methods = ("anneal", "paper")
    plans = [
        planned(random_day(2 * n, 12, 3, real_hours=True), methods[n % 2], moves=300) for n in range(150)
    ]
    assert sum(len(route.stops) for plan in plans for route in plan.routes) > 300


def test_no_day_begins_with_its_break():
    problems = [random_day(seed, 10, 3, real_hours=True) for seed in (395, 3758, *range(100))]
    routes = [
        pair for each in problems for pair in zip(each.teams, planned(each, moves=150).routes, strict=True)
    ]
    fresh = [
        route
        for crew, route in routes
        if not crew.under_way.fixed_stops and crew.under_way.heading_for is None
    ]
    seconds = [pause.start - route.departure for route in fresh for pause in route.breaks]
    assert len(seconds) > 30
    assert min(seconds) > 0


@pytest.mark.parametrize(
    ("crew", "jobs", "stated", "fault"),
    [
        (team(latest_start=at("9:00")), [work("A")], {"departure": at("8:30")}, "saves no waiting"),
        (team(latest_start=at("9:00")), [work("A")], {"departure": at("9:30")}, "departure 34200"),
        (
            team(latest_start=at("9:00")),
            [work("U", urgent=True), work("A", window_start=at("12:00"))],
            {"departure": at("9:00")},
            "urgent work waits",
        ),
        (
            team(**LUNCH),
            [work("A", 0, 300), work("B")],
            {"breaks": (Break(*span("12:00", "13:00")),)},
            "not under way",
        ),
        (team(**LUNCH), [work("A", 0, 400)], {"breaks": (Break(*span("14:00", "15:00")),)}, "has breaks"),
        (team(**LUNCH), [work("A", 0, 400)], {"breaks": ()}, "has breaks"),
    ],
)
def test_the_recount_refuses_a_departure_or_a_break_that_the_rules_do_not_allow(crew, jobs, stated, fault):
    problem = road_day([crew], jobs)
    plan = evaluate(problem, {"T": [job.code for job in jobs]}).plan
    with pytest.raises(BrokenPlanError, match=fault):
        check(problem, replace(plan, routes=(replace(plan.routes[0], **stated),)))
