"""`crewroute sheets`: a stored plan's pages, once more. Nothing is printed or announced."""

from datetime import date
from pathlib import Path

from sqlalchemy import Engine

from jobs.database import planning_lock
from jobs.runtime.errors import InputError
from jobs.settings import Settings
from jobs.sheets.publish import publish
from models.database.locks import reading
from models.queries.plans import current_plan, latest_planned_day


def write_again(engine: Engine, settings: Settings, day: date | None, out: Path | None) -> Path:
    # Under the lock, or these pages could land on top of a newer revision's.
    with planning_lock(engine):
        with reading(engine) as session:
            latest = latest_planned_day(session)
            if latest is None:
                raise InputError("There is no plan yet. Make one with `crewroute plan`.")
            stored = current_plan(session, day or latest)
        if stored is None:
            raise InputError(
                f"{day} has no plan; the latest is for {latest}. Make one with `crewroute plan --date {day}`."
            )
        return publish(engine, stored, settings, out)
