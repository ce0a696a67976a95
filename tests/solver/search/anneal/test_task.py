"""Two threads may share a plan only if their tasks share no team and no intervention."""

import numpy as np

from solver.kernels.draft import SLOT, Score
from solver.kernels.routes import POSTPONED
from solver.search.anneal.chain import Schedule
from solver.search.anneal.population import Member
from solver.search.anneal.regions import Region
from solver.search.anneal.task import Task, clear_of

HOST = [0, 1, 2, 3, POSTPONED, POSTPONED]
TAKEN = [Region(np.array([3, 5]), np.array([3]))]


def task_starting_from(teams):
    host, start = (np.array([(team, 0) for team in each], SLOT) for each in (HOST, teams))
    everything = Region(np.arange(6), np.arange(4))
    schedule = Schedule(1, 1, 1, 1)
    return Task(
        host=Member(host, Score(0, 0)),
        start=start,
        region=everything,
        schedule=schedule,
        focus=np.ones(6, int),
    )


def test_a_task_gives_up_what_another_holds_instead_of_waiting_for_it():
    region = clear_of(task_starting_from([1, 0, *HOST[2:]]), TAKEN).region
    assert (region.interventions.tolist(), region.teams.tolist()) == ([0, 1, 2, 4], [0, 1, 2])


def test_a_graft_that_gives_work_to_a_taken_team_is_dropped():
    assert clear_of(task_starting_from([3, *HOST[1:]]), TAKEN) is None


def test_a_graft_that_moves_taken_work_is_dropped():
    assert clear_of(task_starting_from([*HOST[:5], 0]), TAKEN) is None
