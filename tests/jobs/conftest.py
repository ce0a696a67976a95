import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import solver
from jobs.scheduler.daemon import Daemon


@pytest.fixture
def start_daemon(office):
    """A daemon whose rounds the test makes, in place of APScheduler."""
    daemons = []

    def start():
        daemons.append(Daemon(office.settings))
        return daemons[-1]

    yield start
    for daemon in daemons:
        daemon.close()


@pytest.fixture
def during_the_search(monkeypatch):
    """Has each given action happen in one search, after its input was read."""
    actions, solve = [], solver.solve

    def solve_meanwhile(*arguments):
        if actions:
            actions.pop(0)()
        return solve(*arguments)

    monkeypatch.setattr(solver, "solve", solve_meanwhile)
    return lambda *more: actions.extend(more)


class Inbox(ThreadingHTTPServer):
    """A local web server for alerts and heartbeats."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Receiver)
        self.alerts, self.beats, self.status = [], 0, 200
        self.address = f"127.0.0.1:{self.server_port}"

    @property
    def titles(self):
        return [alert["title"].partition(": ")[2] for alert in self.alerts]

    @property
    def text(self):
        return "\n".join(alert["message"] for alert in self.alerts)


class _Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        alert = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.alerts.append(alert)
        self._answer()

    def do_GET(self):
        self.server.beats += 1
        self._answer()

    def _answer(self):
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def inbox(office):
    with Inbox() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        office.set(
            alert_urls=f"json://user:s3cret@{server.address}/alerts",
            heartbeat_url=f"http://{server.address}/ping/t0ken",
        )
        yield server
        server.shutdown()
