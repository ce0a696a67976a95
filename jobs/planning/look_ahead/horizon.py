"""Lays out the days that are planned together, and the days on which each piece of work may go.

With no look-ahead, the horizon has one day.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

import solver
from jobs.planning.day.day import Day
from jobs.planning.day.terms import Pace, Terms, terms_of
from jobs.planning.day.work import Part, Work, first_date
from jobs.planning.look_ahead import tuning
from jobs.planning.look_ahead.backlog import Backlog
from jobs.planning.look_ahead.pieces import Piece, PieceKey, Turn
from jobs.planning.problem.build import DayProblem, sites_needed, team_for
from jobs.planning.problem.cutter import Cutter
from jobs.planning.recurrences.occurrences import coming_occurrences
from models.tables import Intervention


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
        pieces: dict[PieceKey, Piece] = {}
        coming = [*self.known_work, *foreseen]
        while coming:  # Work that follows awaited work gets its room too.
            found = [piece for terms in coming for piece in self.pieces_of(terms)]
            pieces |= {piece.key: piece for piece in found}
            last_pieces = {piece.work.code: piece for piece in found}
            ends = {
                code: each.first
                for code, each in last_pieces.items()
                if each.is_last and code in self.awaited
            }
            coming = list(self._followers_of(ends))
        return pieces

    @cached_property
    def awaited(self) -> set[str]:
        """Returns the work that goes on its first day if it can, since work with a date comes after it."""
        rows, links = self.day.open_work, self.day.links
        followed = {row.after for row in rows if row.appointment_date or any(links.pressure(row))}
        return {row.code for row in rows if row.code in followed and row.postpone_cost is None}

    @cached_property
    def backlog(self) -> Backlog:
        return Backlog(self.day, self.legs, self.known_work, self.pieces)

    def _followers_of(self, last_days: Mapping[str, int]) -> Iterator[Terms]:
        """Yields the terms of the work that waits for those jobs, if each ends on the day of that number."""
        for terms in self.known_work:
            row = terms.work.intervention
            if terms.waits_for_open_work and row.after and row.after in last_days:
                yield replace(terms, first_day=self.day_after(last_days[row.after], row))

    def day_after(self, number: int, follower: Intervention) -> date:
        """Returns the follower's first day, if the work before it ends on the day of that number."""
        return max(self.days[number].date + timedelta(1 + follower.wait_days), first_date(follower))

    def pieces_of(self, terms: Terms) -> Iterator[Piece]:
        """Yields the work as one piece, or one for each part. It yields none if no day can have it."""
        work, most = terms.work, self.day.settings.max_postponements
        possible = self.possible_days(work, terms.first_day) if terms.first_day else []
        booked = None if work.is_begun else work.intervention.appointment_date
        if not possible or booked not in (None, self.days[possible[0]].date):
            return
        first = last = possible[0]
        if parts := self._parts_of(terms, self.days[first].date):
            yield from self._as_pieces(terms, parts)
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

    def _parts_of(self, terms: Terms, first: date) -> list[Part]:
        """Returns the parts of long work that goes on from that day. Other work has none."""
        work = terms.work
        if not work.is_splittable:
            return []
        if first == self.day.date:
            return [Part(first, work.cut.seconds), *work.cut.later] if work.cut else []
        cutter = Cutter(self.today, terms)
        return cutter.parts_from(first) if cutter.is_long(first) else []

    def _as_pieces(self, terms: Terms, parts: list[Part]) -> Iterator[Piece]:
        numbers = {day.date: number for number, day in enumerate(self.days)}
        for count, part in enumerate(each for each in parts if each.day in numbers):
            number = numbers[part.day]
            pace = Pace.AT_ONCE if number else terms.pace
            if pace in (Pace.LATE, Pace.BY_ITS_DATE):  # If it does not start today, another night decides.
                pace = Pace.LATER_TOO
            yield Piece(
                terms, number, number, pace, part.seconds, count, is_a_part=True, is_last=part is parts[-1]
            )


def _keeping_hours_free(team: solver.Team, days_ahead: int) -> solver.Team:
    free = int(team.regular_seconds * min(tuning.KEPT_FREE_EACH_DAY * days_ahead, tuning.MOST_KEPT_FREE))
    regular, overtime = team.regular_seconds - free, team.max_overtime_seconds + free
    return replace(team, regular_seconds=regular, max_overtime_seconds=overtime)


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
