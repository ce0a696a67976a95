"""The files of an embedded database."""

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
    """Closed to all but its owner, which is what keeps others from the data and the socket."""

    path: Path

    @classmethod
    def under(cls, home: Path) -> Self:
        return cls(home.resolve() / "database")

    @property
    def data(self) -> Path:
        """PostgreSQL's own folder, with the socket. It is whole or absent."""
        return self.path / "data"

    @property
    def log(self) -> Path:
        """Of the latest start."""
        return self.path / "server.log"

    @property
    def door_lock(self) -> Path:
        """Held by whoever is entering or leaving."""
        return self.path / "door.lock"

    @property
    def users_lock(self) -> Path:
        """Shared by all who use the server."""
        return self.path / "users.lock"

    @property
    def server_lock(self) -> Path:
        """Inherited by every process of the server, so it is free exactly when the last one is gone."""
        return self.path / "server.lock"

    def failure(self, what: str) -> DatabaseUnavailableError:
        last_lines = (
            self.log.read_text(errors="replace").strip().splitlines()[-6:] if self.log.exists() else []
        )
        said = "".join(f"\n  {line}" for line in last_lines if line)
        return DatabaseUnavailableError(
            f"The embedded database in {self.path} {what}."
            + (f" PostgreSQL's log ends:{said}" if said else "")
        )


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
