"""Days for the solver's tests: small ones to work by hand, and random ones with every rule in play."""

import random
from dataclasses import replace

import numpy as np

from solver import (
    NO_ROAD,
    Capability,
    FixedStop,
    Hours,
    Importance,
    Intervention,
    Legs,
    Options,
    PostponementPolicy,
    Problem,
    Rank,
    Team,
    UnderWay,
    check,
    solve,
)

MINUTE = 60
HOUR = 3600


def team(code="T", **changes):
    """At kilometre 0. A kilometre costs 1, and so does a minute of overtime."""
    return Team(
        **{"code": code, "start_site": 0, "end_site": 0, "cost_per_km": 1, "hourly_cost": 30} | changes
    )


def work(code, km=0, minutes=60, **changes):
    return Intervention(code=code, site=km, seconds=minutes * MINUTE, **changes)


def road_day(teams, interventions, **changes):
    """Site n stands at kilometre n of one straight road, where a kilometre takes a minute."""
    km = np.abs(np.subtract.outer(np.arange(301), np.arange(301)))
    legs = Legs(km * 1000, km * MINUTE)
    return Problem(teams=tuple(teams), interventions=tuple(interventions), legs=legs, **changes)


def out_at(km, until, **changes):
    """For a team that left kilometre 0 for one stop there."""
    return UnderWay(fixed_stops=(FixedStop(site=km, drive_metres=km * 1000, end=until),), **changes)


def planned(problem, method="anneal", start=None, **options):
    plan = solve(problem, Options(method, **{"moves": 3000, "threads": 1} | options), start=start)
    check(problem, plan)
    return plan


def orders(plan):
    return {route.team: [stop.intervention for stop in route.stops] for route in plan.routes}


def reasons(plan):
    return {left.intervention: left.why.reason for left in plan.postponements}


def random_day(seed, interventions=6, teams=2, real_hours=None):
    """Times are whole quarters of an hour on every other day, so that they often meet a limit exactly.

    Each of the variations below comes on about one day in three. Real hours come on half of the
    days of whole quarters, since the slow twin tries no other times for them.
    """
    chance = random.Random(seed)
    step = 15 * MINUTE if seed % 2 else 1
    sites = interventions + 2
    crews = tuple(_random_team(chance, f"T{number}", sites, step) for number in range(teams))
    absent = Capability(code="away", skills=_tags(chance, "abc", 0.6), access=_tags(chance, "x", 0.5))
    problem = Problem(
        teams=crews,
        interventions=tuple(_random_work(chance, f"W{n}", sites, step, teams) for n in range(interventions)),
        legs=_random_legs(chance, sites, step),
        company=(*crews, absent),
    )
    if seed % 4 == 1 if real_hours is None else real_hours:
        problem = _with_real_hours(chance, problem, step)
    for variation in (_under_way, _at_night, _with_another_policy, _with_pair_costs):
        if chance.random() < 1 / 3:
            problem = variation(chance, problem, step)
    return problem


def _with_real_hours(chance, problem, step):
    def sometimes(share, value):
        return value if chance.random() < share else None

    def between(first_hour, last_hour):
        return chance.randrange(int(first_hour * HOUR), int(last_hour * HOUR), step)

    def spans():
        morning = between(7, 10), between(11, 13)
        return chance.choice(
            [None, None, (morning,), *[(morning, (between(13.25, 15), between(16, 19)))] * 3]
        )

    def real_team(each):
        break_start, away = between(11, 12.5), between(9, 14)
        return replace(
            each,
            latest_start=sometimes(0.6, each.shift_start + between(0, 5)),
            latest_end=sometimes(0.3, between(14, 20)),
            break_start=sometimes(0.8, break_start),
            break_latest_start=sometimes(0.7, break_start + between(0, 1.5)),
            away=sometimes(0.25, ((away, away + between(0.25, 2)),)) or (),
            capacity=sometimes(0.5, chance.choice([0.3, 1, 2])),
            workers=chance.choice([1, 2, 2]),
            shift=chance.choice(["", "", "late"]),
        )

    def real_work(each):
        other_hours = Hours(
            window_start=sometimes(0.5, between(9, 15)),
            open_spans=chance.choice([(), spans()]),
            cost=7 * (each.site % 2),
        )
        return replace(
            each,
            open_spans=sometimes(0.97, spans()) if chance.random() < 0.97 else (),
            hours_by_shift=sometimes(0.15, {"late": other_hours}) or {},
            setup_seconds=sometimes(0.3, between(0, 0.75)) or 0,
            load=chance.choice([0, 0.1, 0.1, 0.5]),
            splittable=each.site % 3 == 0,
            min_workers=sometimes(0.15, 2) or 1,
        )

    teams = tuple(map(real_team, problem.teams))
    return replace(
        problem,
        teams=teams,
        interventions=tuple(map(real_work, problem.interventions)),
        company=(*teams, problem.company[-1]),
        urgent_wait_cost=chance.choice([0, 25]),
    )


def _under_way(chance, problem, step):
    """Fixed stops end whenever they like: before the shift, in the break, or past the longest day."""
    now = chance.randrange(7 * HOUR, 14 * HOUR, step)

    def so_far(each):
        ends = sorted(chance.randrange(now - 2 * HOUR, now + HOUR, step) for _ in range(chance.randrange(3)))
        stops = [
            FixedStop(
                site=chance.randrange(len(problem.legs.metres)),
                drive_metres=chance.randrange(40_000),
                end=end,
            )
            for end in ends
        ]
        return UnderWay(
            free_at=now,
            fixed_stops=tuple(stops),
            departure=chance.choice([0, min(each.shift_start + HOUR, now - HOUR, *ends)]),
            heading_for=chance.choice([None, chance.randrange(len(problem.legs.metres))]),
            set_off_at=now - chance.randrange(0, HOUR, step),
            has_dropped_out=chance.random() < 0.15,
        )

    return replace(problem, teams=tuple(replace(each, under_way=so_far(each)) for each in problem.teams))


def _at_night(chance, problem, step):
    """All clock times move on, so that most shifts pass midnight."""
    hours = chance.randrange(12, 16) * HOUR

    def later(record, *names):
        return replace(
            record, **{name: getattr(record, name) + hours for name in names if getattr(record, name)}
        )

    def moved(spans):
        return spans and tuple((start + hours, end + hours) for start, end in spans)

    def later_hours(each):
        return replace(later(each, "window_start", "window_end"), open_spans=moved(each.open_spans))

    def on_nights(each):
        stops = tuple(later(stop, "end") for stop in each.under_way.fixed_stops)
        under_way = replace(later(each.under_way, "free_at", "departure", "set_off_at"), fixed_stops=stops)
        each = later(each, "shift_start", "latest_start", "latest_end", "break_start", "break_latest_start")
        return replace(each, under_way=under_way, away=moved(each.away))

    jobs = tuple(
        replace(
            later_hours(each),
            hours_by_shift={name: later_hours(one) for name, one in each.hours_by_shift.items()},
        )
        for each in problem.interventions
    )
    return replace(problem, teams=tuple(map(on_nights, problem.teams)), interventions=jobs)


def _with_another_policy(chance, problem, step):
    policy = PostponementPolicy(
        growth=chance.choice([1, 1.2, 2]),
        max_postponements=chance.choice([0, 1, 6]),
        wage_factor=chance.choice([0, 0.5, 4]),
    )
    return replace(problem, postponement=policy)


def _with_pair_costs(chance, problem, step):
    columns = range(len(problem.teams) + chance.randrange(2))
    costs = [[chance.choice([0, 0, 10, 37.5]) for _ in columns] for _ in problem.interventions]
    return replace(problem, pair_costs=np.array(costs))


def _random_team(chance, code, sites, step):
    return Team(
        code=code,
        skills=_tags(chance, "abc", 0.75),
        access=_tags(chance, "x", 0.5),
        start_site=chance.randrange(2),
        end_site=chance.choice([0, 1, chance.randrange(sites)]),
        shift_start=chance.randrange(7 * HOUR, 10 * HOUR, step),
        regular_seconds=chance.randrange(3 * HOUR, 8 * HOUR, step),
        max_overtime_seconds=chance.choice([0, HOUR, 2 * HOUR]),
        break_start=chance.choice([None, chance.randrange(8 * HOUR, 13 * HOUR, step)]),
        break_seconds=chance.choice([0, 30 * MINUTE, HOUR]),
        cost_per_km=chance.uniform(0.2, 0.8),
        hourly_cost=chance.uniform(10, 40),
        overtime_factor=chance.choice([1, 2]),
        callout_cost=chance.choice([0, 0, 40]),
    )


def _random_work(chance, code, sites, step, teams):
    opens = chance.randrange(6 * HOUR, 16 * HOUR, step)
    work = Intervention(
        code=code,
        site=chance.randrange(sites),
        seconds=chance.randrange(0, (3 if chance.random() < 0.9 else 10) * HOUR, step),
        urgent=chance.random() < 0.2,
        due=chance.random() < 0.3,
        due_to=chance.choice(["appointment", "date", "age"]),
        skills=_tags(chance, "abc", 0.2),
        access=_tags(chance, "x", 0.15),
        team=f"T{chance.randrange(teams)}" if chance.random() < 0.1 else None,
        window_start=opens if chance.random() < 0.3 else None,
        window_end=opens + chance.randrange(0, 3 * HOUR, step) if chance.random() < 0.3 else None,
        postpone_cost=chance.choice([None, chance.uniform(0, 150)]),
        times_postponed=chance.choice([0, 0, 1, 7]),
        times_left_pressing=chance.choice([0, 0, 2]),
    )
    terms = random.Random(work.seconds + opens)
    if terms.random() < 0.15:
        work = replace(work, allowed_teams=frozenset(f"T{n}" for n in range(teams) if terms.random() < 0.6))
    if terms.random() < 0.15 and (work.urgent or work.due):
        work = replace(work, importance=Importance(Rank(terms.randint(1, 5)), terms.choice([1, 2, 7])))
    return work


def _random_legs(chance, sites, step):
    """On a plane, or else with no geometry at all: lopsided, with short cuts, and with roads missing."""
    generator = np.random.default_rng(chance.randrange(2**32))
    if chance.random() < 0.5:
        points = generator.uniform(0, 50_000, sites) + 1j * generator.uniform(0, 50_000, sites)
        metres = np.abs(np.subtract.outer(points, points))
        return Legs(metres, np.ceil(metres * 0.072 / step) * step)
    metres, seconds = (
        generator.integers(60_000, size=(sites, sites)),
        generator.integers(HOUR, size=(sites, sites)),
    )
    missing = generator.random((sites, sites)) < 0.08
    apart = 1 - np.eye(sites, dtype=int)
    return Legs(
        np.where(missing, NO_ROAD, metres) * apart, np.where(missing, NO_ROAD, seconds // step * step) * apart
    )


def _tags(chance, names, share):
    return frozenset(name for name in names if chance.random() < share)
