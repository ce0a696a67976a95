"""The database that the settings name."""

from contextlib import AbstractContextManager

from sqlalchemy import Engine

from jobs.runtime import log
from jobs.settings import Settings
from models.database import open_database
from models.locks import PlanningLock


def database(settings: Settings) -> AbstractContextManager[Engine]:
    url = settings.database_url.get_secret_value() if settings.database_url else None
    return open_database(url, settings.home, settings.timezone)


def planning_lock(engine: Engine) -> PlanningLock:
    return PlanningLock(engine, lambda: log.info("lock_awaited", "Waiting for another Crewroute to finish."))
