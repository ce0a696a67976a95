"""Keeps the geocoder's answers, so that an address is asked for once."""

from datetime import timedelta
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from models.tables.columns import table_of
from models.tables.roads import AddressAnswer

_MAX_AGE_OF_NO_MATCH = timedelta(30)  # the map may have it by then
_answers = table_of(AddressAnswer)


class Match(NamedTuple):
    latitude: float
    longitude: float
    rank: int  # Nominatim's: 30 for a house, 26 and 27 for a street, less for an area
    name: str


def cached_matches(engine: sa.Engine, server: str) -> dict[str, list[Match]]:
    is_fresh = _answers.c.fetched_at > sa.func.now() - _MAX_AGE_OF_NO_MATCH
    query = sa.select(_answers.c.address, _answers.c.matches).where(
        _answers.c.server == server, is_fresh | (sa.func.jsonb_array_length(_answers.c.matches) > 0)
    )
    with engine.connect() as connection:
        return {address: [Match(*each) for each in found] for address, found in connection.execute(query)}


def keep_matches(engine: sa.Engine, server: str, address: str, matches: list[Match]) -> None:
    answer = {"fetched_at": sa.func.now(), "matches": matches}
    statement = insert(_answers).values(server=server, address=address, **answer)
    with engine.begin() as connection:
        connection.execute(statement.on_conflict_do_update(index_elements=["server", "address"], set_=answer))
