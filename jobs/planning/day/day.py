"""Picks one day's teams and work out of a snapshot."""

import datetime as dates
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import Literal

import solver
from jobs.planning.day.calendar import Calendar, Crew, Needs, tags
from jobs.planning.day.links import Links
from jobs.planning.sentences import reason
from jobs.runtime.wall_clock import DayClock
from jobs.settings import Settings
from models.tables import Intervention, Operation, Recurrence, Site
from models.text.opening_hours import standard_form
from models.values.snapshot import History, Snapshot, WorkDone

DueTo = Literal["appointment", "date", "age"]


@dataclass(frozen=True)
class Work:
    """An open intervention, with all that it refers to."""

    intervention: Intervention
    operation: Operation
    site: Site
    needs: Needs
    history: History
    progress: WorkDone  # with the parts that should be over by the day
    priority: str  # this and its date may come from work that follows it
    due_date: date | None
    due_to: DueTo | None
    obstacle: solver.Explanation | None  # that lies in the records; the solver finds the others

    @property
    def code(self) -> str:
        return self.intervention.code

    @property
    def is_urgent(self) -> bool:
        return self.priority == "urgent"

    @property
    def is_due(self) -> bool:
        return self.due_to is not None and not self.is_urgent

    @property
    def minutes(self) -> float | None:
        """That are still to be planned."""
        minutes = _own_or_usual("minutes", self.intervention, self.operation)
        return None if minutes is None else round(minutes - self.progress.minutes_done, 6)

    @property
    def load(self) -> float:
        return _own_or_usual("load", self.intervention, self.operation) or 0

    @property
    def is_splittable(self) -> bool:
        return bool(_own_or_usual("splittable", self.intervention, self.operation))


@dataclass(frozen=True)
class Day:
    date: date
    snapshot: Snapshot
    settings: Settings
    now: datetime
    is_what_if: bool = False  # it is planned as on the night before, whatever the time is
    most_days_ahead: int | None = None  # if fewer than the setting asks for
    failure_ahead: str | None = None  # what went wrong, if that is why

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.snapshot, self.settings)

    @cached_property
    def clock(self) -> DayClock:
        return self.calendar.clock(self.date)

    @cached_property
    def today(self) -> dates.date:
        return self.date if self.is_what_if else self.now.astimezone(self.settings.zone).date()

    @cached_property
    def crews(self) -> list[Crew]:
        return self.calendar.crews(self.date)

    @cached_property
    def sites(self) -> dict[str, Site]:
        return {site.code: site for site in self.snapshot.sites}

    @cached_property
    def operations(self) -> dict[str, Operation]:
        return {operation.code: operation for operation in self.snapshot.operations}

    @cached_property
    def bases(self) -> set[str]:
        """The sites where its teams start or end."""
        return {site for crew in self.crews for site in (crew.team.start_site, crew.end_site)}

    @cached_property
    def first_shift(self) -> datetime | None:
        return self.calendar.first_shift(self.date)

    @property
    def has_begun(self) -> bool:
        """By the sheets that teams hold, if there are any."""
        standing = self.snapshot.standing
        begins_at = standing.plan.begins_at if standing else self.first_shift
        return begins_at is not None and begins_at <= self.now and not self.is_what_if

    @cached_property
    def is_past(self) -> bool:
        """Its date is over, and so are all its shifts. A plan for it only puts the record right."""
        return self.date < self.today and all(
            self.clock.moment(crew.shift.end) <= self.now for crew in self.crews
        )

    @property
    def days_ahead(self) -> int:
        return self.settings.look_ahead_days if self.most_days_ahead is None else self.most_days_ahead

    @cached_property
    def later_days(self) -> list[dates.date]:
        """The working days that are planned together with it."""
        days = [self.date]
        while len(days) <= self.days_ahead and (following := self.calendar.next_working_day(days[-1])):
            days.append(following)
        return days[1:]

    @cached_property
    def work_ahead(self) -> list[Work]:
        """What is not ready on this day, and will be on one of the later days."""
        last = max(self.later_days, default=self.date)
        rows = (row for row in self.open_work if self.date < first_date(row) <= last)
        return [self.work_of(row) for row in rows if not self.is_held_elsewhere(row.code)]

    @cached_property
    def links(self) -> Links:
        return Links(self.snapshot, self.calendar, self.today, self.needs_of)

    @cached_property
    def open_work(self) -> list[Intervention]:
        return sorted(
            (each for each in self.snapshot.interventions if each.status == "open"),
            key=lambda each: each.code,
        )

    @cached_property
    def ready_work(self) -> list[Work]:
        """The open interventions whose dates have come, whoever holds them."""
        return [self.work_of(each) for each in self.open_work if first_date(each) <= self.date]

    @cached_property
    def candidates(self) -> list[Work]:
        return [work for work in self.ready_work if not self.is_held_elsewhere(work.code)]

    @cached_property
    def given_legs(self) -> list[tuple[str, str, float, float]]:
        """The rows of `travel` between its bases and its candidates' sites, in order."""
        sites = self.bases | {work.site.code for work in self.candidates}
        travel = (leg for leg in self.snapshot.travel if leg.from_site in sites and leg.to_site in sites)
        return sorted((leg.from_site, leg.to_site, leg.km, leg.minutes) for leg in travel)

    def on(self, later: dates.date) -> "Day":
        """Another day of the same snapshot. It shares the calendar, which has worked much out."""
        other = replace(self, date=later)
        vars(other)["calendar"] = self.calendar
        return other

    def is_held_elsewhere(self, code: str) -> bool:
        """An earlier part that should be over does not hold the rest."""
        holds = (hold for hold in self.snapshot.holds.get(code, ()) if hold.plan_date != self.date)
        return any(not hold.minutes_left or hold.plan_date > min(self.today, self.date) for hold in holds)

    def needs_of(self, row: Intervention | Recurrence) -> Needs:
        """Long work stays with the team that began it, unless it is pinned to another."""
        site, operation, team = self.sites[row.site], self.operations[row.operation], row.team
        if isinstance(row, Intervention) and _own_or_usual("splittable", row, operation):
            team = team or self._progress(row.code).team
        opening_hours = site.opening_hours and standard_form(site.opening_hours)
        return Needs(tags(operation.skills), tags(site.access), team, operation.min_workers, opening_hours)

    def next_chance(self, needs: Needs) -> dates.date | None:
        """Work that no team will be able to do goes by the company's days, or it would be due for months."""
        chance = self.calendar.next_working_day(self.date, needs)
        if chance is None and not self.calendar.is_possible(self.date, needs):
            return self.calendar.next_working_day(self.date)
        return chance

    def work_of(self, row: Intervention) -> Work:
        needs, history = self.needs_of(row), self.snapshot.history.get(row.code, History())
        is_urgent, due_date = self.links.pressure(row)
        progress = self._progress(row.code)
        obstacle = self._obstacle(row, needs, progress)
        due_to: DueTo | None = None
        if row.appointment_date == self.date:
            due_to = "appointment"
        elif due_date and due_date < (self.next_chance(needs) or date.max):
            due_to = "date"
        elif (
            history.times_postponed >= self.settings.max_postponements
            and not is_urgent
            and not self.waits_for_free(row, due_date)
        ):
            due_to = None if obstacle and obstacle.reason == solver.Reason.WAITS_FOR_OTHER else "age"
        site = self.sites[row.site]
        operation = self.operations[row.operation]
        priority = "urgent" if is_urgent else "routine"
        return Work(row, operation, site, needs, history, progress, priority, due_date, due_to, obstacle)

    def waits_for_free(self, row: Intervention, due_date: dates.date | None) -> bool:
        """When looking ahead, any day up to its date will do."""
        return bool(self.days_ahead and due_date and row.postpone_cost is None)

    def _progress(self, code: str) -> WorkDone:
        progress = self.snapshot.progress.get(code, WorkDone())
        for hold in self.snapshot.holds.get(code, ()):
            if hold.minutes_left and hold.plan_date < self.date:
                progress = WorkDone(
                    progress.minutes_done + hold.work_minutes, max(progress.last_part, hold.part), hold.team
                )
        return progress

    @cached_property
    def _occurrences(self) -> dict[str | None, list[Intervention]]:
        """Each recurrence's that are ready and that no other day holds, in order."""
        found = defaultdict(list)
        for each in self.open_work:
            if each.recurrence and first_date(each) <= self.date and not self.is_held_elsewhere(each.code):
                found[each.recurrence].append(each)
        return {
            code: sorted(rows, key=lambda each: each.due_date or date.max) for code, rows in found.items()
        }

    def _obstacle(self, row: Intervention, needs: Needs, progress: WorkDone) -> solver.Explanation | None:
        minutes, site = _own_or_usual("minutes", row, self.operations[row.operation]), self.sites[row.site]
        if minutes is None:
            return reason(solver.Reason.BAD_DATA, "no_length", operation=row.operation)
        if site.opening_hours and site.opening_hours.strip() and not needs.opening_hours:
            return reason(solver.Reason.BAD_DATA, "bad_hours", site=site.code)
        if progress.last_part and progress.minutes_done >= minutes:
            return reason(solver.Reason.BAD_DATA, "nothing_left")
        if progress.last_part:
            is_away = needs.team and not row.team and not self.calendar.is_possible(self.date, needs)
            return reason(solver.Reason.NO_TEAM, "begun_by", team=needs.team) if is_away else None
        if row.appointment_date and row.appointment_date < self.date:
            return reason(solver.Reason.APPOINTMENT_PASSED, "appointment_passed", day=row.appointment_date)
        first, *_ = self._occurrences.get(row.recurrence, [row])
        if first is not row:  # it was raised while that one was thought to be over
            return reason(solver.Reason.WAITS_FOR_OTHER, "after_open", earlier=first.code)
        return self.links.wait(row, self.date)


def first_date(row: Intervention) -> date:
    return max(row.earliest_date or date.min, row.appointment_date or date.min)


def _own_or_usual(column: str, row: Intervention, operation: Operation) -> float | None:
    own: float | None = getattr(row, column)
    return getattr(operation, column) if own is None else own
