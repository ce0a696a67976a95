"""Notices changes that make sheets wrong before their teams leave with them."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Engine

from jobs.night.run_times import A_DAY
from jobs.planning.changes.outdated_sheets import sheet_changes
from jobs.planning.day.calendar import Calendar
from jobs.revising.read import day_from_database
from jobs.runtime.clock import now, today
from jobs.settings import Settings
from models.database.locks import reading
from models.queries.plans import days_with_teams_yet_to_leave
from models.queries.snapshots import read_company
from models.tables import Plan


def outdated_sheets(engine: Engine, settings: Settings) -> Iterator[tuple[Plan, list[str]]]:
    for date_ in _watched_days(engine, settings):
        day = day_from_database(engine, date_, settings)
        standing = day.snapshot.standing
        if standing and (changes := list(sheet_changes(standing, day))):
            yield standing.plan, changes


def _watched_days(engine: Engine, settings: Settings) -> list[date]:
    """A plan past the next working day is not watched: new urgent work does not belong on it."""
    first = today(settings.zone)
    with reading(engine) as session:
        last = Calendar(read_company(session), settings).next_working_day(first) or first + A_DAY
        return days_with_teams_yet_to_leave(session, first - A_DAY, last, now())
