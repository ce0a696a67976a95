"""Reads and writes what became of assigned work. A trigger carries each change of `status` to the stops."""

from collections.abc import Collection
from datetime import date, datetime
from typing import Any

from sqlalchemy import Connection, select, text, update
from sqlmodel import col

from models.tables import Assignment, Intervention
from models.values.snapshot import StoredStop

_STOPS = """
    SELECT a.plan_id, p.plan_date, a.is_current, a.intervention, a.team, a.part, a.work_minutes::float,
           a.minutes_left::float, r.leaves_at, a.starts_at, a.ends_at,
           day_has_passed(p.plan_date, p.timezone, r.returns_at, :now), a.outcome, a.presumed_for,
           i.status, i.earliest_date, i.appointment_date, coalesce(i.splittable, o.splittable),
           a.part = 1 AND EXISTS (
               SELECT FROM interventions earlier
               WHERE earlier.code = i.after AND i.after = a.follows AND earlier.status <> 'done'
               AND NOT EXISTS (
                   SELECT FROM assignments s JOIN plans its ON its.id = s.plan_id
                   WHERE s.intervention = earlier.code AND s.is_current AND s.outcome IS NULL
                     AND s.minutes_left = 0 AND its.plan_date < p.plan_date
               )
           ),
           r.break_starts_at, r.break_ends_at, r.away, a.closures
    FROM assignments a
    JOIN plans p ON p.id = a.plan_id
    JOIN routes r ON (r.plan_id, r.team) = (a.plan_id, a.team)
    JOIN interventions i ON i.code = a.intervention
    JOIN operations o ON o.code = i.operation
    WHERE {}
    ORDER BY p.plan_date, p.revision, a.team, a.position
"""
# What would be left of an intervention if this stop, and its unreported earlier parts, were done.
_LEFT_AFTER = text("""
    SELECT (coalesce(b.minutes_left, i.minutes, o.minutes, 0) - :minutes - (
        SELECT coalesce(sum(work_minutes), 0) FROM current_assignments
        WHERE intervention = :code AND outcome IS NULL AND plan_date < :day
    ))::float
    FROM interventions i JOIN operations o ON o.code = i.operation
    LEFT JOIN begun_interventions b ON b.intervention = i.code
    WHERE i.code = :code
""")
_ROUNDING_MINUTES = 0.01


def stops_of_day(connection: Connection, day: date, now: datetime) -> list[StoredStop]:
    return _stops(connection, "a.is_current AND p.plan_date = :day", day=day, now=now)


def stops_of_work(connection: Connection, codes: Collection[str], now: datetime) -> list[StoredStop]:
    """Returns the work's current stops, and the missed ones that a new revision of their day dropped."""
    condition = "a.intervention = ANY(:codes) AND (a.is_current OR a.outcome = 'missed')"
    return _stops(connection, condition, codes=list(codes), now=now)


def unreported_stops(connection: Connection, now: datetime) -> list[StoredStop]:
    return _stops(connection, "a.is_current AND a.outcome IS NULL", now=now)


def presumed_stops(connection: Connection, day: date, now: datetime) -> list[StoredStop]:
    """Returns the stops that got their outcome as that day was planned."""
    return _stops(
        connection, "a.is_current AND a.presumed_for = :day AND p.plan_date < :day", day=day, now=now
    )


def mark_stop_done(
    connection: Connection, stop: StoredStop, now: datetime, presumed_for: date | None = None
) -> None:
    """Marks the stop done. That closes the intervention, unless the stop is a part and more is left."""
    values: dict[str, Any] = {"outcome": "done", "reported_at": now, "presumed_for": presumed_for}
    if stop.outcome != "done" and (stop.part > 1 or stop.minutes_left):
        facts = {"code": stop.intervention, "day": stop.plan_date, "minutes": stop.work_minutes}
        left = connection.execute(_LEFT_AFTER, facts).scalar_one()
        values["minutes_left"] = round(left, 6) if left > _ROUNDING_MINUTES else 0
    set_stop(connection, stop, **values)
    if stop.outcome == "done" or values.get("minutes_left"):
        return
    if stop.outcome == "missed":  # it was freed on a guess, and a later sheet may have it
        later = update(Assignment).where(
            col(Assignment.intervention) == stop.intervention,
            col(Assignment.is_current),
            col(Assignment.outcome).is_(None),
            col(Assignment.starts_at) > stop.starts_at,
        )
        connection.execute(later.values(outcome="cancelled", reported_at=now))
    set_status(connection, [stop.intervention], "done", stop.plan_date)


def mark_stop_missed(
    connection: Connection,
    stop: StoredStop,
    now: datetime,
    presumed_for: date | None = None,
    minutes_done: float | None = None,
) -> None:
    """Marks the stop missed. If it had closed its intervention, that opens again."""
    # Minutes that a person gave are kept. Those that were presumed go with the presumption.
    begun = {} if minutes_done is None and not stop.presumed_for else {"minutes_done": minutes_done}
    set_stop(connection, stop, outcome="missed", reported_at=now, presumed_for=presumed_for, **begun)
    if stop.outcome == stop.status == "done":
        set_status(connection, [stop.intervention], "open")


def set_stop(connection: Connection, stop: StoredStop, **values: object) -> None:
    same = (col(Assignment.plan_id) == stop.plan_id, col(Assignment.intervention) == stop.intervention)
    connection.execute(update(Assignment).where(*same).values(values))


def set_status(
    connection: Connection, codes: Collection[str], status: str, done_on: date | None = None
) -> None:
    """Sets the status. The trigger runs at once, so that the caller has the last word on the stops."""
    connection.execute(text("SET CONSTRAINTS carry_status_to_plans IMMEDIATE"))
    changed = update(Intervention).where(col(Intervention.code).in_(codes))
    connection.execute(changed.values(status=status, done_on=done_on))


def statuses(connection: Connection, codes: Collection[str]) -> dict[str, str]:
    query = select(col(Intervention.code), col(Intervention.status)).where(col(Intervention.code).in_(codes))
    return {code: status for code, status in connection.execute(query)}  # noqa: C416


def codes_of(connection: Connection, *, is_open: bool) -> list[str]:
    query = select(col(Intervention.code)).where((col(Intervention.status) == "open") == is_open)
    return list(connection.scalars(query))


def _stops(connection: Connection, condition: str, **values: object) -> list[StoredStop]:
    return [StoredStop(*row) for row in connection.execute(text(_STOPS.format(condition)), values)]
