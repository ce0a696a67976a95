"""Tries changes on the routes as they stand, so that advice is given only if it makes room."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, DayArrays, Table
from solver.kernels.draft import draft_with, routes_of
from solver.kernels.insertion import NOWHERE, Offer, best_offer
from solver.kernels.prices import costs_of
from solver.kernels.routes import Routes
from solver.model.problem import Hours, Problem

MOST_EXTRA_OVERTIME = 4 * 3600
MOST_OVERTIME = 24 * 3600  # that a team can be given
BREAK_DELAYS = range(1800, 2 * 3600 + 1, 1800)
MOST_WINDOW_MINUTES = 24 * 60
MOST_TEAMS_TRIED = 5


class Remedy(NamedTuple):
    team: int  # that would then take the work
    amount: float
    pays: bool  # otherwise the work fits, and waiting is still cheaper


class Remedies:
    """For one intervention that is left out. Each method gives None unless its change makes room."""

    def __init__(
        self, problem: Problem, day: DayArrays, routes: Routes, orders: list[list[int]], index: int
    ) -> None:
        self._problem = problem
        self._day = day
        self._routes = routes
        self._orders = orders
        self._index = index
        self._work = problem.interventions[index]
        self.offer = best_offer(day, routes, index)

    def unpinning(self) -> Remedy | None:
        work, hours = self._work, self._work.hours_on
        if work.team is None:
            return None
        able = [
            team.may_do(work.skills, work.access, None, work.min_workers)
            and work.allows(team)
            and not team.under_way.has_dropped_out
            and hours(team.shift).open_spans != ()
            for team in self._problem.teams
        ]
        with _changed(self._day.able, self._index, able):
            return self._found()

    def overtime(self) -> Remedy | None:
        """The amount is in minutes."""
        row, minutes = self.offer.team, -(-self.offer.excess_seconds // 60)
        if row == NOWHERE or 60 * minutes > MOST_EXTRA_OVERTIME:
            return None
        if self._problem.teams[row].max_overtime_seconds + 60 * minutes > MOST_OVERTIME:
            return None
        longest = self._day.teams["longest_seconds"]
        with _changed(longest, row, longest[row] + 60 * minutes):
            return self._found(minutes)

    def capacity(self) -> Remedy | None:
        """The amount is the load that the team would carry."""
        if not self._work.load:
            return None
        with _changed(self._day.teams["capacity"], slice(None), np.inf):
            found = self._found()
        if found is None:
            return None
        load = float(self._routes.of_team["load"][found.team]) + self._work.load
        with _changed(self._day.teams["capacity"], found.team, np.inf):
            return self._found(round(load, 9))

    def urgency(self) -> Remedy | None:
        if self._work.urgent or not self._day.interventions["urgent"].any():
            return None
        table = self._day.interventions
        with _changed(table["urgent"], self._index, True), _changed(table["needs_walk"], self._index, True):
            found = self._found()
        return found and found._replace(pays=True)

    def wider_window(self, is_at_its_end: bool) -> Remedy | None:
        """The amount is in minutes, and the least that helps."""
        usual = self._day.hours[self._index].copy()
        if (usual["window_end"] == NEVER).all() if is_at_its_end else not usual["window_start"].any():
            return None

        def widened_by(minutes: int) -> Table:
            hours: Table = usual.copy()
            if is_at_its_end:
                hours["last_start"] = hours["window_end"] = (hours["window_end"] + 60 * minutes).clip(
                    max=NEVER
                )
            else:
                hours["first_start"] = hours["window_start"] = (hours["window_start"] - 60 * minutes).clip(0)
            return hours

        def fits(minutes: int) -> bool:
            with _changed(self._day.hours, self._index, widened_by(minutes)):
                return _fits(best_offer(self._day, self._routes, self._index))

        if not fits(MOST_WINDOW_MINUTES):
            return None
        minutes = bisect_left(range(MOST_WINDOW_MINUTES), True, key=fits)
        with _changed(self._day.hours, self._index, widened_by(minutes)):
            return self._found(minutes)

    def later_break(self) -> Remedy | None:
        """The amount is the clock time by which the break would have to start."""
        if self._work.hours_on("") == Hours() and not self._work.hours_by_shift:
            return None
        teams, waiting = self._day.teams, self._day.able[self._index] & (self._day.teams["break_seconds"] > 0)
        hours = self._day.hours[self._index][teams["shift"]]
        # Only where the break could be in the way, since each trial builds the team's route anew.
        is_near = (
            hours["first_start"] < teams["break_latest_start"] + teams["break_seconds"] + BREAK_DELAYS[-1]
        ) & (hours["last_start"] >= teams["break_start"])
        has_time = self._routes.of_team["busy_seconds"] + self._work.seconds <= teams["longest_seconds"]
        for row in np.flatnonzero(waiting & is_near & has_time).tolist()[:MOST_TEAMS_TRIED]:
            if self._with_later_break(row, BREAK_DELAYS[-1]):
                return next(filter(None, (self._with_later_break(row, delay) for delay in BREAK_DELAYS)))
        return None

    def _with_later_break(self, row: int, delay: int) -> Remedy | None:
        latest, teams = int(self._day.teams["break_latest_start"][row]) + delay, self._day.teams
        team = teams[row].copy()
        team["leeway"] += team["pause_seconds"]
        team["break_latest_start"], team["pause_seconds"], team["needs_walk"] = latest, 0, True
        with _changed(teams, row, team):
            day = self._day.part(np.array([*self._orders[row], self._index]), np.array([row]))
            last = len(self._orders[row])
            offer = best_offer(day, routes_of(day, draft_with(day, [range(last)])), last)
            return Remedy(row, latest, self._pays(offer)) if _fits(offer) else None

    def _found(self, amount: float = 0) -> Remedy | None:
        offer = best_offer(self._day, self._routes, self._index)
        return Remedy(offer.team, amount, self._pays(offer)) if _fits(offer) else None

    def _pays(self, offer: Offer) -> bool:
        """The default price of waiting follows the cheapest trip, which the change may have altered."""
        work = self._day.interventions[self._index]
        steering = work["stake"] - work["postpone_cost"]
        return bool(
            work["rank"] or offer.cost < steering + costs_of(self._problem, self._day, self._index)[1]
        )


def _fits(offer: Offer) -> bool:
    return offer.excess_seconds == 0


@contextmanager
def _changed(cells: Table, where: int | slice, value: object) -> Iterator[None]:
    usual = cells[where].copy()
    cells[where] = value
    try:
        yield
    finally:
        cells[where] = usual
