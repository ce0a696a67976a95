"""Made-up days: work clustered around towns, and teams that differ in skills, vehicle and wages."""

from dataclasses import replace

import numpy as np

from solver import Intervention, Legs, Problem, Team

HOUR = 3600
SKILLS = ("wiring", "heights", "pumps")
COSTS_PER_KM = (0.19, 0.31, 0.36, 0.52)  # the dearest is a 4x4
# Interventions for each team. At 4 there are hours to spare; at 6.5 some work has to wait.
KINDS = {"calm": 4.0, "busy": 6.5, "windows": 6.5, "rounds": 40.0}


def made_up_day(name: str) -> Problem:
    """A name is a kind and a size, such as `busy-150`. The same name always gives the same day."""
    kind, size = name.split("-")
    count, generator = int(size), np.random.default_rng(list(name.encode()))
    team_count = max(round(count / KINDS[kind]), 2)
    depots = 2 + team_count // 25
    homes = team_count if kind == "windows" else 0
    legs = _legs(generator, depots, count + homes, spread=0.35 if kind == "rounds" else 1.0)
    teams = [_team(generator, number, number % depots) for number in range(team_count)]
    work = [_intervention(generator, number, depots + number, kind) for number in range(count)]
    if kind == "windows":
        teams = [_with_habits(generator, team, depots + count + row) for row, team in enumerate(teams)]
        work = [_with_demands(generator, each, teams) for each in work]
    return Problem(teams=tuple(teams), interventions=tuple(work), legs=legs)


def _legs(generator: np.random.Generator, depots: int, others: int, spread: float) -> Legs:
    """Towns lie in a box of about 130 by 160 km, and each depot is in the middle of one."""
    towns = generator.uniform(0, spread, (max(24, 2 * depots), 2)) * (1.2, 1.8) + (37, 13)
    sizes = generator.pareto(2, len(towns)) + 0.3
    around = towns[generator.choice(len(towns), others, p=sizes / sizes.sum())]
    points = np.concatenate([towns[:depots], around + generator.normal(0, 0.04, (others, 2))])
    return Legs.estimated(points[:, 0], points[:, 1])


def _team(generator: np.random.Generator, number: int, depot: int) -> Team:
    cost_per_km = COSTS_PER_KM[generator.integers(len(COSTS_PER_KM))]
    return Team(
        code=f"T{number}",
        skills=frozenset(skill for skill in SKILLS if generator.random() < 0.7),
        access=frozenset({"4x4"} if cost_per_km == max(COSTS_PER_KM) else ()),
        start_site=depot,
        end_site=depot,
        cost_per_km=cost_per_km,
        hourly_cost=round(generator.uniform(26, 40), 2),
    )


def _intervention(generator: np.random.Generator, number: int, site: int, kind: str) -> Intervention:
    minutes = 5 if kind == "rounds" else 5 * int(generator.integers(4, 25))
    return Intervention(
        code=f"W{number}",
        site=site,
        seconds=60 * minutes,
        urgent=generator.random() < 0.08,
        due=generator.random() < 0.1,
        skills=frozenset(skill for skill in SKILLS if generator.random() < 0.2),
        postpone_cost=round(generator.uniform(0.8, 2.5) * (minutes + 15)),
    )


def _with_habits(generator: np.random.Generator, team: Team, home: int) -> Team:
    """Some teams start from home, some start early, and some are contractors."""
    site = home if generator.random() < 0.3 else team.start_site
    return replace(
        team,
        start_site=site,
        end_site=site,
        shift_start=7 * HOUR if generator.random() < 0.25 else 8 * HOUR,
        callout_cost=120.0 if generator.random() < 0.15 else 0.0,
    )


def _with_demands(generator: np.random.Generator, work: Intervention, teams: list[Team]) -> Intervention:
    """Some routine work has a window, needs a 4x4, or is pinned."""
    if work.urgent:
        return work
    if generator.random() < 0.35:
        opens = int(generator.integers(8, 14)) * HOUR
        work = replace(work, window_start=opens, window_end=opens + int(generator.integers(2, 5)) * HOUR)
    if generator.random() < 0.06:
        return replace(work, access=frozenset({"4x4"}))
    pin = teams[generator.integers(len(teams))]
    if generator.random() < 0.02 and work.skills <= pin.skills:
        return replace(work, team=pin.code)
    return work
