"""Moves recurrences on."""

from collections import defaultdict
from datetime import date

from sqlalchemy import Connection, update
from sqlalchemy.dialects.postgresql import insert
from sqlmodel import Session, col, select

from models.advance import Advance
from models.tables import Intervention, Occurrence, Recurrence


def dates_dealt_with(session: Session) -> dict[str, set[date]]:
    """Only those that a recurrence could meet again, because someone has moved it back."""
    query = select(Occurrence).join(Recurrence).where(Occurrence.due_date >= Recurrence.next_due)
    dates = defaultdict(set)
    for occurrence in session.exec(query):
        dates[occurrence.recurrence].add(occurrence.due_date)
    return dates


def store_advance(connection: Connection, advance: Advance) -> None:
    occurrences = [{"due_date": day, "skipped": True} for day in advance.skipped]
    if raised := advance.intervention:
        occurrences.append({"due_date": raised.due_date, "skipped": False})
        values = raised.model_dump(exclude={"created_at"})
        connection.execute(insert(Intervention).values(values).on_conflict_do_nothing())
    if occurrences:
        connection.execute(
            insert(Occurrence), [{"recurrence": advance.recurrence, **row} for row in occurrences]
        )
    moved = update(Recurrence).where(col(Recurrence.code) == advance.recurrence)
    connection.execute(moved.values(first_due=advance.first_due, next_due=advance.next_due))
