"""Every kind of move, and the cost that it claims to add, against a recount."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver.kernels.dice import new_dice
from solver.kernels.draft import draft_of, empty_draft, in_route_order, routes_of
from solver.kernels.jit import kernel
from solver.kernels.prices import priced_day
from solver.kernels.routes import POSTPONED
from solver.search.anneal import mix
from solver.search.anneal.chain import Schedule, _propose, anneal
from solver.search.anneal.move import UsualStop, added_cost, new_move, settle
from solver.search.anneal.neighbours import neighbours_of
from tests.solver import slow
from tests.solver.days import random_day

USUAL = UsualStop(20.0, 3600.0)


def recount(problem, day, draft):
    """The weight left out in each rank, and the cost."""
    routes = [[] for _ in problem.teams]
    for index in in_route_order(draft):
        routes[draft["team"][index]].append(problem.interventions[index])
    driven = sum(slow.route_cost(problem, *pair) for pair in zip(problem.teams, routes, strict=True))
    left = np.flatnonzero(draft["team"] == POSTPONED)
    total = driven + day.interventions["stake"][left].sum()
    return slow.objective([problem.interventions[index] for index in left], total)


def rise(before, after):
    if after[-1] == math.inf or after[:-1] > before[:-1]:
        return math.inf
    return -math.inf if after[:-1] < before[:-1] else after[-1] - before[-1]


def started(seed):
    problem = replace(random_day(seed, 14, 3, real_hours=seed % 4 == 1), urgent_wait_cost=0)
    day, dice = priced_day(problem), new_dice(np.random.default_rng(seed))
    return (
        problem,
        day,
        routes_of(day, empty_draft(day)),
        neighbours_of(day, np.ones(14, int), 3600, dice),
        dice,
    )


def test_after_any_moves_the_routes_keep_the_rules_and_their_sums_are_true():
    for seed in range(60):
        problem, day, routes, neighbours, dice = started(seed)
        for _ in range(15):
            anneal(day, routes, neighbours, Schedule(300.0, 300.0, 40, USUAL), dice)
            draft = draft_of(day, routes)
            prices = day.interventions["stake"][draft["team"] == POSTPONED].sum()
            assert routes.of_team["cost"].sum() == pytest.approx(
                recount(problem, day, draft)[-1] - prices, abs=1e-5
            )
            fresh, is_planned = routes_of(day, draft), routes.stops["team"] != POSTPONED
            assert np.allclose(routes.of_team.tolist(), fresh.of_team.tolist(), rtol=1e-12)
            assert routes.stops[is_planned].tolist() == fresh.stops[is_planned].tolist()


def test_with_no_heat_no_move_makes_the_plan_dearer():
    for seed in range(30):
        problem, day, routes, neighbours, dice = started(seed)
        costs = []
        for _ in range(40):
            anneal(day, routes, neighbours, Schedule(1e-9, 1e-9, 1, USUAL), dice)
            costs.append(recount(problem, day, draft_of(day, routes)))
        assert max(rise(*pair) for pair in pairwise(costs)) <= 1e-5
        if any(
            slow.money(problem, team, [work]) < math.inf
            for team in problem.teams
            for work in problem.interventions
        ):
            assert costs[-1] < recount(problem, day, empty_draft(day))


def test_the_draft_returned_is_the_best_of_a_hot_walk():
    gains = []
    for seed in range(60):
        problem, day, routes, neighbours, dice = started(seed)
        best = anneal(day, routes, neighbours, Schedule(300.0, 300.0, 300, USUAL), dice)
        gains.append(rise(recount(problem, day, best), recount(problem, day, draft_of(day, routes))))
    assert min(gains) >= -1e-5
    assert np.median(gains) > 1


@kernel
def propose_and_price(day, neighbours, move):
    return added_cost(day, move) if _propose(day, neighbours, move, 1e30) else np.nan


@kernel
def settle_move(move, accepted):
    settle(move, accepted)


def test_each_move_adds_what_it_says_and_a_refused_one_leaves_no_trace():
    sound = 0
    for seed in range(60):
        problem, day, routes, neighbours, dice = started(seed)
        move = new_move(day, routes, USUAL, mix.USUAL, dice)
        for step in range(50):
            before = draft_of(day, move.current)
            said = propose_and_price(day, neighbours, move)
            after = before if np.isnan(said) else draft_of(day, move.trial)
            assert np.isnan(said) or said == pytest.approx(
                rise(recount(problem, day, before), recount(problem, day, after)), abs=1e-5
            )
            accepted = said < math.inf and random.Random(step).random() < 0.5
            settle_move(move, accepted)
            for copy in (move.current, move.trial):
                assert (draft_of(day, copy) == (after if accepted else before)).all()
            sound += said < math.inf
    assert sound > 1500
