"""PostgreSQL advisory locks. The server frees them when their holder dies, even by kill -9."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Self

from sqlalchemy import Connection, Engine, func, select, text
from sqlalchemy.exc import DBAPIError

_NAMESPACE = 0x43524557  # "CREW"
_POLL_SECONDS = 0.2
_RESTART_SECONDS = 15


class Lock(IntEnum):
    MIGRATING = 1
    PLANNING = 2  # through a whole attempt, sheets included
    WRITING = 3  # while a plan is stored; reports wait for it, as does the trigger on status


def lock_until_commit(connection: Connection, lock: Lock) -> None:
    connection.execute(select(func.pg_advisory_xact_lock(_NAMESPACE, lock.value)))


@contextmanager
def writing(engine: Engine) -> Iterator[Connection]:
    """A transaction that changes plans. It gives up on rows that someone's open transaction holds."""
    with engine.begin() as connection:
        connection.execute(text("SET LOCAL lock_timeout = '30s'"))
        lock_until_commit(connection, Lock.WRITING)
        yield connection


def is_locked(connection: Connection, lock: Lock) -> bool:
    query = text(
        "SELECT EXISTS (SELECT FROM pg_locks JOIN pg_database d ON d.oid = database"
        " WHERE d.datname = current_database() AND locktype = 'advisory' AND granted"
        " AND classid = CAST(:namespace AS int)::oid AND objid = CAST(:lock AS int)::oid)"
    )
    return bool(connection.scalar(query, {"namespace": _NAMESPACE, "lock": lock.value}))


class PlanningLock:
    """Lets one process plan at a time. It is held by an idle connection, not by a transaction."""

    def __init__(self, engine: Engine, on_wait: Callable[[], None]) -> None:
        self._engine = engine
        self._on_wait = on_wait

    def __enter__(self) -> Self:
        self._acquire()
        return self

    def __exit__(self, *_: object) -> None:
        self._release()

    def renew(self) -> None:
        """Take the lock again if the server has restarted since it was taken."""
        try:
            self._connection.execute(select(1))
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
        self._connection = self._engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        attempt = select(func.pg_try_advisory_lock(_NAMESPACE, Lock.PLANNING.value))
        try:
            if self._connection.scalar(attempt):
                return
            self._on_wait()
            while not self._connection.scalar(attempt):
                time.sleep(_POLL_SECONDS)
        except BaseException:
            self._release()
            raise

    def _release(self) -> None:
        if not self._connection.closed:
            self._connection.invalidate()  # really closes it, where close() would pool it with the lock
            self._connection.close()
