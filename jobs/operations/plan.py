"""Plans a day when a person asks, or every night."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import date

from jobs.alerts.outbox import Outbox
from jobs.database.settings_file import note_the_settings_file
from jobs.night.decide import Request as Request
from jobs.night.run import run_night as run_night
from jobs.night.run_times import A_DAY, plans_the_same_day
from jobs.office import Office, open_office
from jobs.operations.opening import catching_up
from jobs.revising.attempt import announce_failure
from jobs.revising.read import read_calendar
from jobs.runtime.clock import now, today
from jobs.runtime.remarks import Answer, warning
from jobs.scheduler.daemon import run_forever as run_forever
from jobs.scheduler.day_state import day_state
from jobs.settings import Settings
from models.database.errors import DatabaseUnavailableError


@contextmanager
def opened_for_a_night(settings: Settings, day: date | None) -> Iterator[Office]:
    """Opens the office, and sends an alert if it cannot. Cron may have started this, with nobody watching."""
    with ExitStack() as stack:
        try:
            office = stack.enter_context(open_office(settings))
        except DatabaseUnavailableError as error:
            announce_failure(
                None, Outbox(settings), day or today(settings.zone) + A_DAY, error, is_scheduled=False
            )
            raise
        note_the_settings_file(office.engine, settings)
        with catching_up(office):
            yield office


def day_to_plan(office: Office, asked: date | None) -> Answer[date]:
    """Returns the day that was asked for, or else the one that a night would plan now."""
    state, next_day = day_state(office, office.today), read_calendar(office).next_working_day(office.today)
    warnings = []
    if asked is None and state.first_shift and not state.has_begun(now()):
        if plans_the_same_day(office.settings):
            return Answer(state.day)
        if state.lacks_a_plan:
            warnings.append(warning("today_unplanned", "Today has no plan yet."))
    if asked and next_day and asked > next_day:
        words = (
            "{date} is past the next working day, {next_day}. Work that this plan takes, urgent work too, "
            "is not planned for earlier days."
        )
        warnings.append(warning("planning_ahead", words, date=asked, next_day=next_day))
    if asked and asked < state.day:
        warnings.append(warning("planning_the_past", "{date} is in the past.", date=asked))
    return Answer(asked or next_day or state.day + A_DAY, warnings)
