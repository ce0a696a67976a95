"""Brings a database to this release's schema."""

from contextlib import suppress
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Column, Connection, Engine, MetaData, Table, Text
from sqlalchemy.exc import DBAPIError, ProgrammingError

from models.database.embedded.programs import OLDEST_SERVER
from models.database.errors import DatabaseUnavailableError
from models.database.locks import Lock, lock_until_commit

# Not Alembic's usual table, which another application in the same database may use.
VERSION_TABLE = "crewroute_version"

_MIGRATIONS = Path(__file__).parents[1] / "migrations"
_FIRST_VERSION = "1"
# Finds nothing unless the first migration has run.
_FIRST_RELEASES_SCHEMA = (
    "SELECT nspname FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace"
    " WHERE p.oid = to_regprocedure('carry_status_to_plans()')"
)


def migrate(engine: Engine) -> None:
    """Runs the missing migrations, all or none. Two programs may call this at once."""
    with engine.begin() as connection:
        if (connection.dialect.server_version_info or ()) < (OLDEST_SERVER,):
            raise DatabaseUnavailableError(f"Crewroute needs PostgreSQL {OLDEST_SERVER} or later.")
        lock_until_commit(connection, Lock.MIGRATING)
        try:
            if stored_version(connection) is None:
                _adopt_the_first_release(connection)
            upgrade(connection)
        except ProgrammingError as error:
            raise DatabaseUnavailableError(
                f"Cannot set up the tables, and nothing was changed: {str(error.orig).splitlines()[0]}. "
                "Give Crewroute a database of its own, or a schema, owned by the user in database_url."
            ) from error


def upgrade(connection: Connection, version: str = "head") -> None:
    """Migrates inside the caller's transaction."""
    config = alembic_config(connection)
    stored, known = stored_version(connection), known_versions()
    if stored is not None and stored not in known:
        raise DatabaseUnavailableError(
            f"The database has schema version {stored!r}, which is newer than this Crewroute knows "
            f"({known[0]}). Nothing was changed. Upgrade Crewroute."
        )
    if stored != known[0]:
        command.upgrade(config, version)


def stored_version(connection: Connection) -> str | None:
    return MigrationContext.configure(
        connection, opts={"version_table": VERSION_TABLE}
    ).get_current_revision()


def _adopt_the_first_release(connection: Connection) -> None:
    """Moves the version of release 1.0.0 out of `alembic_version`. Other applications' rows stay there.

    That release then finds no version, fails to create tables that exist, and so changes nothing.
    """
    schema = connection.exec_driver_sql(_FIRST_RELEASES_SCHEMA).scalar()
    if schema is None:
        return
    command.stamp(alembic_config(connection), _FIRST_VERSION)
    shared = Table("alembic_version", MetaData(), Column("version_num", Text), schema=schema)
    with suppress(ProgrammingError), connection.begin_nested():  # it may be missing, or closed to us
        was_ours = connection.execute(shared.delete().where(shared.c.version_num == _FIRST_VERSION)).rowcount
        if was_ours and connection.execute(shared.select()).first() is None:
            with suppress(DBAPIError), connection.begin_nested():  # it may have another owner, or a view
                shared.drop(connection)


def known_versions() -> list[str]:
    """Returns the versions of the schema, the newest first."""
    return [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()]


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    return config
