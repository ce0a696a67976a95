"""Tries changes on the routes as they stand, so that advice is given only if it makes room."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, DayArrays, Table, changed
from solver.kernels.draft import draft_with, routes_of
from solver.kernels.insertion import NOWHERE, Offer, best_offer
from solver.kernels.prices import costs_of
from solver.kernels.routes import Routes
from solver.kernels.trips import lone_trips
from solver.model.problem import Hours, Intervention, Problem

MOST_EXTRA_OVERTIME = 4 * 3600
MOST_OVERTIME = 24 * 3600  # that a team can be given
BREAK_DELAYS = range(1800, 2 * 3600 + 1, 1800)
A_DAY = 24 * 3600
MOST_TEAMS_TRIED = 5
LEAST_PART_MINUTES = 15
LEAST_LOAD = 1e-3


class Remedy(NamedTuple):
    team: int  # that would then take the work
    amount: float
    pays: bool  # otherwise the work fits, and waiting is still cheaper
    needs_room: bool = False  # it fits only in place of other work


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
        if self._work.team is None:
            return None
        with self._asking_for(replace(self._work, team=None)):
            return self._found()

    def fewer_needs(self, skills: frozenset[str], access: frozenset[str]) -> Remedy | None:
        """Returns a team that could take the work if it had those skills and access tags as well."""
        work = self._work
        with self._asking_for(replace(work, skills=work.skills - skills, access=work.access - access)):
            return self._found_at_all()

    def shorter_part(self) -> Remedy | None:
        """The amount is the most minutes that a team could do, with no other work."""
        hours, seconds = self._day.hours[self._index].copy(), self._work.seconds
        closing = self._day.spans[hours["end_span"] - 1, 1] if len(self._day.spans) else NEVER

        def found_with(minutes: int, find: Callable[[float], Remedy | None]) -> Remedy | None:
            by_closing = np.where(hours["first_span"] < hours["end_span"], closing - 60 * minutes, NEVER)
            hours["last_start"] = np.minimum(hours["window_end"], by_closing)
            with (
                changed(self._day.interventions["seconds"], self._index, 60 * minutes),
                changed(self._day.hours, self._index, hours),
            ):
                return find(minutes)

        lengths = range(LEAST_PART_MINUTES, min(seconds - 1, A_DAY) // 60 + 1)
        count = bisect_left(lengths, True, key=lambda minutes: not found_with(minutes, self._found_alone))
        alone = found_with(lengths[count - 1], self._found_alone) if count else None
        return alone and (found_with(int(alone.amount), self._found) or alone)

    def smaller_load(self) -> Remedy | None:
        with changed(self._day.interventions["load"], self._index, min(self._work.load, LEAST_LOAD)):
            return self._found_at_all()

    def other_time_of_day(self) -> Remedy | None:
        hours = self._day.hours[self._index].copy()
        hours["window_start"] = hours["first_start"] = 0
        hours["window_end"] = hours["last_start"] = NEVER
        with changed(self._day.hours, self._index, hours):
            return self._found_at_all()

    def longer_opening(self) -> Remedy | None:
        hours = self._day.hours[self._index].copy()
        hours["first_span"] = hours["end_span"]
        hours["first_start"], hours["last_start"] = hours["window_start"], hours["window_end"]
        with changed(self._day.hours, self._index, hours):
            return self._found_at_all()

    def nearer_team(self) -> Remedy | None:
        """Returns a team whose like could do the work, if it were based at the work's site."""
        teams, site = self._day.teams.copy(), self._work.site
        teams["start_site"] = teams["end_site"] = teams["heading_site"] = site
        with changed(self._day.teams, slice(None), teams):
            found = self._found_alone()
        return found and found._replace(needs_room=False)

    def overtime(self) -> Remedy | None:
        """The amount is in minutes."""
        row, minutes = self.offer.team, -(-self.offer.excess_seconds // 60)
        if row == NOWHERE or 60 * minutes > MOST_EXTRA_OVERTIME:
            return None
        if self._problem.teams[row].max_overtime_seconds + 60 * minutes > MOST_OVERTIME:
            return None
        longest = self._day.teams["longest_seconds"]
        with changed(longest, row, longest[row] + 60 * minutes):
            return self._found(minutes)

    def capacity(self) -> Remedy | None:
        """The amount is the load that the team would carry."""
        if not self._work.load:
            return None
        with changed(self._day.teams["capacity"], slice(None), np.inf):
            found = self._found()
        if found is None:
            return None
        load = float(self._routes.of_team["load"][found.team]) + self._work.load
        with changed(self._day.teams["capacity"], found.team, np.inf):
            return self._found(round(load, 9))

    def urgency(self) -> Remedy | None:
        if self._work.urgent or not self._day.interventions["urgent"].any():
            return None
        table = self._day.interventions
        with changed(table["urgent"], self._index, True), changed(table["needs_walk"], self._index, True):
            found = self._found()
        return found and found._replace(pays=True)

    def wider_window(self, is_at_its_end: bool) -> Remedy | None:
        """The amount is in minutes, and the least that helps."""
        usual = self._day.hours[self._index].copy()
        if (usual["window_end"] == NEVER).all() if is_at_its_end else not usual["window_start"].any():
            return None

        # A window lies within one date, so it cannot be widened past midnight.
        edges = usual["window_end" if is_at_its_end else "window_start"]
        edges = edges[edges < NEVER] % A_DAY
        most = (
            int((A_DAY - 1 - edges).min() if is_at_its_end else edges[usual["window_start"] > 0].min()) // 60
        )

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
            with changed(self._day.hours, self._index, widened_by(minutes)):
                return _fits(best_offer(self._day, self._routes, self._index))

        if not fits(most):
            return None
        minutes = bisect_left(range(most), True, key=fits)
        with changed(self._day.hours, self._index, widened_by(minutes)):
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
        with changed(teams, row, team):
            day = self._day.part(np.array([*self._orders[row], self._index]), np.array([row]))
            last = len(self._orders[row])
            offer = best_offer(day, routes_of(day, draft_with(day, [range(last)])), last)
            return Remedy(row, latest, self._pays(offer)) if _fits(offer) else None

    def _found(self, amount: float = 0) -> Remedy | None:
        offer = best_offer(self._day, self._routes, self._index)
        return Remedy(offer.team, amount, self._pays(offer)) if _fits(offer) else None

    def _found_alone(self, amount: float = 0) -> Remedy | None:
        trips = lone_trips(self._day, self._index)
        trips = trips[trips["possible"]]
        if not len(trips):
            return None
        trip = trips[trips["cost"].argmin()]
        offer = Offer(int(trip["team"]), NOWHERE, 0, float(trip["cost"]))
        return Remedy(offer.team, amount, self._pays(offer), needs_room=True)

    def _found_at_all(self) -> Remedy | None:
        return self._found() or self._found_alone()

    def _asking_for(self, work: Intervention) -> AbstractContextManager[None]:
        """Lets the teams that could do that work take this."""
        able = [
            team.may_do(work.skills, work.access, work.team, work.min_workers)
            and work.allows(team)
            and not team.under_way.has_dropped_out
            and work.hours_on(team.shift).open_spans != ()
            for team in self._problem.teams
        ]
        return changed(self._day.able, self._index, able)

    def _pays(self, offer: Offer) -> bool:
        """The default price of waiting follows the cheapest trip, which the change may have altered."""
        work = self._day.interventions[self._index]
        steering = work["stake"] - work["postpone_cost"]
        as_tried = replace(self._work, seconds=int(work["seconds"]))
        _, to_wait = costs_of(self._problem, self._day, self._index, as_tried)
        return bool(work["rank"] or offer.cost < steering + to_wait)


def _fits(offer: Offer) -> bool:
    return offer.excess_seconds == 0
