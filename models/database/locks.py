"""Takes PostgreSQL's advisory locks. The server frees them when their holder dies, even by kill -9.

Each belongs to a transaction, since a pooler such as PgBouncer passes sessions from client to client.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Self

from sqlalchemy import Connection, Engine, func, select, text
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

_NAMESPACE = 0x43524557  # "CREW"
_POLL_SECONDS = 0.2
_RESTART_SECONDS = 15
# Read from pg_settings, because only PostgreSQL 17 and later have the second.
_NO_TIME_LIMITS = (
    "SELECT set_config(name, '0', true) FROM pg_settings"
    " WHERE name IN ('idle_in_transaction_session_timeout', 'transaction_timeout')"
)


class Lock(IntEnum):
    MIGRATING = 1
    PLANNING = 2  # through a whole attempt, sheets included
    WRITING = 3  # while a plan is stored; reports wait for it, as does the trigger on status
    LINKING = 4  # by the trigger that refuses a loop


def lock_until_commit(connection: Connection, lock: Lock) -> None:
    connection.execute(select(func.pg_advisory_xact_lock(_NAMESPACE, lock.value)))


@contextmanager
def reading(engine: Engine) -> Iterator[Session]:
    """Opens a session whose queries all see the same instant."""
    with Session(engine.execution_options(isolation_level="REPEATABLE READ")) as session:
        yield session


@contextmanager
def writing(engine: Engine) -> Iterator[Connection]:
    """Opens a transaction that changes plans. It gives up on rows that someone's open transaction holds."""
    with engine.begin() as connection:
        connection.execute(text("SET LOCAL lock_timeout = '30s'"))
        lock_until_commit(connection, Lock.WRITING)
        yield connection


def is_locked(connection: Connection, lock: Lock) -> bool:
    return holder_of(connection, lock) is not None


def holder_of(connection: Connection, lock: Lock) -> int | None:
    """Returns the number of the server's process whose session has the lock."""
    query = text(
        "SELECT pid FROM pg_locks JOIN pg_database d ON d.oid = database"
        " WHERE d.datname = current_database() AND locktype = 'advisory' AND granted"
        " AND classid = CAST(:namespace AS int)::oid AND objid = CAST(:lock AS int)::oid"
    )
    pid: int | None = connection.scalar(query, {"namespace": _NAMESPACE, "lock": lock.value})
    return pid


class PlanningLock:
    """Lets one process plan at a time.

    Its transaction reads no table and keeps no snapshot, so it holds up neither writers nor VACUUM.
    `on_wait` is called after each try that fails, with no transaction open.
    """

    def __init__(self, engine: Engine, on_wait: Callable[[], None]) -> None:
        self._engine = engine
        self._on_wait = on_wait

    def __enter__(self) -> Self:
        self._acquire()
        return self

    def __exit__(self, *_: object) -> None:
        self._release()

    def renew(self) -> None:
        """Takes the lock again if its connection has been lost, as when the server restarts."""
        try:
            self._connection.exec_driver_sql("SELECT 1")
        except DBAPIError:
            self._release()
            self._wait_for_the_server()
            self._acquire()

    def _wait_for_the_server(self) -> None:
        deadline = time.monotonic() + _RESTART_SECONDS
        while time.monotonic() < deadline:
            with suppress(DBAPIError), self._engine.connect():
                return
            time.sleep(_POLL_SECONDS)

    def _acquire(self) -> None:
        attempt = select(func.pg_try_advisory_xact_lock(_NAMESPACE, Lock.PLANNING.value))
        while True:
            self._connection = self._engine.connect()
            try:
                if self._connection.scalar(attempt):
                    # Last, and without parameters: a statement that has them keeps its snapshot.
                    self._connection.exec_driver_sql(_NO_TIME_LIMITS)
                    return
            except BaseException:
                self._release()
                raise
            self._release()
            self._on_wait()
            time.sleep(_POLL_SECONDS)

    def _release(self) -> None:
        with suppress(DBAPIError):  # a lost connection holds no lock
            self._connection.rollback()
        self._connection.close()
