"""A real `crewroute` process, and its log as it is written.

Importing the libraries takes most of a short run. So, unless it is `cold`, the process is forked from one
that has only imported them.
"""

import json
import multiprocessing
import os
import signal
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

from jobs.cli.main import main

PATIENCE_SECONDS = 90  # never waited out unless a test is failing
COMMAND = str(Path(sys.executable).with_name("crewroute"))

_warm = multiprocessing.get_context("forkserver")
_warm.set_forkserver_preload(["jobs.cli.main", "jobs.alerts.delivery", "jobs.operations.plan"])


def _become_crewroute(command, environment, log, cold):
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), 2)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    if cold:
        os.execve(COMMAND, command, environment)
    os.environ.clear()
    os.environ.update(environment)
    time.tzset()
    sys.argv, sys.dont_write_bytecode = command, True
    main()


class Crewroute:
    def __init__(self, arguments, environment, log, cold):
        self.log = log
        log.touch()
        self._process = _warm.Process(
            target=_become_crewroute, args=([COMMAND, *arguments], environment, log, cold)
        )
        self._process.start()
        self.system = psutil.Process(self._process.pid)

    def logged(self, event):
        """Fails on any whole line that is not an event."""
        *lines, _ = self.log.read_text().split("\n")
        return [entry for entry in map(json.loads, lines) if entry["event"] == event]

    def _has_crashed(self):
        return "Traceback" in self.log.read_text()

    def reaches(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (condition() or self._has_crashed() or self._process.exitcode is not None):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert not self._has_crashed()
        assert condition()

    def logs(self, event):
        self.reaches(lambda: self.logged(event))

    def gets_into_the_search(self):
        """Past loading the compiled code. Processor time means the same on a busy machine."""
        self.logs("search_started")
        start = self.system.cpu_times().user
        self.reaches(lambda: self.system.cpu_times().user > start + 1.5)

    @contextmanager
    def frozen_in_the_search(self):
        self.logs("search_started")
        self.system.suspend()
        assert not self.logged("plan_stored")
        yield
        self.system.resume()

    def ends(self, sent=None, within=PATIENCE_SECONDS):
        """Its exit status, or None if it is still running."""
        if sent and self._process.is_alive():
            self.system.send_signal(sent)
        self._process.join(within)
        return self._process.exitcode

    def kill(self):
        self.ends(signal.SIGKILL)
