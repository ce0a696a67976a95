"""Measures how much of one splittable job each day can hold, and cuts it to fit."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import chain, islice

import solver
from jobs.planning.day.calendar import HORIZON
from jobs.planning.day.day import Day
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import Cut, Part, Work
from jobs.planning.problem.build import DayProblem, intervention_for, team_for
from jobs.planning.problem.one_route import cheapest_insertion, evaluate_route
from jobs.planning.problem.part_sizes import STEP_SECONDS, DayRoom, best_of, parts_in
from solver import SHORTEST_PART_SECONDS

_TEAMS_TRIED = 4
_DAYS_TRIED = 5  # for one that holds all of the work
_DAYS_WITH_NO_ROOM = 10  # in a row, after which no part is expected to fit
_A_DAY = timedelta(1)


class Cutter:
    """Cuts one splittable job into parts, by trying them on the real hours of each day."""

    def __init__(self, today: DayProblem, terms: Terms) -> None:
        self._today, self._work, self._day = today, terms.work, today.day
        self._terms = replace(terms, obstacle=None)  # On a later day it may be free to go.
        self._rooms: dict[object, DayRoom] = {}  # Most days and teams are alike.

    def is_long(self, first: date) -> bool:
        """Says whether it needs parts. Unless it is urgent, it would rather wait for a day that holds it."""
        return self._work.is_begun or self.day_for_all_of_it(first) is None

    def day_for_all_of_it(self, first: date) -> date | None:
        """Returns the first of a few days from that one on that could hold the whole work in time."""
        last = first if self._work.is_urgent else max(self._terms.last_day or date.max, first)
        days = (day for day in islice(self._days_from(first), _DAYS_TRIED) if day.date <= last)
        return next((day.date for day in days if self._fits_whole(day)), None)

    def parts_from(self, first: date, seconds: int | None = None) -> list[Part]:
        """Returns the parts of all that is left, or of so many seconds, from that day on."""
        seconds = self._work.seconds if seconds is None else seconds
        return parts_in(self._rooms_from(first), seconds, self._work.due_date) if seconds > 0 else []

    def part_in(self, room: DayRoom | None) -> int:
        """Returns the seconds of the day's part, if the day has that room."""
        if not (room and room.most):
            return 0
        rooms = chain(
            [room._replace(usual=self._least_worth_going_for(room))], self._rooms_from(room.day + _A_DAY)
        )
        return parts_in(rooms, self._work.seconds, self._work.due_date)[0].seconds

    def is_needless(self, room: DayRoom | None) -> bool:
        """Says whether a part in that room would take overtime, and the work would end no sooner for it."""
        work, tomorrow = self._work, self._day.date + _A_DAY
        if room is None or room.usual >= SHORTEST_PART_SECONDS or work.is_urgent or not work.is_begun:
            return False
        with_it, without = (
            self.parts_from(tomorrow, work.seconds - each) for each in (self.part_in(room), 0)
        )
        return bool(with_it and without) and with_it[-1].day == without[-1].day

    def with_part(self, seconds: int) -> Work:
        work, tomorrow = self._work, self._day.date + _A_DAY
        seconds = min(seconds, work.seconds)
        later = self.parts_from(tomorrow, work.seconds - seconds)
        waited = parts_in(self._rooms_from(tomorrow), work.seconds, due=None)
        return replace(work, cut=Cut(seconds, tuple(later), waited[-1].day if waited else None))

    def room_on(self, day: Day) -> DayRoom | None:
        """Returns the room of the team that is best placed for the work, if it has no other."""
        whole, rooms = intervention_for(day, self._terms, self._today.legs), []
        for team in nearest_teams(self._today.problem, self._teams_on(day), whole):
            key = replace(team, code="", skills=frozenset()), whole.hours_on(team.shift)
            if key not in self._rooms:
                self._rooms[key] = self.room_in(day, team, [], whole)
            rooms.append(self._rooms[key]._replace(day=day.date))
        return best_of(rooms)

    def room_in(
        self, day: Day, team: solver.Team, stops: list[solver.Intervention], work: solver.Intervention
    ) -> DayRoom:
        """Returns the room that the team has beside those stops."""
        problem, whole = self._today.problem, self._work.seconds

        def longest(step: int, allows_overtime: bool) -> int:
            def is_too_long(seconds: int) -> bool:
                plan, violations = cheapest_insertion(problem, team, stops, replace(work, seconds=seconds))[1]
                return bool(violations or (plan.routes[0].overtime_seconds and not allows_overtime))

            most = min(whole, team.regular_seconds + team.max_overtime_seconds * allows_overtime)
            sizes = [*range(step, most, step), most]
            count = bisect_left(sizes, True, key=is_too_long)
            return sizes[count - 1] if count else 0

        most = longest(60, allows_overtime=True)
        if most < min(STEP_SECONDS if self._work.is_urgent else SHORTEST_PART_SECONDS, whole):
            return DayRoom(day.date, 0, 0, 0)
        leg = problem.legs.leg
        metres = leg(team.start_site, work.site)[0] + leg(work.site, team.end_site)[0]
        trip = metres / 1000 * team.cost_per_km + team.callout_cost
        rate = team.hourly_cost * team.overtime_factor
        usual = longest(STEP_SECONDS, allows_overtime=False)
        return DayRoom(day.date, usual, most, 3600 * trip / rate if rate else math.inf)

    def _least_worth_going_for(self, room: DayRoom) -> int:
        return max(room.usual, min(SHORTEST_PART_SECONDS, room.most))

    def _rooms_from(self, first: date) -> Iterator[DayRoom]:
        in_vain = 0
        for day in self._days_from(first):
            room = self.room_on(day)
            if room and room.most:
                in_vain = 0
                yield room._replace(usual=self._least_worth_going_for(room))
            elif (in_vain := in_vain + 1) >= _DAYS_WITH_NO_ROOM:
                return

    def _days_from(self, first: date) -> Iterator[Day]:
        """Yields the days on which a team could go. It ends after a year."""
        day, calendar = first - _A_DAY, self._day.calendar
        while (following := calendar.next_working_day(day, self._work.needs)) and following - first < HORIZON:
            yield self._day.on(day := following)

    def _fits_whole(self, day: Day) -> bool:
        problem = self._today.problem
        whole = replace(intervention_for(day, self._terms, self._today.legs), seconds=self._work.seconds)
        teams = [
            each
            for each in self._teams_on(day)
            if each.regular_seconds + each.max_overtime_seconds >= whole.seconds
        ]
        trials = (evaluate_route(problem, team, [whole]) for team in nearest_teams(problem, teams, whole))
        return any(not trial.violations for trial in trials)

    def _teams_on(self, day: Day) -> list[solver.Team]:
        legs = self._today.legs
        able = (crew for crew in day.crews if self._work.needs.are_met_by(crew.capability))
        return [
            team_for(day, crew, legs)
            for crew in able
            if {crew.team.start_site, crew.end_site} <= legs.rows.keys()
        ]


def nearest_teams(
    problem: solver.Problem, teams: Sequence[solver.Team], work: solver.Intervention
) -> list[solver.Team]:
    """Returns a few teams that may do the work: those with the most hours left after the two drives."""
    leg = cache(problem.legs.leg)
    at_work = (team for team in teams if not team.under_way.has_dropped_out)
    able = [team for team in at_work if team.may_do(work.skills, work.access, work.team, work.min_workers)]

    def seconds_left(team: solver.Team) -> int:
        return team.regular_seconds - leg(team.start_site, work.site)[1] - leg(work.site, team.end_site)[1]

    return sorted(able, key=seconds_left, reverse=True)[:_TEAMS_TRIED]
