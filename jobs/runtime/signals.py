"""Makes SIGTERM and Ctrl-C end the program soon, and at a good place."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SECONDS_TO_FINISH = 3
_SECONDS_TO_EXIT = 8

_is_asked = threading.Event()
_is_finishing = threading.Event()


class Stopped(BaseException):
    """Not an Exception, so that nothing that outlives failures outlives this."""

    def __init__(self) -> None:
        super().__init__("Stopped by a signal.")


def stop_on_signals() -> None:
    signal.signal(signal.SIGTERM, _ask_to_stop)
    signal.signal(signal.SIGINT, _ask_to_stop)
    signal.signal(signal.SIGALRM, _stop)


def stop_if_asked() -> None:
    """For places that are passed often, since a library may have swallowed the signal's exception."""
    if _is_asked.is_set():
        raise Stopped


@contextmanager
def finishing_first() -> Iterator[None]:
    """A signal gives this block a few seconds, so that a stored plan usually gets its sheets."""
    _is_finishing.set()
    try:
        yield
    finally:
        _is_finishing.clear()
        if _is_asked.is_set():
            signal.alarm(0)
    stop_if_asked()


def _ask_to_stop(*_: object) -> None:
    if _is_asked.is_set():
        return
    _is_asked.set()
    # Tidying up may hang on a dead server. Leaving at once is as safe as kill -9.
    watchdog = threading.Timer(_SECONDS_TO_EXIT, os._exit, [1])
    watchdog.daemon = True
    watchdog.start()
    if not _is_finishing.is_set():
        raise Stopped
    signal.alarm(_SECONDS_TO_FINISH)


def _stop(*_: object) -> None:
    raise Stopped
