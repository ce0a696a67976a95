"""The second phase: a member borrows a group of routes from another, and keeps them if that pays.

Two annealed plans are each right in different places, and no small move leads from one to the
other. The worst members drop out as time goes on, so the last moves all go to the best.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import Table
from solver.kernels.routes import POSTPONED
from solver.search.anneal.chain import Schedule
from solver.search.anneal.graft import graft
from solver.search.anneal.population import Member, Population
from solver.search.anneal.regions import Indices, focus_of, region_of, teams_for, teams_near
from solver.search.anneal.task import Task, moves_for
from solver.search.anneal.twins import aligned, kinds_of

# Temperatures are in costs of a stop.
MENDING_HOT = 0.4
REHEATED = 1.0
COLD = 0.03
MENDING_MOVES_EACH = 30
REHEATED_MOVES_EACH = 50
REHEATED_TEAMS = 7
REHEAT_CHANCE = 0.2
FEWEST_DONORS = 3
FOCUS_CHANCE = 0.7
# Two members should give at least this many interventions to different teams. It falls to 0 over the phase.
DISTANCE = 38
DISTANCE_SHARE = 0.25  # of a small day's interventions


class Breeding:
    def __init__(self, population: Population, focus: NDArray[np.bool_] | None = None) -> None:
        """Most regions are drawn around the interventions in the focus, if there are any."""
        self.population = population
        self._plannable = np.flatnonzero(population.day.able.any(axis=1))
        self._focus = self._plannable[:0] if focus is None else self._plannable[focus[self._plannable]]
        self._distance = min(DISTANCE, DISTANCE_SHARE * len(self._plannable))

    @cached_property
    def _kinds(self) -> Indices:
        return kinds_of(self.population.day)

    def propose(self, progress: float) -> Task:
        ranked, generator = self.population.ranked(), self.population.generator
        alive = max(math.ceil(len(ranked) * (1 - progress)), self.population.fewest)
        host = ranked[generator.integers(alive)]
        donors = [member for member in ranked[: max(alive, FEWEST_DONORS)] if member is not host]
        if donors and generator.random() >= REHEAT_CHANCE:
            donor = aligned(donors[generator.integers(len(donors))].draft, host.draft, self._kinds)
            theirs = donor["team"]
            if len(disputed := np.flatnonzero((theirs != host.draft["team"]) & (theirs != POSTPONED))):
                return self._grafting(host, donor, disputed[generator.integers(len(disputed))])
        centres = self._focus if len(self._focus) and generator.random() < FOCUS_CHANCE else self._plannable
        return self._reheating(host, centres[generator.integers(len(centres))])

    def receive(self, task: Task, child: Member, progress: float) -> None:
        """A child that has come too close to other members must beat them too, and replaces the closest."""
        members = self.population.members
        if child.score >= task.host.score or task.host not in members:
            return
        apart = {
            other: np.count_nonzero(
                aligned(other.draft, child.draft, self._kinds)["team"] != child.draft["team"]
            )
            for other in members
            if other is not task.host
        }
        close = [other for other in apart if apart[other] < self._distance * (1 - progress)]
        if not close:
            task.host.draft, task.host.score = child.draft, child.score
        elif all(child.score < other.score for other in close):
            members[members.index(min(close, key=apart.__getitem__))] = child

    def _grafting(self, host: Member, donor: Table, centre: int) -> Task:
        day, generator = self.population.day, self.population.generator
        start, region, seam = graft(day, host.draft, donor, centre, generator)
        share = min(0.3 + float(seam.mean()), 1)  # the rest is annealed already
        focus = focus_of(day, region, centre, generator, seam)
        schedule = self._schedule(focus, MENDING_HOT, MENDING_MOVES_EACH * share)
        return Task(host=host, start=start, region=region, schedule=schedule, focus=focus)

    def _reheating(self, host: Member, centre: int) -> Task:
        day, generator = self.population.day, self.population.generator
        teams = teams_near(day, host.draft, centre, teams_for(host.draft, REHEATED_TEAMS), generator)
        region = region_of(day, host.draft, teams, centre, generator)
        focus = focus_of(day, region, centre, generator)
        schedule = self._schedule(focus, REHEATED * generator.lognormal(), REHEATED_MOVES_EACH)
        return Task(host=host, start=host.draft, region=region, schedule=schedule, focus=focus)

    def _schedule(self, focus: Indices, hot: float, moves_each: float) -> Schedule:
        usual_stop, moves = self.population.usual_stop, moves_for(focus, moves_each * self.population.effort)
        return Schedule(hot * usual_stop.cost, COLD * usual_stop.cost, moves, usual_stop, self.population.mix)
