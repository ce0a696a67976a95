"""Lays out the days that are planned together, and the days on which each piece of work may go.

With no look-ahead, the horizon has one day.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

import solver
from jobs.planning.day.day import Day
from jobs.planning.day.terms import Pace, Terms, terms_of
from jobs.planning.day.work import Work
from jobs.planning.look_ahead import tuning
from jobs.planning.problem.build import DayProblem, sites_needed, team_for
from jobs.planning.recurrences.occurrences import coming_occurrences


class Turn(NamedTuple):
    """Names one team on one day."""

    day: int  # by its number in the horizon, from 0
    team: str


class PieceKey(NamedTuple):
    code: str
    part: int = 0  # of long work, from its next part on


Routes = dict[Turn, list[PieceKey]]


@dataclass(frozen=True)
class Piece:
    """Holds one visit's worth of work, and the numbers of the first and last day on which it may go."""

    terms: Terms
    first: int
    last: int
    pace: Pace
    seconds: int
    part: int = 0

    @property
    def work(self) -> Work:
        return self.terms.work

    @property
    def key(self) -> PieceKey:
        return PieceKey(self.work.code, self.part)

    @property
    def is_undated(self) -> bool:
        return self.pace is Pace.SPARE_HOURS

    @property
    def is_forced(self) -> bool:
        """Says whether it has to be done within its days."""
        return self.pace in (Pace.AT_ONCE, Pace.LATE, Pace.BY_ITS_DATE)


def foreseen_work(day: Day) -> list[Work]:
    """Returns the occurrences that recurrences will raise for the later days."""
    known = {row.code for row in day.snapshot.interventions}
    rows = coming_occurrences(day, day.later_days) if day.later_days else ()
    work = (day.work_of(row) for row in rows if row.code not in known)
    return [replace(each, is_foreseen=True) for each in work if each.minutes is not None]


class Horizon:
    def __init__(self, today: DayProblem) -> None:
        self.today, self.day, self.legs = today, today.day, today.legs
        self.days = [self.day, *(self.day.on(later) for later in self.day.later_days if self.day.crews)]

    @property
    def looks_ahead(self) -> bool:
        return len(self.days) > 1

    @cached_property
    def teams(self) -> dict[Turn, solver.Team]:
        """Returns each day's teams with their real hours, as if none had left yet."""
        turns = ((number, day, crew) for number, day in enumerate(self.days) for crew in day.crews)
        return {Turn(number, crew.team.code): team_for(day, crew, self.legs) for number, day, crew in turns}

    @cached_property
    def later_teams(self) -> dict[Turn, solver.Team]:
        """Returns the later days' teams as the search sees them, with some regular hours kept free."""
        return {turn: _keeping_hours_free(team, turn.day) for turn, team in self.teams.items() if turn.day}

    @cached_property
    def known_work(self) -> list[Terms]:
        return [*self.today.terms.values(), *(terms_of(self.day, work) for work in self.day.work_ahead)]

    @cached_property
    def pieces(self) -> dict[PieceKey, Piece]:
        foreseen = (terms_of(self.day, work) for work in foreseen_work(self.day))
        return {
            piece.key: piece for terms in (*self.known_work, *foreseen) for piece in self.pieces_of(terms)
        }

    def pieces_of(self, terms: Terms) -> Iterator[Piece]:
        """Yields the work as one piece, or one for each part. It yields none if no day can have it."""
        work, most = terms.work, self.day.settings.max_postponements
        possible = self.possible_days(work, terms.first_day) if terms.first_day else []
        booked = None if work.is_begun else work.intervention.appointment_date
        if not possible or booked not in (None, self.days[possible[0]].date):
            return
        first = last = possible[0]
        if work.part or (
            work.is_splittable and (first or work.is_begun) and work.seconds > self._longest_day
        ):
            yield from _parts_of(terms, possible)
            return
        if terms.pace is Pace.LATE:
            last = min(first + max(most - work.history.times_left_pressing, 0), possible[-1])
        elif terms.pace is Pace.SPARE_HOURS:
            last = min(first + max(most - work.history.times_postponed, 0), possible[-1])
        elif terms.pace is not Pace.AT_ONCE:
            last = max(self.possible_days(work, self.days[first].date, terms.last_day), default=first)
        yield Piece(terms, first, last, terms.pace, work.seconds)

    def days_within(self, first: date, last: date | None = None) -> list[int]:
        return [number for number, day in enumerate(self.days) if first <= day.date <= (last or date.max)]

    def possible_days(self, work: Work, first: date, last: date | None = None) -> list[int]:
        """Returns the numbers of the days within those dates on which some team could do the work."""
        numbers, is_possible = self.days_within(first, last), self.day.calendar.is_possible
        return [number for number in numbers if is_possible(self.days[number].date, work.needs)]

    @cached_property
    def each_team_once(self) -> list[solver.Team]:
        return list({turn.team: team for turn, team in self.teams.items()}.values())

    @cached_property
    def _longest_day(self) -> int:
        return max(team.regular_seconds + team.max_overtime_seconds for team in self.each_team_once)


def _keeping_hours_free(team: solver.Team, days_ahead: int) -> solver.Team:
    free = int(team.regular_seconds * min(tuning.KEPT_FREE_EACH_DAY * days_ahead, tuning.MOST_KEPT_FREE))
    regular, overtime = team.regular_seconds - free, team.max_overtime_seconds + free
    return replace(team, regular_seconds=regular, max_overtime_seconds=overtime)


def _parts_of(terms: Terms, possible: list[int]) -> Iterator[Piece]:
    """Yields a part for each possible day. Long work goes on from its first day, so each keeps its room."""
    part, left = terms.work.part, terms.work.seconds
    for count, number in enumerate(possible):
        size = (part.usual_seconds if number else part.seconds) if part else tuning.SECONDS_OF_A_PART
        pace = Pace.AT_ONCE if number else terms.pace
        if pace in (Pace.LATE, Pace.BY_ITS_DATE):  # If it does not start today, another night decides.
            pace = Pace.LATER_TOO
        yield Piece(terms, number, number, pace, min(left, size), count)
        if (left := left - size) <= 0:
            return


def within_limits(day: Day) -> tuple[Day, set[str]]:
    """Returns the day, looking as far ahead as one search can take, and the sites that need legs."""
    own = sites_needed(day)
    while day.later_days:
        work, later = [*day.work_ahead, *foreseen_work(day)], [day.on(each) for each in day.later_days]
        sites = own.union((each.site.code for each in work), *(each.bases for each in later))
        count, teams = len(day.candidates) + len(work), sum(len(each.crews) for each in (day, *later))
        with suppress(solver.TooLargeError):
            solver.check_size(count, teams, len(sites))
            if len(sites) <= max(tuning.MOST_SITES, len(own)) and count * teams <= tuning.MOST_PAIRS:
                return day, sites
        day = replace(day, most_days_ahead=len(day.later_days) - 1)
    return day, own
