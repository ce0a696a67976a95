"""Runs a person's own SQL, as one statement or in psql."""

import csv
import os
import signal
import subprocess
from typing import Any, TextIO

import psycopg
from psycopg.conninfo import make_conninfo

from jobs.database import embedded_programs
from jobs.files.cells.text import guarded
from jobs.office import Office
from jobs.runtime.errors import InputError
from jobs.runtime.remarks import refusal
from models.database.embedded import find_psql
from models.database.errors import DatabaseUnavailableError

_NUMBER_TYPES = {
    psycopg.postgres.types[name].oid for name in ("int2", "int4", "int8", "float4", "float8", "numeric")
}


def run_statement(office: Office, query: str, out: TextIO, for_spreadsheet: bool = False) -> None:
    """Runs and commits the text as typed, and writes any rows as CSV. Several statements are atomic."""
    with office.engine.connect() as pooled:
        connection = pooled.connection.driver_connection
        assert isinstance(connection, psycopg.Connection)
        try:
            cursor = _execute(connection, query)
            _write_rows(cursor, out, for_spreadsheet)
            while cursor.nextset():
                _write_rows(cursor, out, for_spreadsheet)
        finally:
            pooled.invalidate()  # a SET in the text must not reach the pool's next user


def _execute(connection: psycopg.Connection[Any], query: str) -> psycopg.Cursor[Any]:
    connection.autocommit = True  # VACUUM and its like refuse to run in a transaction
    try:
        cursor = connection.execute(query, prepare=False)
        connection.commit()  # the text may have said BEGIN
    except UnicodeEncodeError as error:
        raise InputError("The statement is not UTF-8 text. Check the terminal's encoding.") from error
    except psycopg.Error as error:
        if connection.broken:
            raise DatabaseUnavailableError(f"The connection to the database was lost: {error}") from error
        if connection.info.transaction_status == psycopg.pq.TransactionStatus.ACTIVE:
            raise refusal("copy_needs_psql", "COPY needs psql.") from error
        raise InputError(f"The database refused the statement: {error}") from error
    return cursor


def _write_rows(cursor: psycopg.Cursor[Any], out: TextIO, for_spreadsheet: bool) -> None:
    result = cursor.pgresult
    if result is None or not cursor.description:
        return
    encoding = cursor.connection.info.encoding
    writer = csv.writer(out, lineterminator="\n")
    guard = guarded if for_spreadsheet else str
    spellings = [str if column.type_code in _NUMBER_TYPES else guard for column in cursor.description]
    writer.writerow(guard(column.name) for column in cursor.description)
    for row in range(result.ntuples):
        values = ((spell, result.get_value(row, column)) for column, spell in enumerate(spellings))
        writer.writerow(None if value is None else spell(value.decode(encoding)) for spell, value in values)


def open_psql(office: Office) -> int:
    """Hands the terminal to psql, and returns its exit status."""
    url, programs = office.engine.url, embedded_programs(office.settings) or office.settings.postgres_bin
    _, parameters = url.get_dialect()().create_connect_args(url)
    parameters = dict(parameters)
    environment = dict(os.environ)
    # Anyone on the machine can read a command line. psql asks for a key's password by itself.
    parameters.pop("sslpassword", None)
    if password := parameters.pop("password", None):
        environment["PGPASSWORD"] = password
    command = [str(find_psql(programs)), "--dbname", make_conninfo(**parameters)]

    # In psql, Ctrl-C cancels a statement. It must not end this process, which keeps the server up.
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.run(command, env=environment).returncode
    finally:
        signal.signal(signal.SIGINT, previous)
