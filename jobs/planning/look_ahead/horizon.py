"""A day and the working days after it, as one problem: each team comes once for each day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import solver
from jobs.planning.day.day import Day, Work, first_date
from jobs.planning.problem.build import SiteLegs, free_work, team_for
from jobs.planning.problem.parts import Part
from jobs.planning.recurrences.occurrences import coming_occurrences
from jobs.runtime.wall_clock import whole_seconds

# Later days keep hours free for work not yet known. They count as overtime, so known work can have them.
KEPT_FREE_EACH_DAY = 0.02
MOST_KEPT_FREE = 0.1
_SECONDS_OF_A_PART = 6 * 3600  # of long work that has not been cut yet
_ANOTHER = "\0"  # begins a code that no table can hold


@dataclass(frozen=True)
class Item:
    """Some work, and the days on which it may go, by their number from 0."""

    code: str
    work: Work
    first: int
    last: int
    is_forced: bool  # it has to be done within those days
    seconds: int
    is_foreseen: bool = False  # a later part, or an occurrence that has not been raised
    is_late: bool = False  # it goes at once, but for a few days gives way to work that can still be in time

    @property
    def is_undated(self) -> bool:
        return not (self.is_forced or self.work.due_date or self.work.intervention.appointment_date)


def pin_skill(team: str) -> str:
    """A pin becomes a skill, since it means that team on any day."""
    return _ANOTHER + team


def foreseen_work(day: Day) -> list[Work]:
    known = {row.code for row in day.snapshot.interventions}
    rows = coming_occurrences(day, day.later_days) if day.later_days else ()
    work = (day.work_of(row) for row in rows if row.code not in known)
    return [replace(each, obstacle=None) for each in work if each.minutes is not None]


class Horizon:
    def __init__(self, day: Day, legs: SiteLegs, parts: Mapping[str, Part]) -> None:
        self.day, self.legs, self.parts = day, legs, parts
        self.days = [day, *(day.on(later) for later in day.later_days)]

    def team_code(self, number: int, team: str) -> str:
        return f"{_ANOTHER}{number} {team}" if number else team

    def day_and_team(self, code: str) -> tuple[int, str]:
        number, _, team = code[1:].partition(" ")
        return (int(number), team) if code.startswith(_ANOTHER) else (0, code)

    @cached_property
    def teams(self) -> list[list[solver.Team]]:
        """Of each later day, as they really are."""
        return [[], *([team_for(each, crew, self.legs) for crew in each.crews] for each in self.days[1:])]

    @cached_property
    def items(self) -> dict[str, Item]:
        real, foreseen = [*free_work(self.day), *self.day.work_ahead], foreseen_work(self.day)
        found = [item for work in real for item in self.items_of(work, self._free_from(work))]
        found += [
            replace(item, is_foreseen=True)
            for work in foreseen
            for item in self.items_of(work, self.day.date + timedelta(1))
        ]
        return {item.code: item for item in found}

    def items_of(self, work: Work, free_from: date | None) -> Iterator[Item]:
        """None, if no day of these can have it."""
        row, calendar = work.intervention, self.day.calendar
        start = free_from and max(free_from, first_date(row))
        possible = [
            n
            for n, each in enumerate(self.days)
            if start and each.date >= start and calendar.is_possible(each.date, work.needs)
        ]
        if row.appointment_date and not work.progress.last_part:
            possible = possible if possible and self.days[possible[0]].date == row.appointment_date else []
        if not possible:
            return
        first, seconds = possible[0], whole_seconds(work.minutes or 0)
        if work.code in self.parts or (
            work.is_splittable and (first or work.progress.last_part) and seconds > self._longest_day
        ):
            yield from self._parts_of(work, possible, seconds)
        elif (
            work.is_urgent
            or row.appointment_date
            or work.progress.last_part
            or (work.due_to == "age" and work.due_date)
        ):
            yield Item(work.code, work, first, first, True, seconds)
        elif work.due_date and work.due_date < self.day.date:
            days_left = max(self.day.settings.max_postponements - work.history.times_left_pressing, 0)
            yield Item(
                work.code, work, first, min(first + days_left, possible[-1]), True, seconds, is_late=True
            )
        elif work.due_date:
            last = max((n for n in possible if self.days[n].date <= work.due_date), default=first)
            is_forced = work.due_date < (
                calendar.next_working_day(self.days[-1].date, work.needs) or date.max
            )
            yield Item(work.code, work, first, last, is_forced, seconds)
        else:
            days_left = max(self.day.settings.max_postponements - work.history.times_postponed, 0)
            yield Item(work.code, work, first, min(first + days_left, possible[-1]), False, seconds)

    def later_teams(self) -> Iterator[solver.Team]:
        for number, teams in enumerate(self.teams):
            kept_free = min(KEPT_FREE_EACH_DAY * number, MOST_KEPT_FREE)
            for team in teams:
                free = int(team.regular_seconds * kept_free)
                yield replace(
                    self.as_one_of_many(number, team),
                    regular_seconds=team.regular_seconds - free,
                    max_overtime_seconds=team.max_overtime_seconds + free,
                )

    def as_one_of_many(self, number: int, team: solver.Team) -> solver.Team:
        skills = team.skills | {pin_skill(team.code)}
        return replace(
            team, code=self.team_code(number, team.code), shift=f"{number} {team.shift}", skills=skills
        )

    def last_day_for(self, work: Work, due: date | None) -> int:
        """The number of the last day by that date; if there are any, of those on which a team could do it."""
        in_time = [
            number
            for number, each in enumerate(self.days)
            if first_date(work.intervention) <= each.date <= (due or date.max)
        ]
        possible = [
            number for number in in_time if self.day.calendar.is_possible(self.days[number].date, work.needs)
        ]
        return max(possible or in_time or [1])

    def _free_from(self, work: Work) -> date | None:
        obstacle = work.obstacle
        if obstacle is None or obstacle.sentence == "begun_by":
            return self.day.date
        return date.fromisoformat(str(obstacle.facts["day"])) if obstacle.sentence == "after_wait" else None

    def _parts_of(self, work: Work, possible: list[int], seconds: int) -> Iterator[Item]:
        """Long work goes on from its first day, so all there is to do is to keep room for it."""
        part = self.parts.get(work.code)
        for count, number in enumerate(possible):
            size = min(
                seconds, (part.usual_seconds if number else part.seconds) if part else _SECONDS_OF_A_PART
            )
            code = f"{_ANOTHER}{count} {work.code}" if count else work.code
            yield Item(
                code,
                work,
                number,
                number,
                bool(number or work.progress.last_part),
                size,
                is_foreseen=count > 0,
            )
            if (seconds := seconds - size) <= 0:
                return

    @cached_property
    def all_teams(self) -> list[solver.Team]:
        today = [team_for(self.day, crew, self.legs) for crew in self.day.crews]
        return list({team.code: team for teams in (today, *self.teams) for team in teams}.values())

    @cached_property
    def _longest_day(self) -> int:
        return max(team.regular_seconds + team.max_overtime_seconds for team in self.all_teams)
