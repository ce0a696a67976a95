"""How one day stands, told without reading its work."""

from dataclasses import dataclass
from datetime import date, datetime

from jobs.night.run_times import run_moment
from jobs.office import Office
from jobs.planning.day.calendar import Calendar
from models.database.locks import reading
from models.queries.plans import current_revision, is_withdrawn
from models.queries.runs import scheduled_statuses
from models.queries.snapshots import read_company
from models.tables import Plan


@dataclass(frozen=True)
class DayState:
    day: date
    plan: Plan | None
    first_shift: datetime | None  # None if no team works
    is_withdrawn: bool
    attempts: list[str]  # the statuses of its night's runs

    @property
    def lacks_a_plan(self) -> bool:
        return self.plan is None and self.first_shift is not None and not self.is_withdrawn

    def has_begun(self, instant: datetime) -> bool:
        return self.first_shift is not None and self.first_shift <= instant

    def is_night_due(self, instant: datetime) -> bool:
        """A night runs once, unless teams have since turned up for a day that had none."""
        has_run = "succeeded" in self.attempts or "skipped" in self.attempts
        return not has_run or (self.lacks_a_plan and not self.has_begun(instant))


def day_state(office: Office, day: date) -> DayState:
    with reading(office.engine) as session:
        return DayState(
            day=day,
            plan=current_revision(session, day),
            first_shift=Calendar(read_company(session), office.settings).first_shift(day),
            is_withdrawn=is_withdrawn(session, day),
            attempts=scheduled_statuses(session, day, run_moment(day, office.settings)),
        )
