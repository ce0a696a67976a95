from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError
from sqlmodel import SQLModel

from models.database.errors import DatabaseUnavailableError
from models.database.schema import migrate
from tests.company import add, rows, small_company
from tests.models.catalogue import catalogue


def test_the_migrations_yield_the_declared_schema(engine, new_database):
    with new_database() as declared:
        SQLModel.metadata.create_all(declared)
        assert len(catalogue(declared)) > 200
        assert catalogue(engine) == catalogue(declared)


def test_programs_that_start_together_migrate_once(new_database):
    with new_database() as engine, ThreadPoolExecutor(3) as pool:
        list(pool.map(migrate, [engine] * 3))
        assert len(rows(engine, "SELECT * FROM crewroute_version")) == 1


def test_a_newer_database_is_refused(engine):
    with engine.begin() as connection:
        connection.execute(text("UPDATE crewroute_version SET version_num = 'future'"))
    with pytest.raises(DatabaseUnavailableError, match="'future', which is newer"):
        migrate(engine)


def test_a_database_with_someone_elses_tables_is_left_alone(new_database):
    with new_database() as engine:
        rows(engine, "CREATE TABLE teams (id int)")
        with pytest.raises(DatabaseUnavailableError, match="database of its own"):
            migrate(engine)
        assert rows(engine, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == [("teams",)]


def test_three_columns_make_an_intervention(engine):
    small_company(engine)
    rows(engine, "INSERT INTO interventions (code, site, operation) VALUES ('A', 'NEAR', 'CHECK')")
    assert rows(engine, "SELECT priority, status FROM interventions") == [("routine", "open")]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE interventions SET priority = 'soon'",
        "UPDATE interventions SET minutes = -1",
        "UPDATE interventions SET minutes = 'NaN'",
        "UPDATE interventions SET due_date = 'infinity'",
        "UPDATE interventions SET window_start = '11:00', window_end = '10:00'",
        "UPDATE interventions SET window_end = '24:00'",
        "UPDATE interventions SET site = 'NOWHERE'",
        "UPDATE interventions SET code = ''",
        "UPDATE sites SET latitude = 91",
        "UPDATE teams SET workdays = '{mon,funday}'",
        "UPDATE teams SET break_start = '07:00'",
        "UPDATE workers SET skills = '{a,NULL}'",
        "UPDATE vehicles SET team = 'T1'",
        "INSERT INTO absences (first_day) VALUES ('2027-01-12')",
        "INSERT INTO recurrences VALUES ('R', 'NEAR', 'CHECK', 'now and then', '2027-01-12')",
        "DELETE FROM sites WHERE code = 'NEAR'",
    ],
)
def test_nonsense_is_refused(engine, statement):
    small_company(engine)
    add(engine, "interventions", code="A", site="NEAR", operation="CHECK")
    with pytest.raises(IntegrityError):
        rows(engine, statement)
