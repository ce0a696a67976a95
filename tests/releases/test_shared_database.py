"""Another application keeps its history in Alembic's usual table, as release 1.0.0 did."""

import uuid
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.operations import Operations
from alembic.runtime.migration import MigrationContext

from models.database.schema import migrate
from models.migrations.versions import v1_first_release
from tests.company import rows
from tests.models.catalogue import catalogue
from tests.office import QUICKLY

HERE = Path(__file__).parent


def their_history(engine):
    with engine.connect() as connection:
        return MigrationContext.configure(connection).get_current_heads()


@pytest.fixture
def empty(new_database):
    with new_database() as engine:
        yield engine


@pytest.fixture
def first_release(empty):
    with empty.begin() as connection:
        connection.connection.driver_connection.execute((HERE / "1.0.0.sql").read_text("utf-8"))
    empty.dispose()
    return empty


@pytest.mark.parametrize("theirs", [(), ("1",), ("2",), ("ab12",)])
def test_their_history_is_neither_read_nor_written(empty, engine, theirs):
    rows(empty, "CREATE TABLE alembic_version (version_num varchar(32) PRIMARY KEY)")
    for version in theirs:
        rows(empty, "INSERT INTO alembic_version VALUES (:version)", version=version)
    for _ in range(2):
        migrate(empty)
    assert rows(empty, "TABLE alembic_version") == [(version,) for version in theirs]
    assert catalogue(empty) == catalogue(engine)


@pytest.mark.parametrize(
    ("change", "theirs"),
    [
        ("INSERT INTO alembic_version VALUES ('ab12')", ("ab12",)),
        ("UPDATE alembic_version SET version_num = 'ab12'", ("ab12",)),
        ("CREATE VIEW versions AS TABLE alembic_version", ()),
        ("DROP TABLE alembic_version", ()),
    ],
)
def test_an_upgrade_takes_only_our_row_out_of_a_shared_history(first_release, engine, change, theirs):
    rows(first_release, change)
    migrate(first_release)
    assert their_history(first_release) == theirs
    assert catalogue(first_release) == catalogue(engine)


def test_the_first_release_cannot_take_an_upgraded_database_for_its_own(first_release):
    migrate(first_release)
    assert not sa.inspect(first_release).has_table("alembic_version")
    # Finding no version, it runs its migration.
    with (
        pytest.raises(sa.exc.ProgrammingError, match="already exists"),
        first_release.begin() as connection,
        Operations.context(MigrationContext.configure(connection)),
    ):
        v1_first_release.upgrade()


def test_a_schema_of_its_own_keeps_it_apart_from_tables_of_the_same_name(office, empty):
    if not rows(empty, "SELECT rolsuper FROM pg_roles WHERE rolname = user")[0][0]:
        pytest.skip("needs a superuser, to make a role")
    role = f"crewroute_{uuid.uuid4().hex[:12]}"
    rows(empty, f"CREATE TABLE teams (id int); CREATE ROLE {role}; CREATE SCHEMA ours AUTHORIZATION {role}")
    try:
        url = empty.url.update_query_dict({"options": f"-c role={role} -c search_path=ours"})
        office.set(database_url=url.render_as_string(hide_password=False))
        refusal = office.run("restore", HERE / "1.0.0.backup", status=1).err
        rows(empty, refusal.partition("run: ")[2])
        office.run("restore", HERE / "1.0.0.backup")
        office.run("plan", "--date", "2027-01-14", *QUICKLY)
        assert rows(empty, "SELECT count(*) FROM ours.plan_summaries WHERE plan_date = '2027-01-14'") == [
            (1,)
        ]
        assert sa.inspect(empty).get_table_names() == ["teams"]
    finally:
        rows(empty, f"DROP OWNED BY {role} CASCADE; DROP ROLE {role}")
