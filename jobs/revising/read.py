"""Reads a day from the database, as it stands now."""

from datetime import date

from jobs.office import Office
from jobs.planning.day.calendar import Calendar
from jobs.planning.day.day import Day
from jobs.runtime.clock import now
from models.database.locks import reading
from models.queries.snapshots import read_company, read_snapshot


def read_day(office: Office, day: date) -> Day:
    instant = now()
    snapshot = read_snapshot(office.engine, day, instant, instant.astimezone(office.settings.zone).date())
    return Day(day, snapshot, office.settings, instant)


def read_calendar(office: Office) -> Calendar:
    with reading(office.engine) as session:
        return Calendar(read_company(session), office.settings)
