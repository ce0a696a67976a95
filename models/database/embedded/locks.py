"""Locks files. The kernel frees a lock when its holder dies, so none is ever stale."""

import fcntl
import time
from collections.abc import Callable
from select import select
from typing import IO


def try_lock(file: IO[bytes], *, shared: bool = False) -> bool:
    try:
        fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def unlock(file: IO[bytes]) -> None:
    fcntl.flock(file, fcntl.LOCK_UN)


def wait_until(condition: Callable[[], bool], seconds: float) -> bool:
    """Waits for the condition, and returns False if the time ran out."""
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        select([], [], [], 0.01)  # time.sleep fails under libfaketime
    return True
