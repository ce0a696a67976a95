"""Moves whole tables in and out, in a text that reads the same on every PostgreSQL."""

from collections.abc import Sequence
from typing import IO, Any

import psycopg
import sqlalchemy as sa
from psycopg.sql import SQL, Identifier

_CHUNK_BYTES = 1 << 20
_SETTINGS = {
    "client_encoding": "UTF8",
    "DateStyle": "ISO",
    "IntervalStyle": "postgres",
    "extra_float_digits": "3",
    "statement_timeout": "0",
    "row_security": "off",  # an error, rather than some of the rows
}


def prepare_to_copy(connection: sa.Connection) -> None:
    """Sets the server's own formats and limits aside until the transaction ends."""
    for name, value in _SETTINGS.items():
        connection.exec_driver_sql(f"SET LOCAL {name} = '{value}'")


def lock_tables(connection: sa.Connection, tables: Sequence[sa.Table], mode: str) -> None:
    connection.exec_driver_sql(f"LOCK TABLE {_names(connection, tables)} IN {mode} MODE")


def empty_tables(connection: sa.Connection, tables: Sequence[sa.Table]) -> None:
    connection.exec_driver_sql(f"TRUNCATE {_names(connection, tables)}")


def copy_out(connection: sa.Connection, table: sa.Table, out: IO[bytes]) -> None:
    statement = SQL("COPY {} ({}) TO STDOUT").format(Identifier(table.name), _listed(table.columns.keys()))
    with _cursor(connection) as cursor, cursor.copy(statement) as copy:
        for row in copy:
            out.write(row)


def copy_in(connection: sa.Connection, table: sa.Table, columns: Sequence[str], source: IO[bytes]) -> None:
    statement = SQL("COPY {} ({}) FROM STDIN").format(Identifier(table.name), _listed(columns))
    with _cursor(connection) as cursor, cursor.copy(statement) as copy:
        while chunk := source.read(_CHUNK_BYTES):
            copy.write(chunk)
    _number_on_from_the_last_row(connection, table)


def _number_on_from_the_last_row(connection: sa.Connection, table: sa.Table) -> None:
    for column in table.columns:
        if column.identity is None:
            continue
        last = connection.scalar(sa.select(sa.func.max(column)))
        # Unlike setval(), this is undone with the transaction.
        statement = SQL("ALTER TABLE {} ALTER {} RESTART WITH {}")
        with _cursor(connection) as cursor:
            cursor.execute(statement.format(Identifier(table.name), Identifier(column.name), (last or 0) + 1))


def _cursor(connection: sa.Connection) -> psycopg.Cursor[Any]:
    driver = connection.connection.driver_connection
    assert isinstance(driver, psycopg.Connection)
    return driver.cursor()


def _listed(names: Sequence[str]) -> psycopg.sql.Composed:
    return SQL(", ").join(map(Identifier, names))


def _names(connection: sa.Connection, tables: Sequence[sa.Table]) -> str:
    return ", ".join(map(connection.dialect.identifier_preparer.format_table, tables))
