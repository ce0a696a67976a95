"""Keeps what an import has checked true until it is stored. Readers go on."""

import time

import psycopg
import sqlalchemy as sa

from jobs.runtime import log
from jobs.runtime.errors import JobError
from models.database.copying import lock_tables
from models.database.locks import Lock, lock_until_commit
from models.tables import INPUT_TABLES, Assignment, Occurrence
from models.tables.columns import table_of

MAX_WAIT_SECONDS = 120
_SILENT_SECONDS = 2
_PAUSE_SECONDS = 0.1
# A change of status reaches the stops.
_TABLES = [table_of(Occurrence), table_of(Assignment), *(table_of(table.model) for table in INPUT_TABLES)]


def lock_out_writers(connection: sa.Connection) -> None:
    """Until the transaction ends."""
    if _lock_within(connection, _SILENT_SECONDS):
        return
    log.info("import_waiting", "Waiting for another session to finish changing the tables.")
    if not _lock_within(connection, MAX_WAIT_SECONDS - _SILENT_SECONDS):
        raise JobError(
            f"Nothing was loaded: another session has been changing the tables for {MAX_WAIT_SECONDS} s. "
            "Commit or end it, and import again."
        )


def _lock_within(connection: sa.Connection, seconds: float) -> bool:
    """Letting go of all locks when one is not to be had avoids a deadlock, whatever order others use."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            connection.exec_driver_sql("SET LOCAL lock_timeout = '200ms'")
            # The trigger on status needs this at the commit. By then a plan could hold it, and wait for us.
            lock_until_commit(connection, Lock.WRITING)
            lock_tables(connection, _TABLES, "EXCLUSIVE")
            connection.exec_driver_sql("SET LOCAL lock_timeout TO DEFAULT")
            return True
        except sa.exc.OperationalError as error:
            if not isinstance(error.orig, psycopg.errors.LockNotAvailable | psycopg.errors.DeadlockDetected):
                raise
            connection.rollback()
            time.sleep(_PAUSE_SECONDS)
    return False
