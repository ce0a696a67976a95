import io
import json
import os
import subprocess
import sys
from functools import partial

import pytest
import sqlalchemy as sa

from jobs.operations.sql import open_psql, run_statement
from jobs.runtime.errors import InputError
from models.database.errors import DatabaseUnavailableError
from tests.company import rows
from tests.office import opened


def printed(engine, query):
    out = io.StringIO()
    run_statement(opened(engine), query, out)
    return out.getvalue()


def test_values_are_spelled_as_postgresql_spells_them(engine):
    query = "SELECT true AS ok, NULL AS no, 1.50 AS price, ARRAY['a', 'b'] AS list, 'infinity'::date AS day"
    assert printed(engine, query) == 'ok,no,price,list,day\nt,,1.50,"{a,b}",infinity\n'


def test_the_text_is_passed_as_typed(engine):
    assert (
        printed(engine, "SELECT '100%s :x %(y)s Ω' AS \"a,b\", 7 % 4 AS n") == '"a,b",n\n100%s :x %(y)s Ω,3\n'
    )


def test_no_rows_still_give_the_header(engine):
    assert printed(engine, "SELECT code FROM fuels") == "code\n"


@pytest.mark.parametrize("start", ["", "BEGIN;"])
def test_a_change_is_committed_in_silence(engine, start):
    assert printed(engine, f"{start} INSERT INTO fuels VALUES ('lpg', 1)") == ""
    assert rows(engine, "SELECT code FROM fuels") == [("lpg",)]


def test_rows_come_from_whichever_statement_has_them(engine):
    assert printed(engine, "INSERT INTO fuels VALUES ('lpg', 1); SELECT code FROM fuels;") == "code\nlpg\n"


@pytest.mark.parametrize("query", ["VACUUM fuels", "", "-- nothing"])
def test_what_needs_no_transaction_runs_too(engine, query):
    assert printed(engine, query) == ""


def test_a_wrong_statement_gives_the_servers_message_and_undoes_those_before_it(engine):
    with pytest.raises(InputError, match='relation "fuel" does not exist'):
        printed(engine, "INSERT INTO fuels VALUES ('lpg', 1); SELECT * FROM fuel")
    assert rows(engine, "SELECT * FROM fuels") == []


@pytest.mark.parametrize("query", ["COPY fuels TO STDOUT", "COPY fuels FROM STDIN"])
def test_copy_is_sent_to_psql(engine, query):
    with pytest.raises(InputError, match="COPY needs psql"):
        printed(engine, query)


def test_a_lost_connection_is_not_blamed_on_the_statement(engine):
    with pytest.raises(DatabaseUnavailableError):
        printed(engine, "SELECT pg_terminate_backend(pg_backend_pid())")


def test_psql_opens_on_the_database(engine, tmp_path, capfd, monkeypatch):
    monkeypatch.setenv("PSQLRC", os.devnull)
    (tmp_path / "typed").write_text("SELECT current_database();")
    with (tmp_path / "typed").open() as typed:
        monkeypatch.setattr(subprocess, "run", partial(subprocess.run, stdin=typed))
        assert open_psql(opened(engine)) == 0
    assert engine.url.database in capfd.readouterr().out


def test_psql_gets_the_password_off_the_command_line_and_keeps_ctrl_c_to_itself(tmp_path, capfd, monkeypatch):
    (tmp_path / "psql").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$0.py" "$@"')
    (tmp_path / "psql.py").write_text(
        "import json, os, signal, sys\n"
        "os.kill(os.getppid(), signal.SIGINT)\n"
        "print(json.dumps([sys.argv, os.environ['PGPASSWORD']]))\nsys.exit(3)"
    )
    (tmp_path / "psql").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    engine = sa.create_engine("postgresql+psycopg://ann:s%40cret@127.0.0.1:1/work?sslmode=require")
    assert open_psql(opened(engine)) == 3
    arguments, password = json.loads(capfd.readouterr().out)
    assert password == "s@cret"
    assert set(arguments[-1].split()) == {
        "host=127.0.0.1",
        "port=1",
        "user=ann",
        "dbname=work",
        "sslmode=require",
    }


def test_only_for_a_spreadsheet_is_text_guarded_and_a_number_never(engine):
    query, out = "SELECT '=1+1' AS \"@a\", '-2' AS b, -2.5 AS c", io.StringIO()
    run_statement(opened(engine), query, out, for_spreadsheet=True)
    assert (out.getvalue(), printed(engine, query)) == ("'@a,b,c\n'=1+1,'-2,-2.5\n", "@a,b,c\n=1+1,-2,-2.5\n")
