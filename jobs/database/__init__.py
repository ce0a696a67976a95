"""The database that the settings name."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import Connection, Engine

from jobs.database.backups.nightly import kept_backups
from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.settings import Settings
from models.database.connect import open_database
from models.database.embedded import programs_in_use
from models.database.errors import DatabaseUnavailableError, ProgramsGoneError, WrongProgramsError
from models.database.locks import Lock, holder_of

_LONG_BESIDE_THE_SEARCH = timedelta(minutes=20)


@contextmanager
def database(settings: Settings) -> Iterator[Engine]:
    url = settings.database_url.get_secret_value() if settings.database_url else None
    try:
        with open_database(url, settings.home, settings.timezone, settings.postgres_bin) as engine:
            yield engine
    except WrongProgramsError as error:
        raise InputError(str(error)) from error
    except ProgramsGoneError as error:
        raise DatabaseUnavailableError(f"{error} {_way_back(settings, error.folder)}") from error


def _way_back(settings: Settings, folder: Path) -> str:
    backups = kept_backups(settings)
    aside = folder.with_name(f"{folder.name}-{now():%Y%m%d-%H%M%S}")
    move = shlex.join(["mv", str(folder), str(aside)])
    restore = shlex.join(["crewroute", "restore", str(backups[-1]) if backups else "FILE"])
    return (
        f"Or go back to {'the' if backups else 'your'} latest backup with the programs that are here, and "
        f"lose what has changed since: stop `crewroute run`, run `{move}`, and then `{restore}`."
    )


def embedded_programs(settings: Settings) -> Path | None:
    """The folder of the programs that run the embedded database, while it is open."""
    return None if settings.database_url else programs_in_use(settings.home)


def server_in_use(connection: Connection, settings: Settings) -> str:
    version = ".".join(map(str, connection.dialect.server_version_info or ()))
    programs = embedded_programs(settings)
    return f"PostgreSQL {version}, {f'embedded, run from {programs}' if programs else 'at database_url'}"


def stuck_lock(connection: Connection, settings: Settings, since: datetime) -> str | None:
    """What to do about it, if the planning lock is held and a night begun at `since` should be over."""
    if now() - since < _LONG_BESIDE_THE_SEARCH + timedelta(seconds=settings.seconds or 0):
        return None
    holder = holder_of(connection, Lock.PLANNING)
    if holder is None:
        return None
    return (
        f"Planning has been held up since {since.astimezone(settings.zone):%Y-%m-%d %H:%M}: the database's "
        f"session {holder} has the planning lock. Stop the Crewroute that hangs, or end that session with "
        f'`crewroute sql "SELECT pg_terminate_backend({holder})"`.'
    )
