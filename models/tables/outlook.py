"""Declares what a plan expects of the days after its own. That holds no work back from other plans."""

from datetime import date

from sqlmodel import SQLModel

from models.tables.columns import Kind, column
from models.tables.plans import plan_key


class OutlookDay(SQLModel, table=True):
    __tablename__ = "outlook_days"

    plan_id: int | None = plan_key()
    day: date = column(Kind.DATE, key=True)
    stops: int = column(Kind.WHOLE)
    km: float = column(Kind.NUMBER)
    hours: float = column(Kind.NUMBER, "The regular hours of all its teams.")
    hours_booked: float = column(Kind.NUMBER, "Driving and waiting included.")
    hours_free: float = column(Kind.NUMBER, "Regular hours, summed team by team.")


class Expectation(SQLModel, table=True):
    """Says on which day some work is expected. Only recent plans keep these rows."""

    __tablename__ = "expectations"

    plan_id: int | None = plan_key()
    intervention: str = column(
        Kind.TEXT, "Not a reference, so that it keeps no row from being deleted.", key=True
    )
    expected_date: date | None = column(Kind.DATE, default=None)
    team: str | None = column(Kind.TEXT, default=None)
    position: int | None = column(Kind.WHOLE, default=None)
    due_date: date | None = column(Kind.DATE, default=None)
    at_risk: bool = column(Kind.FLAG, default=False)
