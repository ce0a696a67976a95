"""Declares who does the work, and with what."""

from datetime import date, time

import sqlalchemy as sa
from sqlmodel import SQLModel

from models.tables.columns import MAX_MONEY, Kind, column, serial_key
from models.text.weekdays import WEEKDAYS

MONEY = (0, MAX_MONEY)
A_DAY = (0, 24 * 60)
LOAD = (0, 1_000_000_000)


class Fuel(SQLModel, table=True):
    __tablename__ = "fuels"

    code: str = column(Kind.CODE, key=True)
    unit_price: float = column(Kind.MONEY, "Of a litre or a kWh.", bounds=MONEY)


class Team(SQLModel, table=True):
    __tablename__ = "teams"

    code: str = column(Kind.CODE, key=True)
    start_site: str = column(Kind.CODE, "Where its day starts.", refers_to="sites")
    name: str | None = column(Kind.TEXT, default=None)
    end_site: str | None = column(Kind.CODE, "Empty means the start site.", default=None, refers_to="sites")
    shift_start: time = column(Kind.CLOCK, "When it leaves.", default=time(8))
    regular_minutes: float = column(Kind.MINUTES, "The day before overtime.", default=480, bounds=A_DAY)
    max_overtime_minutes: float = column(Kind.MINUTES, "A hard limit.", default=120, bounds=A_DAY)
    overtime_factor: float = column(Kind.NUMBER, "Times the wages.", default=2, bounds=(0, 100))
    callout_cost: float = column(Kind.MONEY, "Paid if it goes out at all.", default=0, bounds=MONEY)
    break_start: time | None = column(Kind.CLOCK, "Empty means no break.", default=None)
    break_minutes: float = column(Kind.MINUTES, "Not time worked.", default=0, bounds=A_DAY)
    workdays: list[str] = column(Kind.LIST, default=list(WEEKDAYS[:5]), choices=WEEKDAYS)
    active: bool = column(Kind.FLAG, "False retires it.", default=True)
    latest_start: time | None = column(Kind.CLOCK, "It may leave this late, to save waiting.", default=None)
    latest_end: time | None = column(Kind.CLOCK, "It is back by then.", default=None)
    break_latest_start: time | None = column(Kind.CLOCK, "Empty fixes the break.", default=None)


class Shift(SQLModel, table=True):
    """Holds a team's hours on a weekday or date. An empty column keeps the weekday's value, or the team's."""

    __tablename__ = "shifts"

    team: str = column(Kind.CODE, key=True, refers_to="teams")
    day: str = column(Kind.DAY, "A date also makes the team work on a day off.", key=True)
    shift_start: time | None = column(Kind.CLOCK, default=None)
    latest_start: time | None = column(Kind.CLOCK, default=None)
    latest_end: time | None = column(Kind.CLOCK, default=None)
    regular_minutes: float | None = column(Kind.MINUTES, default=None, bounds=A_DAY)
    max_overtime_minutes: float | None = column(Kind.MINUTES, default=None, bounds=A_DAY)
    overtime_factor: float | None = column(Kind.NUMBER, default=None, bounds=(0, 100))
    callout_cost: float | None = column(Kind.MONEY, default=None, bounds=MONEY)
    break_start: time | None = column(Kind.CLOCK, default=None)
    break_latest_start: time | None = column(Kind.CLOCK, default=None)
    break_minutes: float | None = column(Kind.MINUTES, "0 means no break.", default=None, bounds=A_DAY)


class Worker(SQLModel, table=True):
    __tablename__ = "workers"

    code: str = column(Kind.CODE, key=True)
    team: str = column(Kind.CODE, refers_to="teams")
    hourly_wage: float = column(Kind.MONEY, bounds=MONEY)
    name: str | None = column(Kind.TEXT, default=None)
    skills: list[str] = column(Kind.LIST, "A team has the skills of those who are there.", default=[])
    active: bool = column(Kind.FLAG, "False retires the worker.", default=True)


class Vehicle(SQLModel, table=True):
    __tablename__ = "vehicles"
    __table_args__ = (
        sa.Index("vehicles_one_active_for_each_team", "team", unique=True, postgresql_where="active"),
    )

    code: str = column(Kind.CODE, key=True)
    team: str = column(Kind.CODE, "One active vehicle for each team.", refers_to="teams")
    fuel: str = column(Kind.CODE, refers_to="fuels")
    consumption_per_100km: float = column(Kind.NUMBER, "Litres or kWh.", bounds=(0, 1000))
    wear_per_km: float = column(Kind.MONEY, bounds=MONEY)
    access: list[str] = column(Kind.LIST, "What it can reach, such as 4x4.", default=[])
    active: bool = column(Kind.FLAG, "False retires it.", default=True)
    capacity: float | None = column(
        Kind.NUMBER, "In the unit of the loads. Empty means no limit.", default=None, bounds=LOAD
    )


class Absence(SQLModel, table=True):
    __tablename__ = "absences"
    __table_args__ = (sa.UniqueConstraint("worker", "first_day"), sa.UniqueConstraint("vehicle", "first_day"))

    id: int | None = serial_key()
    worker: str | None = column(Kind.CODE, "Either this or a vehicle.", default=None, refers_to="workers")
    vehicle: str | None = column(Kind.CODE, "Its team stays in.", default=None, refers_to="vehicles")
    first_day: date = column(Kind.DATE)
    last_day: date | None = column(Kind.DATE, "Included. Empty means the first day.", default=None)
    from_time: time | None = column(
        Kind.CLOCK, "On each of its days. Empty means from the start.", default=None
    )
    to_time: time | None = column(Kind.CLOCK, "Empty means to the end of the day.", default=None)
