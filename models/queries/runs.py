"""Keeps the record of attempts."""

from datetime import date, datetime

from sqlalchemy import Engine, insert, update
from sqlmodel import Session, col, select

from models.tables import Run


def update_run(engine: Engine, run_id: int, **values: object) -> None:
    with engine.begin() as connection:
        connection.execute(update(Run).where(col(Run.id) == run_id).values(values))


def record_run(engine: Engine, run: Run) -> int:
    with engine.begin() as connection:
        statement = insert(Run).values(run.model_dump(exclude={"id"})).returning(col(Run.id))
        return connection.scalar(statement) or 0


def fail_dead_runs(engine: Engine, now: datetime) -> list[date]:
    """Marks all running attempts as failed. The caller holds the planning lock, so they have died."""
    detail = "It never finished: the program was killed, or lost the database."
    with engine.begin() as connection:
        dead = update(Run).where(col(Run.status) == "running")
        statement = dead.values(status="failed", detail=detail, finished_at=now)
        return list(connection.scalars(statement.returning(col(Run.plan_date))))


def has_unfinished_runs(session: Session) -> bool:
    return session.exec(select(Run.id).where(Run.status == "running")).first() is not None


def scheduled_statuses(session: Session, day: date, since: datetime) -> list[str]:
    """Returns the statuses of the scheduler's attempts at a day, in order."""
    query = select(Run.status).where(Run.plan_date == day, Run.started_by == "scheduler")
    return list(session.exec(query.where(Run.started_at >= since).order_by(col(Run.id))))


def has_scheduled_runs(session: Session, since: datetime) -> bool:
    query = select(Run.id).where(Run.started_by == "scheduler", Run.started_at >= since)
    return session.exec(query.limit(1)).first() is not None


def last_run(session: Session) -> Run | None:
    return session.exec(select(Run).order_by(col(Run.started_at).desc(), col(Run.id).desc()).limit(1)).first()
