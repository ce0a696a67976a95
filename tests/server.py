"""Finds the tests a real PostgreSQL."""

import os
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import sqlalchemy as sa

from models.database.embedded import embedded_server


@contextmanager
def postgres_server():
    """The URL of an existing database, as a user who may create others."""
    if given := os.environ.get("CREWROUTE_TEST_DATABASE_URL"):
        yield sa.make_url(given).set(drivername="postgresql+psycopg")
    elif docker_answers():
        from testcontainers.community.postgres import PostgresContainer

        with PostgresContainer("postgres:18", driver="psycopg") as container:
            yield sa.make_url(container.get_connection_url())
    else:
        with tempfile.TemporaryDirectory(prefix="crewroute-") as home, embedded_server(Path(home)) as url:
            stop_syncing(url)
            yield url


def stop_syncing(url):
    """The server is thrown away, and each dropped database would otherwise wait for the disk."""
    with sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool).connect() as connection:
        connection.exec_driver_sql("ALTER SYSTEM SET fsync = off")
        connection.exec_driver_sql("SELECT pg_reload_conf()")


def docker_answers():
    import docker

    try:
        with closing(docker.from_env(timeout=3)) as client:
            return client.ping()
    except (docker.errors.DockerException, OSError):
        return False
