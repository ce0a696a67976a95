"""The first phase: every member is annealed from hot to cold, region by region and on its own."""

from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.routes import POSTPONED
from solver.search.anneal.chain import Schedule
from solver.search.anneal.mix import Mix
from solver.search.anneal.population import Member, Population
from solver.search.anneal.regions import Indices, focus_of, region_of, teams_for, teams_near
from solver.search.anneal.task import Task, moves_for

# Temperatures are in costs of a stop.
BEFORE_BREEDING = (1.5, 0.08)  # from hot to cold; breeding does the polishing

# Work that keeps being left out is made dearer to leave out, until easier work gives way to it.
# That misleads where postponing is right, so only every other member does it for routine work.
GRUDGE_GROWTH = 0.03
GRUDGE_DECAY = 0.02
PRESSING_GRUDGE = 10  # in costs of a stop, since urgent work has no postponement cost
GRUDGE_FADES = (0.75, 0.95)  # between these shares of the phase
# At first all work is priced to pay for a trip of its own, since closing a route is easier than opening one.
LURE_ENDS = 0.15


def teams_at_once(day: DayArrays, draft: Table, mix: Mix) -> int:
    """A day not much larger than a region is annealed whole."""
    count = teams_for(draft, mix.region_teams)
    return count if len(day.teams) > 1.5 * count else len(day.teams)


class Cooling:
    def __init__(self, population: Population) -> None:
        self.population = population
        day, members, mix = population.day, population.members, population.mix
        self._turns = cycle(members)
        self._plannable = np.flatnonzero(day.able.any(axis=1))
        self._teams_at_once = teams_at_once(day, members[0].draft, mix)
        self._hot, self._cold = (mix.hot, mix.cold) if len(members) == 1 else BEFORE_BREEDING
        pressing = (day.interventions["weight"] > 0) * PRESSING_GRUDGE * population.usual_stop.cost
        stakes = cycle([pressing, pressing + day.interventions["stake"]])
        self._stakes = {member: next(stakes) for member in members}
        self._grudges = np.zeros(len(day.interventions))

    def propose(self, progress: float) -> Task:
        day, generator, host = self.population.day, self.population.generator, next(self._turns)
        centre = self._plannable[generator.integers(len(self._plannable))]
        teams = teams_near(day, host.draft, centre, self._teams_at_once, generator)
        region = region_of(day, host.draft, teams, centre, generator)
        focus, usual_stop = focus_of(day, region, centre, generator), self.population.usual_stop
        temperature = usual_stop.cost * self._hot * (self._cold / self._hot) ** progress
        moves = moves_for(focus, self.population.mix.moves_each * self.population.effort)
        return Task(
            host=host,
            start=host.draft,
            region=region,
            schedule=Schedule(temperature, temperature, moves, usual_stop, self.population.mix),
            focus=focus,
            surcharges=self._surcharges(host, region.interventions, progress),
            keeps_best=False,
        )

    def receive(self, task: Task, child: Member, progress: float) -> None:
        task.host.draft, task.host.score = child.draft, child.score
        rows = task.region.interventions
        left_out = child.draft["team"][rows] == POSTPONED
        self._grudges[rows] += GRUDGE_GROWTH * left_out - GRUDGE_DECAY * self._grudges[rows]

    def _surcharges(self, host: Member, rows: Indices, progress: float) -> NDArray[np.float64]:
        work = self.population.day.interventions
        grudges = self._stakes[host][rows] * self._grudges[rows] * np.interp(progress, GRUDGE_FADES, (1, 0))
        shortfalls = np.maximum(work["trip_cost"][rows] - work["stake"][rows], 0)
        return np.asarray(grudges + shortfalls * max(1 - progress / LURE_ENDS, 0) ** 3)
