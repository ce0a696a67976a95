"""Reads the input as it stands at one instant."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any, cast

from sqlalchemy import Engine, text
from sqlmodel import Session, select

from models.columns import table_of
from models.queries.plans import current_plan, is_withdrawn
from models.queries.reports import unreported_work
from models.snapshot import Company, History, Hold, Snapshot
from models.tables import (
    Absence,
    Fuel,
    Intervention,
    Operation,
    Recurrence,
    Site,
    Team,
    Travel,
    Vehicle,
    Worker,
)

_HOLDS = text("SELECT intervention, plan_date, team FROM current_assignments WHERE outcome IS NULL")
_HISTORY = text("""
    SELECT o.intervention, count(*), count(*) FILTER (WHERE o.is_due OR o.priority = 'urgent')
    FROM postponements o
    JOIN plans p ON p.id = o.plan_id
    JOIN interventions i ON i.code = o.intervention
    WHERE p.is_current AND p.plan_date < :day AND i.status = 'open'
    GROUP BY o.intervention
""")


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
            history={code: History(*counts) for code, *counts in connection.execute(_HISTORY, {"day": day})},
            unreported=unreported_work(connection, day, now),
            standing=current_plan(session, day),
            is_withdrawn=is_withdrawn(session, day),
        )
