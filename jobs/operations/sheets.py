"""Writes a stored plan's pages once more, or takes them back with the plan."""

from datetime import date
from pathlib import Path

from sqlmodel import Session

from jobs.office import Office
from jobs.revising.delivery import deliver
from jobs.revising.prepare import undo_preparation
from jobs.runtime.clock import now
from jobs.runtime.remarks import refusal
from jobs.sheets.publish import check_pages, publish, take_back
from models.database.locks import reading, writing
from models.queries.plans import current_plan, is_withdrawn, latest_planned_day, retire_plan
from models.values.day_plan import DayPlan


def write_again(office: Office, day: date | None, out: Path | None) -> Path:
    """Returns the folder of the pages. It prints nothing, and announces only a revision that never was."""
    check_pages(office.settings)
    with office.planning_lock():  # Without it, these pages could land on top of a newer revision's.
        with reading(office.engine) as session:
            if (latest := latest_planned_day(session)) is None:
                raise refusal("no_plan_yet", "There is no plan yet.")
            stored = current_plan(session, day or latest)
        if stored is None:
            raise refusal("no_plan", "{day} has no plan; the latest is for {latest}.", day=day, latest=latest)
        if stored.plan.announced_at:
            return publish(office, stored, out)
        folder = deliver(office, stored, out, logs_calls=True, prints=False).folder
    office.send_alerts()
    return folder


def withdraw_day(office: Office, day: date) -> DayPlan | None:
    """Returns the plan that was retired, or None if the day had been withdrawn before."""
    with office.planning_lock():
        with writing(office.engine) as connection, Session(connection) as session:
            stored = current_plan(session, day)
            if stored is None and not is_withdrawn(session, day):
                words = "{day} has no plan to withdraw. To keep it from being planned, add it to closed_days."
                raise refusal("nothing_to_withdraw", words, day=day)
            retire_plan(connection, day, withdrawn_at=now())
            undo_preparation(connection, day)
        take_back(office.settings, day, stored.plan.sheets_folders if stored else ())
    return stored
