"""Names the files of an embedded database."""

import os
import pwd
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from models.database.errors import DatabaseUnavailableError

PORT = 5432  # only names the socket: nothing listens on the network
SOCKET_NAME = f".s.PGSQL.{PORT}"


@dataclass(frozen=True)
class DatabaseFolder:
    """Names a folder that only its owner can enter. That keeps others from the data and the socket."""

    path: Path

    @classmethod
    def under(cls, home: Path) -> Self:
        return cls(home.resolve() / "database")

    @property
    def data(self) -> Path:
        """Returns PostgreSQL's own folder, with the socket. It is whole or absent."""
        return self.path / "data"

    @property
    def log(self) -> Path:
        """Returns the log of the server's latest start."""
        return self.path / "server.log"

    @property
    def door_lock(self) -> Path:
        """Returns the file that a process locks while it enters or leaves."""
        return self.path / "door.lock"

    @property
    def users_lock(self) -> Path:
        """Returns the file whose lock is shared by all who use the server."""
        return self.path / "users.lock"

    @property
    def server_lock(self) -> Path:
        """Returns the file whose lock each server process inherits. It is free once the last is gone."""
        return self.path / "server.lock"

    def failure(self, what: str) -> DatabaseUnavailableError:
        log = self.log.read_text(errors="replace") if self.log.exists() else ""
        said = "".join(f"\n  {line}" for line in log.strip().splitlines()[-6:] if line)
        ending = f" PostgreSQL's log ends:{said}" if said else ""
        return DatabaseUnavailableError(f"The embedded database in {self.path} {what}.{ending}")


def prepare_folder(home: Path) -> DatabaseFolder:
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = DatabaseFolder.under(home).path
    path.mkdir(mode=0o700, exist_ok=True)
    found = path.stat()
    if found.st_uid != os.geteuid():
        raise DatabaseUnavailableError(
            f"The embedded database in {path} belongs to {_user_name(found.st_uid)}, and serves one account "
            "alone. Run Crewroute as that user, or set home to a folder of your own."
        )
    if found.st_mode & 0o077:
        path.chmod(stat.S_IMODE(found.st_mode) & 0o700)
    return DatabaseFolder(path)


def _user_name(uid: int) -> str:
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"user {uid}"
