"""Reads the input as it stands at one instant."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, cast

from sqlalchemy import Engine, func, text
from sqlmodel import Session, col, select

from models.attention import is_pressing
from models.columns import table_of
from models.queries.plans import current_plan, is_withdrawn
from models.queries.reports import unreported_work
from models.snapshot import Company, History, Hold, Snapshot
from models.tables import (
    Absence,
    Fuel,
    Intervention,
    Operation,
    Plan,
    Postponement,
    Recurrence,
    Site,
    Team,
    Travel,
    Vehicle,
    Worker,
)

_HOLDS = text("SELECT intervention, plan_date, team FROM current_assignments WHERE outcome IS NULL")


@contextmanager
def reading(engine: Engine) -> Iterator[Session]:
    """A session whose queries all see the same instant."""
    with Session(engine.execution_options(isolation_level="REPEATABLE READ")) as session:
        yield session


def read_company(session: Session) -> Company:
    return Company(
        teams=list(session.exec(select(Team))),
        workers=list(session.exec(select(Worker))),
        vehicles=list(session.exec(select(Vehicle))),
        absences=list(session.exec(select(Absence))),
    )


def read_snapshot(engine: Engine, day: date, now: datetime) -> Snapshot:
    with reading(engine) as session:
        connection = session.connection()
        # Plain rows have the same attributes, and a full matrix of them loads ten times as fast.
        travel: Any = connection.execute(table_of(Travel).select()).all()
        return Snapshot(
            **vars(read_company(session)),
            sites=list(session.exec(select(Site))),
            operations=list(session.exec(select(Operation))),
            fuels=list(session.exec(select(Fuel))),
            recurrences=list(session.exec(select(Recurrence))),
            interventions=list(session.exec(select(Intervention).where(Intervention.status == "open"))),
            travel=cast(list[Travel], travel),
            holds={row.intervention: Hold(*row) for row in connection.execute(_HOLDS)},
            history=_history(session, day),
            unreported=unreported_work(connection, day, now),
            standing=current_plan(session, day),
            is_withdrawn=is_withdrawn(session, day),
        )


def _history(session: Session, day: date) -> dict[str, History]:
    query = (
        select(Postponement.intervention, func.count(), func.count().filter(is_pressing(Postponement)))
        .join(Plan)
        .join(Intervention)
        .where(Plan.is_current, Plan.plan_date < day, Intervention.status == "open")
        .group_by(col(Postponement.intervention))
    )
    return {code: History(times, times_pressing) for code, times, times_pressing in session.exec(query)}
