"""What waits, as the managers' views tell it."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from sqlalchemy import Connection, text

from models.attention import most_pressing_first


def postponed_interventions(connection: Connection) -> list[Any]:
    """The rows of that view, the most pressing first."""
    rows: Iterable[Any] = connection.execute(text("SELECT * FROM postponed_interventions"))
    return most_pressing_first(rows)


def unreported_days(connection: Connection) -> dict[date, int]:
    query = text("SELECT plan_date, count(*) FROM unreported_interventions GROUP BY 1 ORDER BY 1")
    return {day: count for day, count in connection.execute(query)}  # noqa: C416
