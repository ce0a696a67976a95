"""Decides once when each job may and must be done, how much it matters, and what stands in its way."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import Enum, StrEnum, auto

from jobs.planning.day.day import Day
from jobs.planning.day.work import (
    AppointmentPassed,
    BadData,
    BegunBy,
    Obstacle,
    TakenOff,
    WaitsFor,
    Work,
    first_date,
)
from solver import Importance, Rank

_WEIGHT_OF_BEGUN_WORK = 1000  # Long work goes on before any other work of its rank.
_A_DAY = timedelta(1)


class DueTo(StrEnum):
    """Says why work should not wait past the day. Stored digests hold these values."""

    BY_HAND = auto()
    APPOINTMENT = auto()
    BEGUN = auto()
    DATE = auto()
    AGE = auto()


class Pace(Enum):
    """Says which days of the horizon will do."""

    AT_ONCE = auto()  # Only its first possible day will.
    LATE = auto()  # It is overdue. For a few days it gives way to work that can still be in time.
    BY_ITS_DATE = auto()  # Any day up to its date will, and its last chance lies within the horizon.
    LATER_TOO = auto()  # It has a date, and a day after the horizon would still be in time.
    SPARE_HOURS = auto()  # It has no date, and fills the regular hours that are left.


_RANKS = {
    DueTo.BY_HAND: Rank.PROMISED,
    DueTo.APPOINTMENT: Rank.PROMISED,
    DueTo.BEGUN: Rank.DATED,
    DueTo.DATE: Rank.DATED,
    DueTo.AGE: Rank.OLD,
    None: Rank.NONE,
}


@dataclass(frozen=True)
class Terms:
    work: Work
    first_day: date | None  # None while its obstacle has no known end
    last_day: date | None  # its appointment, or else its due date
    pace: Pace
    due_to: DueTo | None
    team: str | None  # the only one that may do it on this day
    obstacle: Obstacle | None
    is_free_to_wait: bool  # any day up to its date will do, so waiting costs nothing

    @property
    def is_due(self) -> bool:
        """Says whether it is routine work that should not wait."""
        return self.due_to is not None and not self.work.is_urgent

    @property
    def is_pressing(self) -> bool:
        return self.due_to is not None or self.work.is_urgent

    @property
    def waits_for_open_work(self) -> bool:
        wait = self.obstacle
        return isinstance(wait, WaitsFor) and not (wait.until or wait.is_cancelled)

    @property
    def ages(self) -> bool:
        """Says whether leaving it out counts toward `max_postponements`."""
        if isinstance(self.obstacle, WaitsFor | BegunBy):
            return False
        return self.is_pressing or not self.is_free_to_wait

    @property
    def importance(self) -> Importance:
        work, weight = self.work, 1 + self.work.history.times_left_pressing
        if work.is_urgent:
            return Importance(Rank.URGENT_AND_DUE if self.due_to else Rank.URGENT, weight)
        if work.cut and work.is_begun:
            weight += _WEIGHT_OF_BEGUN_WORK
        return Importance(_RANKS[self.due_to], weight)

    @property
    def importance_when_due(self) -> Importance:
        """Returns the importance that it has on a day that it must not miss."""
        return replace(self, due_to=self.due_to or DueTo.DATE).importance


def terms_of(day: Day, work: Work) -> Terms:
    row, obstacle = work.intervention, None if work.is_foreseen else _obstacle(day, work)
    is_free_to_wait = bool(day.days_ahead and work.due_date and row.postpone_cost is None)
    due_to = _due_to(day, work, may_age=not (is_free_to_wait or isinstance(obstacle, WaitsFor)))
    return Terms(
        work=work,
        first_day=_first_day(day, work, obstacle),
        last_day=work.due_date if work.is_begun else row.appointment_date or work.due_date,
        pace=_pace(day, work, due_to),
        due_to=due_to,
        team=work.placed_with or work.needs.team,
        obstacle=obstacle,
        is_free_to_wait=is_free_to_wait,
    )


def _obstacle(day: Day, work: Work) -> Obstacle | None:
    row, needs = work.intervention, work.needs
    if work.minutes is None:
        return BadData.NO_LENGTH
    if (work.site.opening_hours or "").strip() and not needs.opening_hours:
        return BadData.BAD_HOURS
    if work.is_begun:
        if work.minutes <= 0:
            return BadData.NOTHING_LEFT
        if needs.team and not row.team and not day.calendar.is_possible(day.date, needs):
            return BegunBy(needs.team)
    elif row.appointment_date and row.appointment_date < day.date:
        return AppointmentPassed(row.appointment_date)
    elif (first := day.first_occurrences.get(row.recurrence, row)) is not row:
        return WaitsFor(first.code)  # It was raised while that one was thought to be over.
    elif wait := day.links.wait(row, day.date):
        return wait
    return TakenOff() if work.is_taken_off else None


def _first_day(day: Day, work: Work, obstacle: Obstacle | None) -> date | None:
    match obstacle:
        case WaitsFor(until=until):
            free_from = until
        case BadData() | AppointmentPassed():
            free_from = None
        case _:
            free_from = day.date + _A_DAY if obstacle or work.is_foreseen else day.date
    return free_from and max(free_from, first_date(work.intervention))


def _due_to(day: Day, work: Work, may_age: bool) -> DueTo | None:
    if work.placed_with:
        return DueTo.BY_HAND
    if work.intervention.appointment_date == day.date:
        return DueTo.APPOINTMENT
    if work.cut and work.is_begun:
        return DueTo.BEGUN
    if work.due_date and work.due_date < (_next_end(day, work) or date.max):
        return DueTo.DATE
    is_old = work.history.times_postponed >= day.settings.max_postponements
    return DueTo.AGE if is_old and may_age and not work.is_urgent else None


def _next_end(day: Day, work: Work) -> date | None:
    """Returns the day on which the work would end, if it waited for its next chance."""
    return (work.cut and work.cut.end_if_it_waits) or day.next_chance(work.needs)


def _pace(day: Day, work: Work, due_to: DueTo | None) -> Pace:
    if work.is_urgent or work.is_begun or work.placed_with or work.intervention.appointment_date:
        return Pace.AT_ONCE
    if work.due_date is None:
        return Pace.SPARE_HOURS
    if due_to is DueTo.AGE:
        return Pace.AT_ONCE
    if work.due_date < day.date:
        return Pace.LATE
    after_the_horizon = day.calendar.next_working_day(day.horizon_end, work.needs)
    return Pace.BY_ITS_DATE if work.due_date < (after_the_horizon or date.max) else Pace.LATER_TOO
