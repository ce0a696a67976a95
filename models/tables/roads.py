"""Declares the tables that keep what the road server and the geocoder have answered."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY
from sqlmodel import Field, SQLModel

from models.tables.columns import Kind, column, serial_key


def _required(sql_type: sa.types.TypeEngine[Any], comment: str) -> Any:
    return Field(sa_column=sa.Column(sql_type, nullable=False, comment=comment))


class RoadAnswer(SQLModel, table=True):
    """Holds one answer: the legs from each origin to each destination, at eight bytes a leg.

    It knows places, not sites, so a site that moves simply has no legs yet. Rows may be deleted at any time.
    """

    __tablename__ = "road_answers"

    id: int | None = serial_key()
    server: str = column(Kind.TEXT, "A digest of its URL.")
    fetched_at: datetime = column(Kind.MOMENT)
    origins: list[int] = _required(ARRAY(sa.BigInteger()), "Latitude and longitude, packed into one number.")
    destinations: list[int] = _required(ARRAY(sa.BigInteger()), "Like origins.")
    origin_snap_metres: list[int] = _required(ARRAY(sa.Integer()), "From each origin to its road.")
    destination_snap_metres: list[int] = _required(ARRAY(sa.Integer()), "From each destination to its road.")
    metres: bytes = _required(sa.LargeBinary(), "Little-endian int32, origin by origin; -1 for no road.")
    seconds: bytes = _required(sa.LargeBinary(), "Like metres.")


class AddressAnswer(SQLModel, table=True):
    """Holds what the geocoder found for one address. Rows may be deleted at any time."""

    __tablename__ = "address_answers"

    server: str = column(Kind.TEXT, "A digest of its URL.", key=True)
    address: str = column(Kind.TEXT, "In lower case.", key=True)
    fetched_at: datetime = column(Kind.MOMENT)
    matches: list[list[Any]] = column(Kind.JSON, "Each has a latitude, a longitude, a rank and a name.")
