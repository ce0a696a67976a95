"""Reads what waits, and what the latest plan expects of the coming days."""

from typing import Any

from jobs.office import Office
from models.database.locks import reading
from models.queries.plans import plan_made_last, postponed_interventions
from models.values.day_plan import DayPlan


def postponed_work(office: Office) -> list[Any]:
    with office.engine.connect() as connection:
        return postponed_interventions(connection)


def latest_plan(office: Office) -> DayPlan | None:
    with reading(office.engine) as session:
        return plan_made_last(session)
