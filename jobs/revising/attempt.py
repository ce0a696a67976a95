"""Around every attempt at a night: the lock, its row in `runs`, and the news of its failure."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Engine
from sqlalchemy.exc import DBAPIError

from jobs.alerts.lock_wait import watched_lock
from jobs.alerts.outbox import Message, Outbox
from jobs.night.backup import back_up
from jobs.night.request import Request
from jobs.planning.day.day import Day
from jobs.revising import messages
from jobs.revising.read import day_from_database
from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.runtime.failures import explained
from jobs.runtime.signals import Stopped
from jobs.runtime.text import harmless
from jobs.settings import Settings
from models.database.locks import PlanningLock
from models.queries.runs import fail_dead_runs, start_run, update_run


@dataclass
class Attempt:
    engine: Engine
    settings: Settings
    outbox: Outbox
    request: Request
    lock: PlanningLock
    plan_id: int | None = None
    skipped_because: str | None = None

    def read_day(self) -> Day:
        return day_from_database(self.engine, self.request.day, self.settings)

    def announce(self, message: Message | None, quietly: bool = False) -> None:
        if message:
            self.outbox.add(self.engine, message, quietly)


@contextmanager
def attempting(engine: Engine, settings: Settings, outbox: Outbox, request: Request) -> Iterator[Attempt]:
    try:
        with watched_lock(engine, settings, outbox) as lock:
            bury_dead_runs(engine, outbox)
            attempt = Attempt(engine, settings, outbox, request, lock)
            with _recorded(attempt):
                yield attempt
    except Exception as error:
        # Whoever typed a wrong command is there to read the answer.
        if request.is_scheduled or not isinstance(error, InputError):
            announce_failure(engine, outbox, request.day, error, request.is_scheduled)
        raise
    outbox.flush(engine)
    if request.is_a_night:
        back_up(engine, settings, outbox, request.day)


def announce_failure(
    engine: Engine | None, outbox: Outbox, day: date, error: Exception, is_scheduled: bool
) -> None:
    outbox.add(engine, messages.failure(day, error, is_scheduled), quietly=True)
    outbox.flush(engine)


def bury_dead_runs(engine: Engine, outbox: Outbox) -> None:
    """Only for the holder of the planning lock."""
    for day in fail_dead_runs(engine, now()):
        outbox.add(engine, messages.death(day))


@contextmanager
def _recorded(attempt: Attempt) -> Iterator[None]:
    engine, request = attempt.engine, attempt.request
    run_id = start_run(engine, request.day, request.started_by, now())

    def end(status: str, detail: str | None) -> None:
        update_run(engine, run_id, status=status, detail=detail, plan_id=attempt.plan_id, finished_at=now())

    try:
        yield
    except (Exception, Stopped) as error:
        is_refusal = isinstance(error, InputError) and attempt.skipped_because
        with suppress(DBAPIError):  # the next attempt will find this one dead
            end("skipped" if is_refusal else "failed", harmless(explained(error)))
        raise
    end("skipped" if attempt.skipped_because else "succeeded", attempt.skipped_because)
