"""What each release stored opens, whole, in this one. Add a dump and a backup here for each new schema."""

from pathlib import Path

import pytest
import sqlalchemy as sa

from models.schema import migrate
from tests.models.catalogue import catalogue
from tests.office import MONDAY, TUESDAY, WEDNESDAY, assigned, reasons

DUMPS = sorted(Path(__file__).parent.glob("*.sql"))


@pytest.fixture(params=DUMPS, ids=lambda dump: dump.stem)
def dump(request):
    return request.param


@pytest.fixture
def released(new_database, dump):
    with new_database() as engine:
        with engine.begin() as connection:
            connection.connection.driver_connection.execute(dump.read_text("utf-8"))
        engine.dispose()  # the dump empties its session's search path
        yield engine


def columns_of(engine):
    inspector = sa.inspect(engine)
    tables = set(inspector.get_table_names()) - {"alembic_version"}
    return {table: [column["name"] for column in inspector.get_columns(table)] for table in tables}


def contents(engine, columns):
    with engine.connect() as connection:
        queries = {
            table: sa.table(table, *map(sa.column, names)).select() for table, names in columns.items()
        }
        return {table: sorted(connection.execute(query), key=repr) for table, query in queries.items()}


def test_a_released_database_migrates_to_todays_schema_and_loses_nothing(released, engine):
    columns = columns_of(released)
    before = contents(released, columns)
    assert [table for table, rows in before.items() if not rows] == []
    migrate(released)
    assert contents(released, columns) == before
    assert catalogue(released) == catalogue(engine)


def test_a_released_backup_restores_to_the_same_rows(released, dump, office):
    office.run("restore", dump.with_suffix(".backup"), "--force")
    columns = columns_of(released)
    assert contents(office.engine, columns) == contents(released, columns)


def test_the_company_carries_on_where_it_was(released, office):
    office.set(database_url=released.url.render_as_string(hide_password=False))
    office.at(MONDAY, "23:00")
    office.run("status")
    office.run("sheets")
    assert "Niccolò" in office.page(TUESDAY, "team-T1.html")
    plan = office.plan(WEDNESDAY)
    assert (plan["revision"], assigned(plan), reasons(plan)) == (2, {"MISSED"}, {"WAITS": "no_skill"})
