"""Makes the data folder and starts the server's processes."""

import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO

from models.embedded import account
from models.embedded.address import USER
from models.embedded.folder import PORT, SOCKET_NAME, DatabaseFolder
from models.embedded.programs import MAJOR_VERSION
from models.errors import DatabaseUnavailableError

_KEEPER = Path(__file__).with_name("keeper.py")
_INITDB_OPTIONS = (
    f"--username={USER}",
    "--auth-local=trust",  # only the folder's owner can reach the socket
    "--auth-host=reject",
    "--encoding=UTF8",
    "--locale=C",
    "--locale-provider=builtin",  # knows the case of every letter, whatever locales the machine has
    "--builtin-locale=C.UTF-8",
    "--no-instructions",
)
_SERVER_OPTIONS = (
    "--listen_addresses=",
    f"--port={PORT}",
    "--unix_socket_directories=.",  # the data folder, by a name that is never too long
    "--unix_socket_permissions=0700",
    "--dynamic_shared_memory_type=mmap",  # systemd empties a user's /dev/shm at logout
    "--io_method=sync",
    "--log_checkpoints=off",
)


def launch(folder: DatabaseFolder, server_lock: IO[bytes]) -> None:
    """Start the server without waiting for it. The caller holds the server's lock, and it is passed on."""
    with folder.log.open("wb") as log:
        if not folder.data.exists():
            _create_data(folder, server_lock, log)
        _refuse_another_version(folder)
        account.hand_over(folder.data)
        # No process of the server lives, and after a restart the numbers in these may be anyone's.
        for stale in ("postmaster.pid", f"{SOCKET_NAME}.lock"):
            (folder.data / stale).unlink(missing_ok=True)
        keeper = subprocess.Popen(
            [
                *(sys.executable, "-I", "-S", _KEEPER, folder.users_lock),
                *map(str, (server_lock.fileno(), *account.server_ids())),
                *account.server_command("postgres", folder.data),
                *_SERVER_OPTIONS,
            ],
            cwd=folder.data,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            pass_fds=[server_lock.fileno()],
            start_new_session=True,  # out of reach of this terminal's Ctrl-C
        )
    threading.Thread(target=keeper.wait, daemon=True).start()  # leaves no zombie


def _create_data(folder: DatabaseFolder, server_lock: IO[bytes], log: IO[bytes]) -> None:
    draft = folder.path / "data.draft"
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(mode=0o700)
    account.hand_over(draft)
    user, group = account.server_ids()
    initdb = subprocess.run(
        [*account.server_command("initdb", draft), *_INITDB_OPTIONS],
        cwd=draft,
        env=_environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=log,
        pass_fds=[server_lock.fileno()],
        user=user,
        group=group,
        extra_groups=[] if account.is_root() else None,
    )
    if initdb.returncode != 0:
        raise folder.failure("could not be created")
    draft.rename(folder.data)


def _refuse_another_version(folder: DatabaseFolder) -> None:
    made_by = (folder.data / "PG_VERSION").read_text().strip()
    if made_by != str(MAJOR_VERSION):
        raise DatabaseUnavailableError(
            f"The embedded database in {folder.path} was made by PostgreSQL {made_by}, and this Crewroute "
            f"has {MAJOR_VERSION}. Run `crewroute backup` with the release that made it, move the folder "
            "aside, and run `crewroute restore` with this one."
        )


def _environment() -> dict[str, str]:
    """None of the caller's passwords, locale or PG* variables; only what a program may need to load."""
    kept = {name: os.environ[name] for name in ("LD_LIBRARY_PATH", "TZ") if name in os.environ}
    return {"PATH": os.defpath, "LC_ALL": "C", **kept}
