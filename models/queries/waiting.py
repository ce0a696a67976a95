"""What waits, as the managers' views tell it."""

from datetime import date
from typing import Any

from sqlalchemy import Connection, text


def postponed_interventions(connection: Connection) -> list[dict[str, Any]]:
    """The most pressing first."""
    query = text("""
        SELECT * FROM postponed_interventions
        ORDER BY priority = 'urgent' DESC, is_due DESC, times_postponed DESC, intervention
    """)
    return [dict(row) for row in connection.execute(query).mappings()]


def unreported_days(connection: Connection) -> dict[date, int]:
    query = text("SELECT plan_date, count(*) FROM unreported_interventions GROUP BY 1 ORDER BY 1")
    return {day: count for day, count in connection.execute(query)}  # noqa: C416
