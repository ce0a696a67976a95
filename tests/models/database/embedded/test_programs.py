"""Which PostgreSQL runs the embedded database."""

import json
import os
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import pytest

from models.database.embedded import programs
from models.database.embedded.bundle import find_bundle
from models.database.embedded.folder import DatabaseFolder
from models.database.embedded.programs import find_psql, programs_for
from models.database.errors import DatabaseUnavailableError, ProgramsGoneError, WrongProgramsError
from tests.office import QUICKLY
from tests.programs import missing


@pytest.fixture
def machine(monkeypatch):
    """A machine with no PostgreSQL of its own, until the test installs programs that say their version."""
    with tempfile.TemporaryDirectory(dir="/var/tmp") as top:
        Path(top).chmod(0o755)
        monkeypatch.setattr(programs, "DISTRIBUTIONS_FOLDERS", (f"{top}/lib/*",))
        monkeypatch.setenv("PATH", f"{top}/bin")

        def install(place, version, names=("postgres", "initdb")):
            folder = Path(top, place).resolve()
            folder.mkdir(parents=True)
            for name in names:
                (folder / name).write_text(f"#!/bin/sh\necho '{name} (PostgreSQL) {version}'")
            for path in (folder.parent, folder, *folder.iterdir()):
                path.chmod(0o755)
            return folder

        yield install


def chosen(folder, postgres_bin=None, made_by=None):
    if made_by:
        (folder / "data").mkdir(exist_ok=True)
        (folder / "data/PG_VERSION").write_text(f"{made_by}\n")
    return programs_for(DatabaseFolder(folder), postgres_bin).folder


def test_a_new_database_takes_the_setting_the_distribution_path_and_last_the_bundle(machine, tmp_path):
    machine("lib/13", "13.20")
    machine("lib/19", "19.1", names=["psql"])
    assert chosen(tmp_path) == find_bundle().programs
    on_path = machine("bin", "18.6")
    assert chosen(tmp_path) == on_path
    machine("lib/15", "15.18 (Debian 15.18-0+deb12u1)")
    newest = machine("lib/17", "17beta1")
    assert chosen(tmp_path) == newest
    named = machine("named", "16.4")
    assert chosen(tmp_path, named) == named


def test_an_existing_database_takes_only_its_own_version(machine, tmp_path):
    older, newer = machine("lib/15", "15.18"), machine("lib/19", "19.1")
    assert chosen(tmp_path, newer, made_by=15) == older
    assert chosen(tmp_path, made_by=18) == find_bundle().programs
    on_path = machine("bin", "18.6")
    assert chosen(tmp_path, made_by=18) == on_path
    with pytest.raises(ProgramsGoneError, match="Install PostgreSQL 16"):
        chosen(tmp_path, tmp_path / "removed", made_by=16)


def test_a_wrong_postgres_bin_is_named(machine, tmp_path):
    with pytest.raises(WrongProgramsError, match="that is PostgreSQL 13"):
        chosen(tmp_path, machine("old", "13.20"))
    with pytest.raises(WrongProgramsError, match=r"clients.*no `postgres` and `initdb`"):
        chosen(tmp_path, machine("clients", "17.1", names=["psql"]))


@pytest.mark.skipif(os.geteuid() != 0, reason="needs root")
def test_root_passes_over_programs_that_the_servers_account_cannot_reach(machine, tmp_path):
    closed = machine("bin", "17.1")
    closed.chmod(0o700)
    assert chosen(tmp_path) == find_bundle().programs
    with pytest.raises(WrongProgramsError, match="other users cannot enter"):
        chosen(tmp_path, closed)


def test_the_bundle_is_needed_only_where_there_is_nothing_else(machine, tmp_path, monkeypatch):
    assert find_psql(None) == find_bundle().programs / "psql"
    monkeypatch.setattr(programs, "find_bundle", lambda: None)
    with pytest.raises(DatabaseUnavailableError, match="Install it"):
        chosen(tmp_path)
    own = machine("lib/15", "15.18", names=["postgres", "initdb", "psql"])
    assert (chosen(tmp_path), find_psql(None)) == (own, own / "psql")


def test_a_database_on_debians_build_comes_back_from_its_backup_when_that_build_has_gone(office, request):
    debians = sorted(Path("/usr/lib/postgresql").glob("1[4-7]/bin/initdb"))
    if not debians:
        missing("Debian's PostgreSQL, in a version before the bundle's,")
    folder, saved = debians[-1].parent, office.folder / "company.backup"
    office.add_work("A")
    office.run("backup", saved)
    office.set(database_url="", keep_backups=2, postgres_bin=office.folder)
    assert "postgres_bin" in office.run("status", status=2).err
    office.set(postgres_bin=folder)
    office.run("restore", saved)
    office.run("plan", *QUICKLY)
    assert f"embedded, run from {folder}\n" in office.run("status").out
    assert office.run("sql", "SELECT lower('ÀΩ') AS l, 'a' < 'B' AS less").out == "l,less\nàω,f\n"

    request.getfixturevalue("machine")
    office.set(postgres_bin="")
    said = office.run("status", status=1).err
    assert f"postgresql-{folder.parent.name} on Debian" in said
    _, (_, *places), (_, *restore) = map(shlex.split, re.findall("`(.*?)`", said))
    shutil.move(*places)
    office.run(*restore)
    assert office.run("sql", "SELECT intervention FROM current_assignments").out == "intervention\nA\n"
    assert "PostgreSQL 18." in json.loads(office.run("status", "--json").out)["database"]
