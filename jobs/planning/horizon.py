"""A day and the working days after it, as one problem: each team comes once for each day."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache, cached_property

import solver
from jobs.planning.calendar import Needs
from jobs.planning.day import Day, Work, first_date
from jobs.planning.parts import Part
from jobs.planning.problem import SiteLegs, free_work, hours_of, intervention_for, team_for
from jobs.planning.recurrences import coming_occurrences
from jobs.runtime.wall_clock import whole_seconds

# Later days keep hours free for work not yet known. They count as overtime, so known work can have them.
KEPT_FREE_EACH_DAY = 0.02
MOST_KEPT_FREE = 0.1
# Work left beyond the last day will cost a share of a trip: this, and more for each hour that it takes.
SHARE_OF_A_TRIP = 0.15
SHARE_OF_A_TRIP_EACH_HOUR = 0.1
# An hour of a later day has a price, as a share of its wages, that rises with the pressure of dated work.
# So a calm company waits for other work nearby, and a busy one uses today's hours before they are gone.
CALM_PRESSURE = 0.4
OVERTIME_PRESSURE = 0.85  # from here the price rises steeply, until overtime today is the cheaper way
STEEPNESS = 6
SHARE_WITHIN_THE_DAYS = 0.8  # of that price, which builds up day by day; the rest falls beyond the last
TIE_BREAK = 1e-3  # of the wages for a stop, for each day
UNDATED_SHARE_OF_WAGES_EACH_DAY = 0.1
TODAYS_WEIGHT = 10  # of a last chance today, against one on a later day
_HOURS_FOR_A_LATE_DAY = 10  # of a team's wages
_SECONDS_OF_A_PART = 6 * 3600  # of long work that has not been cut yet
_CLOSED = solver.Hours(open_spans=())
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


def foreseen_work(day: Day) -> list[Work]:
    known = {row.code for row in day.snapshot.interventions}
    rows = coming_occurrences(day, day.later_days) if day.later_days else ()
    work = (day.work_of(row) for row in rows if row.code not in known)
    return [replace(each, obstacle=None) for each in work if each.minutes is not None]


class Horizon:
    def __init__(self, day: Day, legs: SiteLegs, parts: Mapping[str, Part]) -> None:
        self.day, self.legs, self._parts = day, legs, parts
        self.days = [day, *(day.on(later) for later in day.later_days)]
        self._shifts = [{crew.shift.name: crew.shift for crew in each.crews} for each in self.days]
        self._ways: dict[Needs, list[tuple[int, int, float]]] = {}
        self._plain_hours = cache(lambda cost: solver.Hours(cost=cost))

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
        if work.code in self._parts or (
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

    @cached_property
    def _price_of_later_hours(self) -> float:
        """The pressure is the share of regular hours that dated work needs, spread over its days."""
        hours = sum(team.regular_seconds for teams in self.teams for team in teams) / (len(self.days) - 1)
        needed = sum(
            item.seconds / self._days_left(item) for item in self.items.values() if not item.is_undated
        )
        pressure = min(needed / max(hours, 1), 2)
        return max(pressure - CALM_PRESSURE, 0) + STEEPNESS * max(pressure - OVERTIME_PRESSURE, 0)

    def _days_left(self, item: Item) -> float:
        """Working days, reckoned beyond the last day as five in seven."""
        if item.is_late:
            return 1
        if item.is_forced or not item.work.due_date:
            return 1 + item.last
        return len(self.days) + (item.work.due_date - self.days[-1].date).days * 5 / 7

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
        """A pin becomes a skill, since it means that team on any day."""
        skills = team.skills | {_ANOTHER + team.code}
        return replace(
            team, code=self.team_code(number, team.code), shift=f"{number} {team.shift}", skills=skills
        )

    def intervention(self, item: Item, today: solver.Intervention | None) -> solver.Intervention:
        """`today` is the work as the day's own problem has it, which may have been cut or moved by hand."""
        work = item.work
        base = today or replace(
            intervention_for(self.day, work, self.legs, {}), code=item.code, seconds=item.seconds, due=False
        )
        hours, wages = {}, self.wages_for(base.seconds)
        has_hours = work.intervention.window_start or work.intervention.window_end or work.needs.opening_hours
        first = max(item.first, 1) if today is None or today.set_aside else item.first
        for number, (each, shifts) in enumerate(zip(self.days, self._shifts, strict=True)):
            cost = None
            if first <= number <= item.last:
                cost = self._cost_of_waiting(item, number - item.first, wages) + self._risk(item, number)
            for name, shift in shifts.items():
                if cost is None or not has_hours:
                    hours[f"{number} {name}"] = _CLOSED if cost is None else self._plain_hours(cost)
                else:
                    hours[f"{number} {name}"] = replace(hours_of(each, work, shift), cost=cost)
        pin = base.team if today and item.last == 0 else work.needs.team
        common = replace(
            base,
            team=None,
            skills=base.skills | ({_ANOTHER + pin} if pin else set()),
            hours_by_shift=hours,
            set_aside=None,
        )
        if base.due and item.last == 0 and not (item.is_undated and base.due_to == "age"):
            return replace(common, times_left_pressing=TODAYS_WEIGHT * (1 + base.times_left_pressing) - 1)
        if work.is_urgent:
            return common
        if item.is_late:
            return replace(common, due=True, due_to="date", times_left_pressing=0)
        if item.is_forced:
            return replace(
                common, due=True, due_to="appointment" if work.intervention.appointment_date else "date"
            )
        has_own_cost = work.intervention.postpone_cost is not None and not base.due
        if (item.is_undated and not has_own_cost) or work.code in self._parts:
            return common
        if (
            item.is_undated
            and work.history.times_postponed + len(self.days) > self.day.settings.max_postponements
        ):
            beyond = 2 * self._lone_trip(work) + wages  # by its age it has to go within these days
        else:
            share = SHARE_OF_A_TRIP + SHARE_OF_A_TRIP_EACH_HOUR * base.seconds / 3600
            beyond = (
                share * self._lone_trip(work)
                + (1 - SHARE_WITHIN_THE_DAYS) * self._price_of_later_hours * wages
            )
        own = self._cost_of_waiting(item, len(self.days) - item.first, wages)
        return replace(common, due=False, postpone_cost=beyond + own, times_postponed=0)

    def wages_for(self, seconds: int) -> float:
        return self._hourly_cost * max(seconds, 60) / 3600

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

    @cached_property
    def price_of_a_late_day(self) -> float:
        return _HOURS_FOR_A_LATE_DAY * self._hourly_cost

    def _risk(self, item: Item, number: int) -> float:
        """Where stops get missed, a day to spare is worth something."""
        if not item.is_forced or item.is_late or item.first == item.last:
            return 0
        return self.price_of_a_late_day * self.day.snapshot.missed_share ** (1 + item.last - number)

    def _cost_of_waiting(self, item: Item, days: int, wages: float) -> float:
        own, settings = item.work.intervention.postpone_cost, self.day.settings
        if item.is_late:
            return days * self.price_of_a_late_day
        each_day = TIE_BREAK + SHARE_WITHIN_THE_DAYS * self._price_of_later_hours / len(self.days)
        if own is None:
            return days * wages * (UNDATED_SHARE_OF_WAGES_EACH_DAY if item.is_undated else each_day)
        ages = (
            min(item.work.history.times_postponed + each, settings.max_postponements) for each in range(days)
        )
        return sum(own * settings.postpone_growth**age for age in ages) + days * wages * each_day

    def _free_from(self, work: Work) -> date | None:
        obstacle = work.obstacle
        if obstacle is None or obstacle.sentence == "begun_by":
            return self.day.date
        return date.fromisoformat(str(obstacle.facts["day"])) if obstacle.sentence == "after_wait" else None

    def _parts_of(self, work: Work, possible: list[int], seconds: int) -> Iterator[Item]:
        """Long work goes on from its first day, so all there is to do is to keep room for it."""
        part = self._parts.get(work.code)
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
    def _all_teams(self) -> list[solver.Team]:
        today = [team_for(self.day, crew, self.legs) for crew in self.day.crews]
        return list({team.code: team for teams in (today, *self.teams) for team in teams}.values())

    @cached_property
    def _hourly_cost(self) -> float:
        return sum(team.hourly_cost for team in self._all_teams) / len(self._all_teams) or 1.0

    @cached_property
    def _longest_day(self) -> int:
        return max(team.regular_seconds + team.max_overtime_seconds for team in self._all_teams)

    def _lone_trip(self, work: Work) -> float:
        """Its travel alone, from the nearest of the able teams' bases."""
        if work.needs not in self._ways:
            rates: dict[tuple[int, int], float] = {}
            for team in filter(work.needs.are_met_by, self._all_teams):
                way = team.start_site, team.end_site
                rates[way] = min(rates.get(way, math.inf), team.cost_per_km / 1000)
            self._ways[work.needs] = [(*way, rate) for way, rate in rates.items()]
        site, leg = self.legs.rows[work.site.code], self.legs.legs.leg
        return float(
            min(
                (
                    (leg(start, site)[0] + leg(site, end)[0]) * rate
                    for start, end, rate in self._ways[work.needs]
                ),
                default=0,
            )
        )
