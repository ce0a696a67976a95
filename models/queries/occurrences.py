"""Moves recurrences on, and back."""

from collections import defaultdict
from datetime import date

from sqlalchemy import Connection, delete, or_, text, update
from sqlalchemy.dialects.postgresql import insert
from sqlmodel import Session, col, select

from models.tables import Intervention, Occurrence, Recurrence
from models.values.recurrence_update import RecurrenceUpdate

# A date stays news until some plan has told it.
_SKIPPED = text("""
    SELECT recurrence, due_date FROM occurrences
    WHERE skipped AND planned_for <= :day AND planned_for > coalesce(
        (SELECT max(plan_date) FROM plans WHERE is_current AND plan_date < :day), '-infinity'
    )
    ORDER BY recurrence, due_date
""")
_RAISED_FOR_ONE_DAY = text("""
    SELECT i.* FROM occurrences o
    JOIN recurrences r ON r.code = o.recurrence AND r.next_due = r.next_due_seen
    JOIN interventions i ON (i.recurrence, i.due_date) = (o.recurrence, o.due_date) AND i.status = 'open'
    WHERE o.planned_for = :day AND NOT o.skipped AND NOT EXISTS (
        SELECT FROM assignments a JOIN plans p ON p.id = a.plan_id
        WHERE a.intervention = i.code
          AND (p.plan_date <> :day OR a.outcome = 'done' OR a.minutes_done IS NOT NULL)
        UNION ALL SELECT FROM postponements w JOIN plans p ON p.id = w.plan_id
        WHERE w.intervention = i.code AND p.plan_date <> :day
        UNION ALL SELECT FROM interventions later WHERE later.after = i.code
    )
""")
_TAKE_BACK = text("""
    WITH stops AS (DELETE FROM assignments WHERE intervention = :code),
    waits AS (DELETE FROM postponements WHERE intervention = :code),
    work AS (DELETE FROM interventions WHERE code = :code),
    dates AS (
        DELETE FROM occurrences
        WHERE recurrence = :recurrence AND planned_for = :day AND (skipped OR due_date = :due)
        RETURNING due_date
    )
    UPDATE recurrences SET (next_due, next_due_seen) = (
        SELECT least(next_due, min(due_date)), least(next_due, min(due_date))
        FROM dates WHERE due_date >= first_due
    )
    WHERE code = :recurrence
""")


def dates_dealt_with(session: Session) -> dict[str, set[date]]:
    """Returns the dates that have been raised or skipped, and that a recurrence could meet again."""
    may_return = or_(col(Occurrence.due_date) >= Recurrence.next_due, col(Recurrence.counted_from) == "done")
    dates = defaultdict(set)
    for recurrence, due in session.exec(
        select(col(Occurrence.recurrence), col(Occurrence.due_date)).join(Recurrence).where(may_return)
    ):
        dates[recurrence].add(due)
    return dates


def skipped_dates(connection: Connection, day: date) -> list[tuple[str, date]]:
    return [(recurrence, due) for recurrence, due in connection.execute(_SKIPPED, {"day": day})]


def store_recurrence_update(connection: Connection, step: RecurrenceUpdate, day: date | None) -> None:
    dates = [{"due_date": due, "skipped": True, "planned_for": day} for due in step.skipped]
    if step.moved_from:
        row = col(Occurrence.recurrence) == step.recurrence, col(Occurrence.due_date) == step.moved_from
        connection.execute(delete(Occurrence).where(*row))
    if step.moved_to:
        dates.append({"due_date": step.moved_to, "skipped": False, "planned_for": None})
    if raised := step.raised:
        dates.append({"due_date": raised.due_date, "skipped": False, "planned_for": day})
        values = raised.model_dump(exclude={"created_at"})
        connection.execute(insert(Intervention).values(values).on_conflict_do_nothing())
    if dates:
        rows = [{"recurrence": step.recurrence, **row} for row in dates]
        connection.execute(insert(Occurrence).on_conflict_do_nothing(), rows)
    for code, edit in step.edits.items():
        connection.execute(update(Intervention).where(col(Intervention.code) == code).values(**edit))
    if step.dates:
        connection.execute(
            update(Recurrence).where(col(Recurrence.code) == step.recurrence).values(**step.dates)
        )


def raised_for_one_day(connection: Connection, day: date) -> list[Intervention]:
    """Returns the open occurrences that planning that day raised, and that nothing else relies on."""
    return [Intervention(**row) for row in connection.execute(_RAISED_FOR_ONE_DAY, {"day": day}).mappings()]


def take_back_occurrence(connection: Connection, occurrence: Intervention, day: date) -> None:
    """Deletes an occurrence as if it had never been raised, also from that day's retired revisions."""
    values = {"code": occurrence.code, "recurrence": occurrence.recurrence, "due": occurrence.due_date}
    connection.execute(_TAKE_BACK, values | {"day": day})
