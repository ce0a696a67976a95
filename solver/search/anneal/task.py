"""What a thread is given to do: anneal one region of one plan."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.dice import Dice
from solver.kernels.draft import Score, draft_of, routes_of, score
from solver.kernels.routes import POSTPONED
from solver.search.anneal.chain import Schedule, anneal
from solver.search.anneal.neighbours import neighbours_of
from solver.search.anneal.population import Member
from solver.search.anneal.regions import Indices, Region, cut_out, pasted, small_day

FEWEST_MOVES = 500  # or preparing the task takes longer than doing it
MOST_WORK = 4_000_000  # moves times interventions: a task ends in a blink, so a search can stop in one


@dataclass(kw_only=True)
class Task:
    host: Member
    start: Table  # the host's draft, or one that differs from it inside the region only
    region: Region
    schedule: Schedule
    focus: Indices  # how often moves should begin at each of the region's interventions
    surcharges: NDArray[np.float64] | None = None  # on leaving out each of the region's interventions
    keeps_best: bool = True  # otherwise the task ends wherever its last move did


class TaskResult(NamedTuple):
    part: Table
    change: Score  # against the host's own routes in the region

    def applied_to(self, task: Task) -> Member:
        weight, total = task.host.score
        new_score = Score(weight + self.change.weight, total + self.change.total)
        return Member(pasted(task.host.draft, task.region, self.part), new_score)


def moves_for(focus: Indices, each: float) -> int:
    """For a task that would like that many moves for each intervention in its focus."""
    return max(min(int(each * np.count_nonzero(focus)), MOST_WORK // len(focus)), FEWEST_MOVES)


def clear_of(task: Task, taken: list[Region]) -> Task | None:
    """The task without those regions. None, if that would halve it or cut into a graft."""
    interventions, teams = task.region
    rows = ~np.isin(interventions, np.concatenate([region.interventions for region in taken]))
    free_teams = np.setdiff1d(teams, np.concatenate([region.teams for region in taken]))
    start, host = task.start["team"][interventions], task.host.draft["team"][interventions]
    is_whole = np.isin(start[rows], [*free_teams, POSTPONED]).all() and (start == host)[~rows].all()
    if not is_whole or 2 * task.focus[rows].sum() < task.focus.sum() or 2 * len(free_teams) < len(teams):
        return None
    return replace(
        task,
        region=Region(interventions[rows], free_teams),
        focus=task.focus[rows],
        surcharges=None if task.surcharges is None else task.surcharges[rows],
    )


def carry_out(whole: DayArrays, task: Task, host_draft: Table, dice: Dice) -> TaskResult:
    day = small_day(whole, task.region)
    host_part = cut_out(host_draft, task.region)
    routes = routes_of(day, host_part)
    before = score(day, routes)
    if task.start is not host_draft:
        routes = routes_of(day, cut_out(task.start, task.region))
    if routes.of_team["violation"].any():  # a graft took a stop that was another's short cut
        return TaskResult(host_part, Score(0, 0.0))
    if task.surcharges is not None:
        day.interventions["surcharge"] = task.surcharges
        day.interventions["price"] += task.surcharges

    best = anneal(
        day,
        routes,
        neighbours_of(day, task.focus, task.schedule.usual_stop.seconds, dice),
        task.schedule,
        dice,
    )
    part = best if task.keeps_best else draft_of(day, routes)
    after = score(day, routes_of(day, best) if task.keeps_best else routes)
    return TaskResult(part, Score(after.weight - before.weight, after.total - before.total))
