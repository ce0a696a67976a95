"""A day read from the database, as it stands now."""

from datetime import date

from sqlalchemy import Engine

from jobs.planning.day.day import Day
from jobs.runtime.clock import now
from jobs.settings import Settings
from models.queries.snapshots import read_snapshot


def day_from_database(engine: Engine, day: date, settings: Settings) -> Day:
    instant = now()
    return Day(
        day, read_snapshot(engine, day, instant, instant.astimezone(settings.zone).date()), settings, instant
    )
