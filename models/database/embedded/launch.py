"""Makes the data folder and starts the server's processes."""

import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO

from models.database.embedded import account
from models.database.embedded.address import USER
from models.database.embedded.folder import PORT, SOCKET_NAME, DatabaseFolder
from models.database.embedded.programs import Programs, programs_for

_KEEPER = Path(__file__).with_name("keeper.py")
_OPEN_FOLDER = "/"  # PostgreSQL 15 leaves its working folder, and must be able to come back by its name
_FIRST_WITH_BUILTIN_LOCALES = 17
_FIRST_WITH_IO_WORKERS = 18
_INITDB_OPTIONS = (
    f"--username={USER}",
    "--auth-local=trust",  # only the folder's owner can reach the socket
    "--auth-host=reject",
    "--encoding=UTF8",
    "--locale=C",
    "--no-instructions",
)
_SERVER_OPTIONS = (
    "--listen_addresses=",
    f"--port={PORT}",
    "--unix_socket_directories=.",  # the data folder, by a name that is never too long
    "--unix_socket_permissions=0700",
    "--dynamic_shared_memory_type=mmap",  # systemd empties a user's /dev/shm at logout
    "--jit=off",  # compiling takes longer than any of our queries
    "--log_checkpoints=off",
)


def launch(folder: DatabaseFolder, server_lock: IO[bytes], postgres_bin: Path | None) -> None:
    """Starts the server without waiting for it. The caller holds the server's lock, and it is passed on."""
    programs = programs_for(folder, postgres_bin)
    with folder.log.open("wb") as log:
        if not folder.data.exists():
            _create_data(folder, programs, server_lock, log)
        account.hand_over(folder.data)
        # No process of the server lives, and after a restart the numbers in these may be anyone's.
        for stale in ("postmaster.pid", f"{SOCKET_NAME}.lock"):
            (folder.data / stale).unlink(missing_ok=True)
        with account.server_command(programs.folder / "postgres", folder.data) as (command, data):
            keeper = subprocess.Popen(
                [
                    *(sys.executable, "-I", "-S", _KEEPER, folder.users_lock),
                    *map(str, account.server_ids()),
                    *command,
                    *_SERVER_OPTIONS,
                    *(["--io_method=sync"] if programs.major >= _FIRST_WITH_IO_WORKERS else []),
                ],
                cwd=_OPEN_FOLDER,
                env=_environment(),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[server_lock.fileno(), data],
                start_new_session=True,  # out of reach of this terminal's Ctrl-C
            )
    threading.Thread(target=keeper.wait, daemon=True).start()  # leaves no zombie


def _create_data(folder: DatabaseFolder, programs: Programs, server_lock: IO[bytes], log: IO[bytes]) -> None:
    draft = folder.path / "data.draft"
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(mode=0o700)
    account.hand_over(draft)
    user, group = account.server_ids()
    with account.server_command(programs.folder / "initdb", draft) as (command, data):
        initdb = subprocess.run(
            [*command, *_INITDB_OPTIONS, *_letter_case(programs)],
            cwd=_OPEN_FOLDER,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=log,
            pass_fds=[server_lock.fileno(), data],
            user=user,
            group=group,
            extra_groups=[] if account.is_root() else None,
        )
    if initdb.returncode != 0:
        raise folder.failure("could not be created")
    draft.rename(folder.data)


def _letter_case(programs: Programs) -> list[str]:
    """Returns options with which the server knows each letter's case. Text is still sorted by its bytes."""
    if programs.major >= _FIRST_WITH_BUILTIN_LOCALES:
        return ["--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
    return [f"--lc-ctype={'en_US.UTF-8' if sys.platform == 'darwin' else 'C.UTF-8'}"]


def _environment() -> dict[str, str]:
    """Returns only the variables that a program may need to load: no password, locale or PG* variable."""
    kept = {name: os.environ[name] for name in ("LD_LIBRARY_PATH", "TZ") if name in os.environ}
    return {"PATH": os.defpath, "LC_ALL": "C", **kept}
