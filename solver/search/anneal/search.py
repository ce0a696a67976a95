"""The search from top to bottom: anneal several plans apart, then let them borrow from each other."""

import math

import numpy as np

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.draft import draft_of, empty_draft, routes_of, score
from solver.kernels.insertion import fill
from solver.kernels.routes import POSTPONED, Routes
from solver.model.options import Options
from solver.search.anneal.breeding import Breeding
from solver.search.anneal.cooling import Cooling, teams_at_once
from solver.search.anneal.mix import USUAL, WHOLE_TRIPS
from solver.search.anneal.move import UsualStop
from solver.search.anneal.population import Member, Population
from solver.search.anneal.workers import run_phase
from solver.search.budget import Budget

USUAL_MOVES_PER_SECOND = 200_000
MEMBERS_FACTOR = 1.1
MOST_MEMBERS = 40
FEWEST_WORTH_BREEDING = 3.75
SMALL_DAY = 60
FEWEST_TASKS = 10  # or a very short search would end while it is still hot
LEAST_COOLING_SHARE = 0.4
MOST_COOLING_SHARE = 0.92


def search(day: DayArrays, start: Table, options: Options, budget: Budget) -> Table:
    routes = routes_of(day, start)
    fill(day, routes, budget.report, is_hasty=True)
    first = Member(draft_of(day, routes), score(day, routes))
    mix = WHOLE_TRIPS if options.whole_trips else USUAL
    # Python prepares tasks one at a time, so more threads get longer tasks instead of more of them.
    effort = (1 + budget.threads) / 2
    fewest = math.ceil(budget.threads * teams_at_once(day, first.draft, mix) / len(day.teams))
    moves = budget.moves_in_all(USUAL_MOVES_PER_SECOND)
    count = max(_members_afforded(day, moves / effort), fewest)
    count = fewest if options.mending else count
    population = Population(
        day=day,
        members=[Member(first.draft, first.score) for _ in range(count)],
        fewest=fewest,
        usual_stop=_usual_stop(day, routes),
        mix=mix,
        effort=effort,
        longest_task=1 + int(moves / FEWEST_TASKS),
        generator=np.random.default_rng(options.seed),
    )
    if options.mending:
        is_wanted = (first.draft["team"] != POSTPONED) | (day.interventions["rank"] > 0)
        run_phase(Breeding(population, focus=(start["team"] == POSTPONED) & is_wanted), budget, until=1.0)
    else:
        cooling_share = LEAST_COOLING_SHARE + (MOST_COOLING_SHARE - LEAST_COOLING_SHARE) / count
        run_phase(Cooling(population), budget, until=cooling_share)
        run_phase(Breeding(population), budget, until=1.0)
    return min(population.ranked()[0], first, key=lambda member: member.score).draft


def _members_afforded(day: DayArrays, moves: float) -> int:
    """Each plan more takes moves from the others, which a large day can least spare."""
    afforded = MEMBERS_FACTOR * math.sqrt(moves) / max(len(day.interventions), SMALL_DAY)
    return min(round(afforded), MOST_MEMBERS) if afforded >= FEWEST_WORTH_BREEDING else 1


def _usual_stop(day: DayArrays, routes: Routes) -> UsualStop:
    sunk, stops = routes_of(day, empty_draft(day)).of_team, routes.of_team["size"].sum()  # on a day under way
    cost, seconds = (
        max(routes.of_team[name].sum() - sunk[name].sum(), 0) / max(stops, 1)
        for name in ("cost", "busy_seconds")
    )
    return UsualStop(float(cost or day.interventions["postpone_cost"].mean() or 1.0), float(seconds or 3600))
