"""Reads and writes whole input tables."""

from collections.abc import Iterable
from typing import Any, cast

import psycopg
import sqlalchemy as sa
from psycopg import sql

from jobs.files.merge.rows import Row
from jobs.files.records.batch import Values
from models.tables import InputTable
from models.tables.columns import table_of


def read_rows(connection: sa.Connection, table: InputTable) -> list[Values]:
    columns, names = table_of(table.model).columns, list(table.specs)
    query = sa.select(*(columns[name] for name in names)).order_by(*(columns[name] for name in table.key))
    return [dict(zip(names, row, strict=True)) for row in connection.execute(query).all()]


def write_rows(connection: sa.Connection, table: InputTable, rows: Iterable[Row]) -> None:
    added: list[Values] = []
    changed: list[Values] = []
    columns: set[str] = set()
    for row in rows:
        if not row.stored:
            added.append(row.values)
        elif row.values != row.stored:
            changed.append(row.values)
            columns.update(name for name, value in row.values.items() if value != row.stored[name])
    if changed:
        _update(connection, table, changed, columns)
    if added:
        given = [
            name for name, spec in table.specs.items() if any(row[name] != spec.default for row in added)
        ]
        _copy(connection, table.name, given, added)


def _update(connection: sa.Connection, table: InputTable, rows: list[Values], columns: set[str]) -> None:
    target = table_of(table.model)
    staged = sa.Table(
        f"imported_{table.name}",
        sa.MetaData(),
        *(sa.Column(name, target.c[name].type) for name in table.specs),
        prefixes=["TEMPORARY"],
        postgresql_on_commit="DROP",
    )
    staged.create(connection)
    _copy(connection, staged.name, list(table.specs), rows)
    same_key = [
        target.c[name].is_not_distinct_from(staged.c[name])
        if target.c[name].nullable
        else target.c[name] == staged.c[name]
        for name in table.key
    ]
    update = sa.update(target).where(*same_key)
    if table.name == "vehicles":
        # The index is checked row by row, so two teams could not otherwise exchange their vehicles.
        connection.execute(update.values(active=False))
        columns = columns | {"active"}
    connection.execute(update.values({name: staged.c[name] for name in columns}))


def _copy(connection: sa.Connection, table: str, names: list[str], rows: list[Values]) -> None:
    driver = cast("psycopg.Connection[Any]", connection.connection.driver_connection)
    listed = sql.SQL(", ").join(map(sql.Identifier, names))
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(sql.Identifier(table), listed)
    with driver.cursor() as cursor, cursor.copy(statement) as copy:
        for values in rows:
            copy.write_row([values[name] for name in names])
