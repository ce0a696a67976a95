from dataclasses import replace

import numpy as np

from solver.kernels.draft import SLOT
from solver.kernels.prices import priced_day
from solver.search.anneal.twins import aligned, kinds_of
from tests.solver.days import road_day, team, work


def draft_with(teams):
    return np.array([(each, position) for position, each in enumerate(teams)], SLOT)


def test_teams_are_twins_only_if_no_cost_or_rule_of_the_day_tells_them_apart():
    teams = [team("A"), team("B", skills=frozenset("u")), team("C", cost_per_km=2), team("D"), team("E")]
    problem = road_day(teams, [work("J"), work("K", team="D")])
    assert kinds_of(priced_day(problem)).tolist() == [0, 0, 1, 2, 0]
    steered = replace(problem, pair_costs=[[0, 0, 0, 0, 1], [0] * 5])
    assert kinds_of(priced_day(steered)).tolist() == [0, 0, 1, 2, 3]


def test_a_route_goes_to_the_twin_that_has_most_of_its_work_in_the_model():
    model, draft = draft_with([0, 0, 0, 1, 1, 2, -1]), draft_with([1, 1, 0, 0, 0, 3, 2])
    assert aligned(draft, model, np.array([0, 0, 1, 2]))["team"].tolist() == [0, 0, 1, 1, 1, 3, 2]


def test_aligning_keeps_every_route_whole_and_with_a_team_of_its_kind():
    generator = np.random.default_rng(0)
    for _ in range(100):
        kinds = np.unique(generator.integers(4, size=12), return_inverse=True)[1]
        draft, model = (draft_with(generator.integers(-1, 12, 25)) for _ in range(2))
        pairs = set(zip(draft["team"], aligned(draft, model, kinds)["team"], strict=True))
        assert len(pairs) == len({old for old, _ in pairs}) == len({new for _, new in pairs})
        assert all(new == -1 if old == -1 else new >= 0 and kinds[old] == kinds[new] for old, new in pairs)
