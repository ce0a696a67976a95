"""Brings a database to this release's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine
from sqlalchemy.exc import ProgrammingError

from models.errors import DatabaseUnavailableError
from models.locks import Lock, lock_until_commit

_OLDEST_SERVER = 14


def migrate(engine: Engine) -> None:
    """Run the missing migrations, all or none. Two programs may call this at once."""
    with engine.begin() as connection:
        if (connection.dialect.server_version_info or ()) < (_OLDEST_SERVER,):
            raise DatabaseUnavailableError(f"Crewroute needs PostgreSQL {_OLDEST_SERVER} or later.")
        lock_until_commit(connection, Lock.MIGRATING)
        try:
            upgrade(connection)
        except ProgrammingError as error:
            raise DatabaseUnavailableError(
                f"Cannot set up the tables, and nothing was changed: {str(error.orig).splitlines()[0]}. "
                "Give Crewroute a database of its own, owned by the user in database_url."
            ) from error


def upgrade(connection: Connection, version: str = "head") -> None:
    """Migrate inside the caller's transaction."""
    config = alembic_config(connection)
    stored = MigrationContext.configure(connection).get_current_revision()
    if stored is not None and stored not in known_versions():
        raise DatabaseUnavailableError(
            f"The database has schema version {stored!r}, which is newer than this Crewroute knows "
            f"({known_versions()[0]}). Nothing was changed. Upgrade Crewroute."
        )
    command.upgrade(config, version)


def known_versions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()]


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    return config
