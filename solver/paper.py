"""Algorithm 1 of Longo, Lotronto, Scarpa and Puliafito (ICEIS 2015), under all of our rules.

The one addition is a row of the matrix for postponed work, which a column move can enter and leave.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.chance import Dice, below, new_dice, tolerated_rise, uniform
from solver.day import Day, Table
from solver.draft import draft_of, score, write_down
from solver.jit import kernel, subkernel
from solver.options import Options
from solver.routes import POSTPONED, Routes, empty_routes, link, refresh, unlink

MOVES_AT_ONCE = 10_000


class Walk(NamedTuple):
    routes: Routes
    best: Table
    dice: Dice


def search(day: Day, options: Options, budget: Budget) -> Table:
    settings, generator = options.paper, np.random.default_rng(options.seed)
    routes = _random_admissible_routes(day, generator)
    walk = Walk(routes, draft_of(day, routes), new_dice(generator))
    temperature = budget.best_total = score(day, routes).total
    low_temperature = temperature * settings.low_temperature_ratio
    above_best = 0.0
    last_costs: deque[float] = deque(maxlen=settings.unchanged_levels)  # the paper's vectE
    while temperature > low_temperature and budget.spent < 1:
        moves_left = settings.moves_per_level
        while moves_left and budget.spent < 1:
            moves = budget.grant(min(moves_left, MOVES_AT_ONCE))
            above_best = _walk(day, walk, temperature, moves, above_best)
            moves_left -= moves
            budget.report()
        last_costs.append(score(day, routes).total)
        budget.best_total = min(budget.best_total, last_costs[-1])
        if last_costs.count(last_costs[-1]) == settings.unchanged_levels:
            break
        temperature -= settings.alpha * temperature
    return walk.best


def _random_admissible_routes(day: Day, generator: np.random.Generator) -> Routes:
    """Each intervention goes to a random team that has room for it, urgent and due ones first."""
    routes = empty_routes(day)
    for index in np.lexsort((generator.random(len(day.interventions)), -day.interventions["weight"])):
        for team in generator.permutation(np.flatnonzero(day.able[index])):
            if _append_if_admissible(day, routes, index, team):
                break
    return routes


@kernel
def _append_if_admissible(day: Day, routes: Routes, index: int, team: int) -> bool:
    _move(day, routes, index, _end_of_list(day, routes, index, team))
    if routes.of_team[team].late_seconds:
        _move(day, routes, index, POSTPONED)
    return bool(routes.stops[index].team == team)


@kernel
def _walk(day: Day, walk: Walk, temperature: float, moves: int, above_best: float) -> float:
    """Make moves at one temperature. Takes and returns how far the cost is above the best seen."""
    for _ in range(moves):
        tolerated = tolerated_rise(walk.dice, temperature)
        if uniform(walk.dice) < 0.5:
            above_best += _swap_in_row(day, walk, tolerated)
        else:
            above_best += _move_in_column(day, walk, tolerated)
        if above_best < 0:
            write_down(walk.routes, walk.best)
            above_best = 0.0
    return above_best


@subkernel
def _swap_in_row(day: Day, walk: Walk, tolerated: float) -> float:
    """Swap two interventions of one team, and return the change in cost; 0 if the move is refused."""
    routes = walk.routes
    team = _random_team_with_two_stops(walk)
    if team == POSTPONED:
        return 0.0
    route = routes.of_team[team]
    one = below(walk.dice, route.size)
    other = (one + 1 + below(walk.dice, route.size - 1)) % route.size
    first, second = _stop_at(routes, team, min(one, other)), _stop_at(routes, team, max(one, other))
    if routes.stops[first].urgent != routes.stops[second].urgent:
        return 0.0
    before = route.cost
    _swap(day, routes, first, second)
    if route.late_seconds or route.cost - before > tolerated:
        _swap(day, routes, second, first)
    return float(route.cost - before)


@subkernel
def _move_in_column(day: Day, walk: Walk, tolerated: float) -> float:
    """Give an intervention to another team, or postpone it. Returns the change in cost, as above."""
    routes, rows = walk.routes, len(day.teams) + 1
    index = below(walk.dice, len(day.interventions))
    source = routes.stops[index].team
    target = (source + 2 + below(walk.dice, rows - 1)) % rows - 1  # any other row, from POSTPONED up
    if target != POSTPONED and not day.able[index, target]:
        return 0.0
    origin = POSTPONED if source == POSTPONED else np.int64(routes.stops[index].previous)
    before = _row_cost(day, routes, source, index) + _row_cost(day, routes, target, index)
    _move(day, routes, index, POSTPONED if target == POSTPONED else _end_of_list(day, routes, index, target))
    change = _row_cost(day, routes, source, index) + _row_cost(day, routes, target, index) - before
    if change <= tolerated:
        return change
    _move(day, routes, index, origin)
    return 0.0


@subkernel
def _row_cost(day: Day, routes: Routes, row: int, index: int) -> float:
    """A team's cost, which is infinite if it breaks a rule, or what `index` adds to the postponed row."""
    if row == POSTPONED:
        return float(day.interventions[index].price) if routes.stops[index].team == POSTPONED else 0.0
    return np.inf if routes.of_team[row].late_seconds else float(routes.of_team[row].cost)


@subkernel
def _end_of_list(day: Day, routes: Routes, index: int, team: int) -> int:
    route = routes.of_team[team]
    return int(route.last_urgent if day.interventions[index].urgent else routes.stops[route.depot].previous)


@subkernel
def _move(day: Day, routes: Routes, index: int, after: int) -> None:
    """Put an intervention behind a stop, or among the POSTPONED."""
    source = routes.stops[index].team
    if source != POSTPONED:
        unlink(day, routes, index)
        refresh(day, routes, source)
    if after != POSTPONED:
        link(day, routes, index, after)
        refresh(day, routes, routes.stops[index].team)


@subkernel
def _swap(day: Day, routes: Routes, first: int, second: int) -> None:
    ahead_of_first = routes.stops[first].previous
    unlink(day, routes, first)
    link(day, routes, first, second)
    unlink(day, routes, second)
    link(day, routes, second, ahead_of_first)
    refresh(day, routes, routes.stops[first].team)


@subkernel
def _random_team_with_two_stops(walk: Walk) -> int:
    chosen, seen = POSTPONED, 0
    for team in range(len(walk.routes.of_team)):
        if walk.routes.of_team[team].size > 1:
            seen += 1
            chosen = team if below(walk.dice, seen) == 0 else chosen
    return chosen


@subkernel
def _stop_at(routes: Routes, team: int, position: int) -> int:
    index = routes.of_team[team].depot
    for _ in range(position + 1):
        index = routes.stops[index].next
    return int(index)
