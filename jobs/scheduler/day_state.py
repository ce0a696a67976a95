"""Says how a day stands: whether its night has run, and whether its sheets are still right."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from jobs.night.run_times import A_DAY, run_moment
from jobs.office import Office
from jobs.planning.changes.outdated_sheets import sheet_changes
from jobs.planning.day.calendar import Calendar
from jobs.revising.read import read_calendar, read_day
from jobs.runtime.clock import now
from models.database.locks import reading
from models.queries.plans import current_revision, days_with_teams_yet_to_leave, is_withdrawn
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
        """Says whether to run the night. It runs once, and again if a day with no team has got one."""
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


def outdated_sheets(office: Office) -> Iterator[tuple[Plan, list[str]]]:
    """Yields each wrong plan up to the next working day. New urgent work does not belong on a later one."""
    last = read_calendar(office).next_working_day(office.today) or office.today + A_DAY
    with reading(office.engine) as session:
        dates = days_with_teams_yet_to_leave(session, office.today - A_DAY, last, now())
    for day in (read_day(office, each) for each in dates):
        standing = day.snapshot.standing
        if standing and (changes := list(sheet_changes(standing, day))):
            yield standing.plan, changes
