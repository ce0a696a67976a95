"""Finds PostgreSQL's programs: in `postgres_bin`, the distribution's folders, on PATH, or else bundled."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from glob import glob
from pathlib import Path
from select import select

from models.database.embedded import account
from models.database.embedded.bundle import find_bundle
from models.database.embedded.folder import DatabaseFolder
from models.database.errors import DatabaseUnavailableError, ProgramsGoneError, WrongProgramsError

OLDEST_SERVER = 14
DISTRIBUTIONS_FOLDERS = (
    "/usr/lib/postgresql/*/bin",  # Debian and Ubuntu
    "/usr/pgsql-*/bin",  # Red Hat and its relatives
    "/usr/lib/postgresql[0-9]*/bin",  # SUSE
    "/usr/libexec/postgresql[0-9]*",  # Alpine
    "/opt/homebrew/opt/postgresql@*/bin",
)


@dataclass(frozen=True)
class Programs:
    folder: Path
    major: int


def programs_for(folder: DatabaseFolder, postgres_bin: Path | None) -> Programs:
    """Returns programs of the major version that made the data folder. A new one takes the first found."""
    needed = (folder.data / "PG_VERSION").read_text().strip() if folder.data.exists() else None
    named = _usable(postgres_bin) if postgres_bin else None
    found = next((each for each in _all_programs(named) if needed in (None, str(each.major))), None)
    if needed and not found:
        gone = (
            f" The setting postgres_bin names {postgres_bin}: correct or remove it." if postgres_bin else ""
        )
        raise ProgramsGoneError(
            f"The embedded database in {folder.path} was made by PostgreSQL {needed}, whose programs were "
            f"not found. Nothing was changed.{gone} Install PostgreSQL {needed} (the package "
            f"postgresql-{needed} on Debian, postgresql={needed} on conda-forge), and if need be name its "
            "bin folder in postgres_bin.",
            folder.path,
        )
    if postgres_bin and not named:
        raise WrongProgramsError(
            f'The setting postgres_bin is "{postgres_bin}", but {_fault_of(postgres_bin)}'
        )
    if not found:
        raise DatabaseUnavailableError(
            f"The embedded database needs the programs of PostgreSQL {OLDEST_SERVER} or later, and none were "
            "found. Install it, name its bin folder in the setting postgres_bin, or set database_url."
        )
    return found


def programs_in_use(home: Path) -> Path:
    """Returns the running server's programs. A command with other settings may have started it."""
    command_line = os.fsdecode((DatabaseFolder.under(home).data / "postmaster.opts").read_bytes())
    return Path(command_line.partition(' "-D"')[0]).parent


def find_psql(preferred: Path | None) -> Path:
    """Returns the path of psql. The bundled one has no TLS, so it comes last here too."""
    folders = [*([preferred] if preferred else []), *_folders_on_path(), *_distributions_folders()]
    if found := shutil.which("psql", path=os.pathsep.join(map(str, folders))):
        return Path(found)
    if bundle := find_bundle():
        return bundle.programs / "psql"
    raise DatabaseUnavailableError("psql was not found. Install it, or give `crewroute sql` a statement.")


def _all_programs(named: Programs | None) -> Iterator[Programs]:
    if named:
        yield named
    yield from filter(None, map(_usable, _distributions_folders()))
    yield from filter(None, map(_usable, _folders_on_path()))
    if (bundle := find_bundle()) and (major := _major_version(bundle.programs)):
        yield Programs(bundle.programs, major)


def _distributions_folders() -> list[Path]:
    """Returns the folders in which distributions install PostgreSQL, the newest version first."""
    found = [folder for pattern in DISTRIBUTIONS_FOLDERS for folder in glob(pattern)]  # noqa: PTH207
    found.sort(key=lambda folder: [int(number) for number in re.findall(r"\d+", folder)], reverse=True)
    return [Path(folder) for folder in found]


def _folders_on_path() -> list[Path]:
    return [folder for folder in map(Path, os.get_exec_path()) if folder.is_absolute()]


def _usable(folder: Path) -> Programs | None:
    major = _major_version(folder)
    if major < OLDEST_SERVER:
        return None
    real = (folder / "postgres").resolve().parent  # it may be a link, in a folder such as /usr/local/bin
    return Programs(real, major) if account.can_run(real) else None


def _fault_of(folder: Path) -> str:
    major = _major_version(folder)
    if not major:
        return "it has no `postgres` and `initdb` that run. Name the folder that has, or remove the setting."
    if major < OLDEST_SERVER:
        return f"that is PostgreSQL {major}. Name the folder of version {OLDEST_SERVER} or later."
    return (
        "PostgreSQL cannot run as root, and other users cannot enter that folder. "
        "Install it elsewhere, such as under /opt, or run Crewroute as an ordinary user."
    )


def _major_version(folder: Path) -> int:
    """Returns the version of the folder's server, or 0 if none runs. Packages of clients have none."""
    if not all(os.access(folder / name, os.X_OK) for name in ("postgres", "initdb")):
        return 0
    try:
        server = subprocess.Popen(
            [folder / "postgres", "--version"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
    except OSError:
        return 0
    with server:  # subprocess's own timeout sleeps, which fails under libfaketime
        assert server.stdout
        said = os.read(server.stdout.fileno(), 4096) if select([server.stdout], [], [], 30)[0] else b""
        server.kill()
    found = re.search(rb"\(PostgreSQL\) (\d+)", said)
    return int(found[1]) if found else 0
