"""Which children are kept."""

import numpy as np
import pytest

from solver.kernels.draft import SLOT, Score
from solver.kernels.prices import priced_day
from solver.search.anneal.breeding import Breeding
from solver.search.anneal.mix import USUAL
from solver.search.anneal.move import UsualStop
from solver.search.anneal.population import Member, Population
from tests.solver.days import road_day, team, work


def member(with_second_team, total):
    return Member(np.array([(row < with_second_team, row) for row in range(40)], SLOT), Score(0, total))


@pytest.mark.parametrize(
    ("child", "progress", "totals"),
    [
        (member(5, 101), 0, {50, 100}),  # no better than its host
        (member(5, 90), 0, {50, 90}),
        (member(38, 90), 0, {50, 100}),  # a worse copy of the other member
        (member(38, 40), 0, {40, 100}),  # a better copy of it
        (member(38, 90), 0.9, {50, 90}),  # near the end, copies do no harm
    ],
)
def test_a_child_is_kept_if_it_gains_and_leaves_the_members_unlike(child, progress, totals):
    day = priced_day(
        road_day([team("A"), team("B", cost_per_km=2)], [work(f"W{n}", minutes=1) for n in range(40)])
    )
    host = member(0, 100)
    population = Population(
        day=day,
        members=[host, member(40, 50)],
        fewest=1,
        usual_stop=UsualStop(1, 1),
        mix=USUAL,
        effort=1,
        longest_task=1,
        generator=np.random.default_rng(0),
    )
    breeding = Breeding(population)
    task = next(task for task in iter(lambda: breeding.propose(0), None) if task.host is host)
    breeding.receive(task, child, progress)
    assert {each.score.total for each in population.members} == totals
