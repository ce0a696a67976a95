"""The outbox."""

from datetime import datetime

from sqlalchemy.dialects.postgresql import insert
from sqlmodel import Session, col, select

from models.tables import Alert


def add_alert(session: Session, alert: Alert) -> bool:
    """False if its subject has been raised before."""
    statement = (
        insert(Alert).values(alert.model_dump()).on_conflict_do_nothing().returning(col(Alert.subject))
    )
    return session.connection().scalar(statement) is not None


def unsent_subjects(session: Session, since: datetime) -> list[str]:
    unsent = select(Alert.subject).where(col(Alert.sent_at).is_(None), Alert.raised_at >= since)
    return list(session.exec(unsent.order_by(col(Alert.raised_at))))


def claim_alert(session: Session, subject: str) -> Alert | None:
    """None if it has been sent, or another process is sending it."""
    unsent = select(Alert).where(Alert.subject == subject, col(Alert.sent_at).is_(None))
    return session.exec(unsent.with_for_update(skip_locked=True)).first()
