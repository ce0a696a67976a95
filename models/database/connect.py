"""Opens the database, external or embedded, ready for use."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psycopg
from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy.exc import OperationalError

from models.database.embedded import embedded_server
from models.database.errors import DatabaseUnavailableError
from models.database.schema import migrate
from models.database.url import engine_url

# A server that vanishes without a word must become an error, not a night-long wait.
_PATIENCE = {
    "connect_timeout": "10",
    "keepalives_idle": "30",
    "keepalives_interval": "10",
    "keepalives_count": "3",
}


@contextmanager
def open_database(
    database_url: str | None, home: Path, timezone: str, postgres_bin: Path | None = None
) -> Iterator[Engine]:
    with ExitStack() as stack:
        if database_url:
            url = engine_url(database_url)
        else:
            url = stack.enter_context(embedded_server(home, postgres_bin))
        engine = _connect(url, timezone)
        stack.callback(engine.dispose)
        try:
            migrate(engine)
        except OperationalError as error:
            raise DatabaseUnavailableError(
                f"Cannot reach the database: {str(error.orig).splitlines()[0]}. "
                "Check that the server runs, and the setting database_url."
            ) from error
        yield engine


def _connect(url: URL, timezone: str) -> Engine:
    defaults = {"application_name": "crewroute", "client_encoding": "utf8", **_PATIENCE}
    engine = create_engine(
        url.set(query={**defaults, **url.query}),
        pool_pre_ping=True,
        hide_parameters=True,
        connect_args={"prepare_threshold": None},  # behind a pooler, the next transaction has another session
        isolation_level="READ COMMITTED",  # the locks rely on seeing what committed while they waited
    )

    @event.listens_for(engine, "connect")
    def use_the_company_clock(connection: psycopg.Connection[Any], _: object) -> None:
        # psycopg reads moments only in ISO style. PgBouncer carries both settings from session to session.
        connection.execute("SELECT set_config('TimeZone', %s, false)", [timezone])
        connection.execute("SET DateStyle = ISO")
        connection.commit()

    return engine
