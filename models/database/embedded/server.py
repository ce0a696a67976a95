"""Shares one server among all who want it: the first to enter starts it, and the last sees it stop."""

import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

import sqlalchemy as sa

from models.database.embedded.address import accepts_connections, url_of
from models.database.embedded.folder import DatabaseFolder, prepare_folder
from models.database.embedded.launch import launch
from models.database.embedded.locks import try_lock, unlock, wait_until
from models.database.errors import DatabaseUnavailableError

_PATIENCE_SECONDS = 120
_SECONDS_FOR_THE_KEEPER = 1


@contextmanager
def embedded_server(home: Path, postgres_bin: Path | None = None) -> Iterator[sa.URL]:
    """Gives the URL of the database under `home`, which is created and started if need be.

    Any number of processes, threads and nested blocks may be inside at once. Entering brings a dead
    server back, at the URL that those already inside hold.
    """
    with ExitStack() as stack:
        try:
            folder = prepare_folder(home)
            locks = folder.door_lock, folder.users_lock, folder.server_lock
            door, users, server = (stack.enter_context(path.open("ab")) for path in locks)
            url = url_of(folder.data)
            if not wait_until(lambda: try_lock(door) and try_lock(users, shared=True), _PATIENCE_SECONDS):
                raise folder.failure("is held up by another command that is starting or stopping it")
            stack.callback(_leave, folder, url, door, users, server)
            _bring_up(folder, url, postgres_bin)
            unlock(door)
        except OSError as error:
            raise DatabaseUnavailableError(
                f"The embedded database cannot start in {home}: {error}. "
                "Mend that, set home to another folder, or set database_url."
            ) from error
        yield url


def _bring_up(folder: DatabaseFolder, url: sa.URL, postgres_bin: Path | None) -> None:
    launched = False

    def is_up() -> bool:
        nonlocal launched
        if accepts_connections(url):
            return True
        with folder.server_lock.open("ab") as server_lock:
            if try_lock(server_lock):
                if launched:
                    raise folder.failure("did not start")
                launch(folder, server_lock, postgres_bin)
                launched = True
        return False

    if not wait_until(is_up, _PATIENCE_SECONDS):
        raise folder.failure(f"still has postgres processes, but none answered in {_PATIENCE_SECONDS} s")


def _leave(folder: DatabaseFolder, url: sa.URL, door: IO[bytes], users: IO[bytes], server: IO[bytes]) -> None:
    alone_at_the_door = wait_until(lambda: try_lock(door), _PATIENCE_SECONDS)
    unlock(users)
    if not alone_at_the_door or _others_are_inside(users):
        return
    if not wait_until(lambda: try_lock(server), _SECONDS_FOR_THE_KEEPER):
        if accepts_connections(url):
            _stop_without_keeper(folder)
        wait_until(lambda: try_lock(server), _PATIENCE_SECONDS)


def _others_are_inside(users: IO[bytes]) -> bool:
    """Says whether others use the server. They share the lock; the keeper takes it once all have left."""
    inside = not try_lock(users) and try_lock(users, shared=True)
    unlock(users)
    return inside


def _stop_without_keeper(folder: DatabaseFolder) -> None:
    with suppress(FileNotFoundError, ProcessLookupError):  # it has just stopped after all
        os.kill(int((folder.data / "postmaster.pid").read_bytes().split()[0]), signal.SIGINT)
