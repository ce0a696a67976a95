"""Holds what every operation needs: the database, the settings and the outbox."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from sqlalchemy import Engine

from jobs.alerts.outbox import Message, Outbox
from jobs.database import database, stuck_lock
from jobs.runtime import log
from jobs.runtime.clock import now, today
from jobs.settings import Settings
from models.database.locks import PlanningLock

_BETWEEN_LOOKS = timedelta(seconds=30)


@dataclass(frozen=True)
class Office:
    engine: Engine
    settings: Settings
    outbox: Outbox

    @property
    def today(self) -> date:
        return today(self.settings.zone)

    def announce(self, message: Message | None, quietly: bool = False) -> None:
        if message:
            self.outbox.add(self.engine, message, quietly)

    def send_alerts(self) -> None:
        self.outbox.flush(self.engine)

    def planning_lock(self) -> PlanningLock:
        """Returns a lock that waits for as long as it takes. It says so, and alerts on each day of that."""
        since: datetime | None = None
        last_look = now()

        def on_wait() -> None:
            nonlocal since, last_look
            if since is None:
                since = now()
                log.info("lock_awaited", "Waiting for another Crewroute to finish.")
            if now() - last_look < _BETWEEN_LOOKS:
                return
            last_look = now()
            with self.engine.connect() as connection:
                advice = stuck_lock(connection, self.settings, since)
            if advice:
                about = f"{since.isoformat()} day {(now() - since).days}"
                self.announce(Message("planning_held_up", about, "Planning is held up", advice))
            self.send_alerts()

        return PlanningLock(self.engine, on_wait)


@contextmanager
def open_office(settings: Settings, outbox: Outbox | None = None) -> Iterator[Office]:
    """Opens the database. A process that outlives a lost database passes its own outbox each time."""
    with database(settings) as engine:
        yield Office(engine, settings, outbox or Outbox(settings))
