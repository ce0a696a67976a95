"""Tells people when a night cannot begin because the planning lock stays taken."""

from datetime import datetime, timedelta

from sqlalchemy import Engine

from jobs.alerts.outbox import Message, Outbox
from jobs.database import planning_lock, stuck_lock
from jobs.runtime.clock import now
from jobs.settings import Settings
from models.database.locks import PlanningLock

_BETWEEN_LOOKS = timedelta(seconds=30)


def watched_lock(engine: Engine, settings: Settings, outbox: Outbox) -> PlanningLock:
    """It waits for as long as it takes, and alerts once for each day of that. The outbox goes on sending."""
    last_look = now()

    def look(since: datetime) -> None:
        nonlocal last_look
        if now() - last_look < _BETWEEN_LOOKS:
            return
        last_look = now()
        with engine.connect() as connection:
            advice = stuck_lock(connection, settings, since)
        if advice:
            about = f"{since.isoformat()} day {(now() - since).days}"
            outbox.add(engine, Message("planning_held_up", about, "Planning is held up", advice))
        outbox.flush(engine)

    return planning_lock(engine, look)
