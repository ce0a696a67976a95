"""Declares what Crewroute keeps in mind between commands."""

from datetime import datetime
from typing import Any

from sqlmodel import SQLModel

from models.tables.columns import Kind, column, moment_of_insert


class Doubt(SQLModel, table=True):
    """Holds a warning of an import, which stays in the report until it is settled."""

    __tablename__ = "doubts"

    kind: str = column(Kind.TEXT, "The name of its sentence.", key=True)
    code: str = column(Kind.TEXT, "Of what it is about, as `settle` takes it.", key=True)
    facts: dict[str, Any] = column(Kind.JSON, default={})
    raised_at: datetime | None = moment_of_insert()
    settled_at: datetime | None = column(
        Kind.MOMENT, "By `settle`. The same facts are not raised again.", default=None
    )


class SettingsFile(SQLModel, table=True):
    """Names the settings file that last filled or planned this database, so that its absence is noticed."""

    __tablename__ = "settings_files"

    path: str = column(Kind.TEXT, key=True)
