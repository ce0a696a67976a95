"""Runs the server, and stops it once its last user has left or died.

    keeper.py USERS_LOCK USER_ID GROUP_ID COMMAND...

It is run as a script and imports only the standard library, so that it starts at once.
"""

import fcntl
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

_SECONDS_TO_STOP = 20


def keep(users_lock: Path, user: int, group: int, command: list[str]) -> None:
    server = subprocess.Popen(
        command,
        close_fds=False,  # it inherits the server's lock and its data folder
        user=user,
        group=group,
        extra_groups=[] if os.geteuid() == 0 else None,
    )
    threading.Thread(target=_stop_when_unused, args=(server, users_lock), daemon=True).start()
    server.wait()


def _stop_when_unused(server: subprocess.Popen[bytes], users_lock: Path) -> None:
    # The lock is kept until this process ends, so a newcomer waits and then starts afresh.
    fcntl.flock(os.open(users_lock, os.O_RDWR), fcntl.LOCK_EX)
    server.send_signal(signal.SIGINT)  # PostgreSQL's fast shutdown
    try:
        server.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        server.send_signal(signal.SIGQUIT)  # its immediate one; the next start replays the log


if __name__ == "__main__":
    keep(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
