"""Notices changes that make sheets wrong before their teams leave with them."""

from collections.abc import Iterator

from jobs.night.run_times import A_DAY
from jobs.office import Office
from jobs.planning.changes.outdated_sheets import sheet_changes
from jobs.revising.read import read_calendar, read_day
from jobs.runtime.clock import now
from models.database.locks import reading
from models.queries.plans import days_with_teams_yet_to_leave
from models.tables import Plan


def outdated_sheets(office: Office) -> Iterator[tuple[Plan, list[str]]]:
    """Yields each wrong plan up to the next working day. New urgent work does not belong on a later one."""
    last = read_calendar(office).next_working_day(office.today) or office.today + A_DAY
    with reading(office.engine) as session:
        dates = days_with_teams_yet_to_leave(session, office.today - A_DAY, last, now())
    for day in (read_day(office, each) for each in dates):
        standing = day.snapshot.standing
        if standing and (changes := list(sheet_changes(standing, day))):
            yield standing.plan, changes
