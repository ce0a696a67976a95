"""Opens the office for one command, and refuses the settings that would fail later."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from jobs.database.settings_file import warn_of_missing_settings
from jobs.office import Office, open_office
from jobs.runtime import log
from jobs.runtime.errors import InputError
from jobs.runtime.failures import bug_in, explained
from jobs.runtime.remarks import Answer, warning
from jobs.settings import Settings
from models.database.locks import Lock, is_locked

# The imports inside these functions are slow, and the commands that only read do without them.


@contextmanager
def opened(settings: Settings, catches_up: bool = False) -> Iterator[Office]:
    with open_office(settings) as office:
        warn_of_missing_settings(office.engine, settings)
        with catching_up(office) if catches_up else nullcontext():
            yield office


@contextmanager
def catching_up(office: Office) -> Iterator[None]:
    """Delivers what was left undelivered, after a block that ends well or is refused."""
    try:
        yield
    except InputError:
        _catch_up(office)
        raise
    _catch_up(office)


def _catch_up(office: Office) -> None:
    """Delivers the revisions that a killed process stored. It neither waits for a night nor fails."""
    from jobs.revising.delivery import deliver_day, unannounced_plans

    try:
        for plan in unannounced_plans(office):
            with office.engine.connect() as connection:
                is_left = not is_locked(connection, Lock.PLANNING)
            if is_left:
                deliver_day(office, plan.plan_date, "redelivery")
    except Exception as error:
        log.error("delivery_failed", explained(error), bug_in(error))


def check_settings(settings: Settings, for_delivery: bool) -> Answer[None]:
    """Checks the settings that only the libraries behind them can judge."""
    from jobs.planning.day.calendar import note_on_regions, public_holidays

    public_holidays(settings.holidays)
    if for_delivery:
        from jobs.alerts.targets import check_targets
        from jobs.sheets.publish import check_pages

        check_targets(settings)
        check_pages(settings)
    note = note_on_regions(settings.holidays)
    return Answer(None, [warning("holidays_without_region", "{note}", note=note)] if note else [])
