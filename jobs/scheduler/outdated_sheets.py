"""Notices changes that make the next sheets wrong before the teams leave with them."""

from datetime import date

from sqlalchemy import Engine

from jobs.night.read import day_from_database
from jobs.night.run_times import A_DAY
from jobs.planning.calendar import Calendar
from jobs.planning.sheet_changes import sheet_changes
from jobs.runtime.clock import now, today
from jobs.settings import Settings
from models.queries.plans import current_plans_from
from models.queries.snapshots import read_company, reading
from models.tables import Plan


def outdated_sheets(engine: Engine, settings: Settings) -> tuple[Plan, list[str]] | None:
    date_to_begin = _next_to_begin(engine, settings)
    if date_to_begin is None:
        return None
    day = day_from_database(engine, date_to_begin, settings)
    standing = day.snapshot.standing
    changes = list(sheet_changes(standing, day)) if standing else []
    return (standing.plan, changes) if standing and changes else None


def _next_to_begin(engine: Engine, settings: Settings) -> date | None:
    """A plan past the next working day is not watched: new urgent work does not belong on it."""
    first = today(settings.zone)
    with reading(engine) as session:
        last = Calendar(read_company(session), settings).next_working_day(first) or first + A_DAY
        ahead = (
            plan for plan in current_plans_from(session, first) if plan.begins_at and plan.begins_at > now()
        )
        return next((plan.plan_date for plan in ahead if plan.plan_date <= last), None)
