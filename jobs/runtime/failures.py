"""Puts any failure into words for a person."""

from psycopg.errors import LockNotAvailable
from sqlalchemy.exc import DBAPIError

from jobs.runtime import log
from jobs.runtime.errors import InputError, JobError
from jobs.runtime.signals import Stopped
from models.database.errors import DatabaseUnavailableError

_FORESEEN = (InputError, JobError, DatabaseUnavailableError, DBAPIError, OSError, MemoryError, Stopped)


def explained(error: BaseException) -> str:
    match error:
        case DBAPIError(orig=LockNotAvailable()):
            message = "Someone's open transaction holds rows that Crewroute needs. Commit it or roll it back."
        case DBAPIError():
            first_line, _, _ = str(error.orig).partition("\n")
            message = f"The database failed: {first_line}"
        case MemoryError():
            message = "The machine ran out of memory."
        case _ if isinstance(error, _FORESEEN):
            message = str(error)
        case _:
            message = f"Crewroute has a bug; please report it. {type(error).__name__}: {error}"
    return log.redacted(message)


def bug_in(error: BaseException) -> BaseException | None:
    """The error itself, if its traceback is worth showing."""
    return None if isinstance(error, _FORESEEN) else error
