"""`crewroute withdraw`: a day is called off."""

from datetime import date

from sqlalchemy import Engine
from sqlmodel import Session

from jobs.database import planning_lock
from jobs.revising.prepare import undo_preparation
from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.settings import Settings
from jobs.sheets.publish import take_back
from models.database.locks import writing
from models.queries.plans import current_plan, is_withdrawn, retire_plan
from models.values.day_plan import DayPlan


def withdraw_day(engine: Engine, settings: Settings, day: date) -> DayPlan | None:
    """Returns the plan that was retired, or None if the day had been withdrawn before."""
    with planning_lock(engine):
        with writing(engine) as connection, Session(connection) as session:
            stored = current_plan(session, day)
            if stored is None and not is_withdrawn(session, day):
                raise InputError(
                    f"{day} has no plan to withdraw. To keep it from being planned, add it to closed_days."
                )
            retire_plan(connection, day, withdrawn_at=now())
            undo_preparation(connection, day)
        take_back(settings, day, stored.plan.sheets_folders if stored else ())
    return stored
