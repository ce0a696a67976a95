"""What a command does first: read the settings, set up the log, and refuse what would fail later."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from jobs.runtime import log
from jobs.runtime.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy import Engine

    import solver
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

    with database(settings) as engine:
        yield engine


def check_night_settings(settings: "Settings") -> None:
    """The settings that only the libraries behind them can judge."""
    from jobs.alerts.targets import check_targets
    from jobs.planning.calendar import public_holidays
    from jobs.sheets.publish import check_pages

    public_holidays(settings.holidays)
    check_targets(settings)
    check_pages(settings)


def search_options(settings: "Settings", flags: dict[str, Any]) -> "solver.Options":
    """Flags win over settings."""
    import solver

    paper = {name: flags[name] for name in vars(solver.PaperOptions()) if flags.get(name) is not None}
    if paper and flags["method"] != "paper":
        raise InputError(
            f"--{next(iter(paper)).replace('_', '-')} is for --method paper. Add that, or drop it."
        )
    has_budget = flags["seconds"] is not None or flags["moves"] is not None
    try:
        return solver.Options(
            method=str(flags["method"]),
            seconds=flags["seconds"] if has_budget else settings.seconds,
            moves=flags["moves"],
            seed=flags["seed"],
            threads=flags["threads"] or settings.threads,
            paper=solver.PaperOptions(**paper),
        )
    except ValueError as error:
        raise InputError(f"Check the flags: {error}.") from None
