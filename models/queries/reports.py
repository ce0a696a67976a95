"""What became of assigned work. A trigger carries each change of `status` on to the stops."""

from collections.abc import Collection
from datetime import date, datetime

from sqlalchemy import Connection, select, text, update
from sqlmodel import col

from models.snapshot import Unreported
from models.tables import Assignment, Intervention

_IS_UNREPORTED = """
    a.is_current AND a.outcome IS NULL AND p.plan_date < :day
    AND day_has_passed(p.plan_date, p.timezone, r.returns_at, :now)
"""
_UNREPORTED = text(f"""
    SELECT a.intervention, p.plan_date, a.team, i.recurrence, a.outcome
    FROM assignments a
    JOIN plans p ON p.id = a.plan_id
    JOIN routes r ON (r.plan_id, r.team) = (a.plan_id, a.team)
    JOIN interventions i ON i.code = a.intervention
    WHERE ({_IS_UNREPORTED}) OR (a.is_current AND a.presumed_for = :day)
    ORDER BY p.plan_date, a.team, a.position
""")
_PRESUME = text(f"""
    UPDATE assignments a SET outcome = :outcome, reported_at = :now, presumed_for = :day
    FROM plans p JOIN routes r ON r.plan_id = p.id
    WHERE (r.plan_id, r.team) = (a.plan_id, a.team) AND {_IS_UNREPORTED}
    RETURNING a.intervention
""")


def unreported_work(connection: Connection, day: date, now: datetime) -> list[Unreported]:
    """What the planning of `day` should mention: still unreported, or presumed for its sake."""
    return [Unreported(*row) for row in connection.execute(_UNREPORTED, {"day": day, "now": now})]


def presume(connection: Connection, outcome: str, day: date, now: datetime) -> None:
    """Give all unreported work an outcome, as `day` is planned."""
    codes = connection.scalars(_PRESUME, {"outcome": outcome, "day": day, "now": now}).all()
    if outcome == "done":
        mark_done(connection, codes)


def mark_done(connection: Connection, codes: Collection[str]) -> None:
    connection.execute(update(Intervention).where(col(Intervention.code).in_(codes)).values(status="done"))


def mark_missed(connection: Connection, codes: Collection[str], now: datetime) -> None:
    held = update(Assignment).where(
        col(Assignment.intervention).in_(codes), col(Assignment.is_current), col(Assignment.outcome).is_(None)
    )
    connection.execute(held.values(outcome="missed", reported_at=now))


def statuses(connection: Connection, codes: Collection[str]) -> dict[str, str]:
    query = select(col(Intervention.code), col(Intervention.status)).where(col(Intervention.code).in_(codes))
    return {code: status for code, status in connection.execute(query)}  # noqa: C416


def latest_outcomes(connection: Connection, codes: Collection[str]) -> dict[str, str | None]:
    """Of the stop that holds each one, or else of its latest. Work that has had no stop is left out."""
    query = text("""
        SELECT DISTINCT ON (intervention) intervention, outcome FROM current_assignments
        WHERE intervention = ANY(:codes) ORDER BY intervention, outcome IS NULL DESC, plan_date DESC
    """)
    return {code: outcome for code, outcome in connection.execute(query, {"codes": list(codes)})}  # noqa: C416


def open_codes(connection: Connection) -> list[str]:
    return list(connection.scalars(select(col(Intervention.code)).where(col(Intervention.status) == "open")))
