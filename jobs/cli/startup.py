"""What a command does first: read the settings, set up the log, and refuse what would fail later."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from jobs.runtime import log

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from jobs.settings import Settings


def start(is_unattended: bool = False) -> "Settings":
    from jobs.settings.file import load_settings

    settings = load_settings()
    form: log.Form = settings.log_format if is_unattended or settings.log_format == "json" else "plain"
    secrets = (settings.database_url, settings.osrm_url, settings.heartbeat_url, *settings.alert_urls)
    log.configure(form, settings.zone, [url.get_secret_value() for url in secrets if url])
    return settings


@contextmanager
def database_of(settings: "Settings") -> Iterator["Engine"]:
    from jobs.database import database
    from jobs.database.settings_file import warn_of_missing_settings

    with database(settings) as engine:
        warn_of_missing_settings(engine, settings)
        yield engine


def check_night_settings(settings: "Settings") -> None:
    """The settings that only the libraries behind them can judge."""
    from jobs.alerts.targets import check_targets
    from jobs.sheets.publish import check_pages

    check_holidays(settings)
    check_targets(settings)
    check_pages(settings)


def check_holidays(settings: "Settings") -> None:
    from jobs.planning.day.calendar import note_on_regions, public_holidays

    public_holidays(settings.holidays)
    if note := note_on_regions(settings.holidays):
        log.warning("holidays_without_region", note)
