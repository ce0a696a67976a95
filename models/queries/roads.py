"""Keeps the road server's answers from one night to the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from models.tables.columns import table_of
from models.tables.roads import RoadAnswer

NO_ROUTE = -1
_CELL = np.dtype("<i4")
_answers = table_of(RoadAnswer)


@dataclass(frozen=True)
class Answer:
    """Holds a row of `road_answers`. Its two tables have a row for each origin, and may hold NO_ROUTE."""

    server: str
    fetched_at: datetime
    origins: NDArray[np.int64]
    destinations: NDArray[np.int64]
    origin_snap_metres: NDArray[np.int32]
    destination_snap_metres: NDArray[np.int32]
    metres: NDArray[np.int32]
    seconds: NDArray[np.int32]


def cached_answers(engine: sa.Engine, places: NDArray[np.int64], server: str) -> Iterator[Answer]:
    """Yields the answers with a leg between two of the places. This server's and the newest come last."""
    wanted = sa.select(
        sa.func.unnest(sa.literal(places.tolist(), _answers.c.origins.type)).label("place")
    ).cte()

    def touches(column: sa.Column[list[int]]) -> sa.Exists:
        # The && operator would compare every pair; this hashes the places once.
        place = sa.func.unnest(column).column_valued()
        return sa.exists(sa.select(place).where(place.in_(sa.select(wanted.c.place))))

    query = (
        sa.select(_answers)
        .where(touches(_answers.c.origins), touches(_answers.c.destinations))
        .order_by(_answers.c.server == server, _answers.c.fetched_at, _answers.c.id)
        .execution_options(yield_per=20)
    )
    with engine.connect() as connection:
        for row in connection.execute(query):
            shape = len(row.origins), len(row.destinations)
            yield Answer(
                row.server,
                row.fetched_at,
                np.array(row.origins, np.int64),
                np.array(row.destinations, np.int64),
                np.array(row.origin_snap_metres, np.int32),
                np.array(row.destination_snap_metres, np.int32),
                np.frombuffer(row.metres, _CELL).reshape(shape),
                np.frombuffer(row.seconds, _CELL).reshape(shape),
            )


def keep_answer(engine: sa.Engine, answer: Answer) -> None:
    row = {
        "server": answer.server,
        "fetched_at": answer.fetched_at,
        "origins": answer.origins.tolist(),
        "destinations": answer.destinations.tolist(),
        "origin_snap_metres": answer.origin_snap_metres.tolist(),
        "destination_snap_metres": answer.destination_snap_metres.tolist(),
        "metres": answer.metres.astype(_CELL).tobytes(),
        "seconds": answer.seconds.astype(_CELL).tobytes(),
    }
    with engine.begin() as connection:
        connection.execute(sa.insert(_answers), row)


def forget_answers(engine: sa.Engine, before: datetime) -> None:
    with engine.begin() as connection:
        connection.execute(sa.delete(_answers).where(_answers.c.fetched_at < before))
