import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import solver
from jobs.planning.from_database import day_from_database
from jobs.planning.planner import make_plan
from jobs.settings import Settings
from tests.faults.office import Office


class Inbox(HTTPServer):
    """Where the alerts arrive."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Postman)
        self.url = f"json://127.0.0.1:{self.server_port}"
        self.alerts = []

    def about(self, words):
        """The bodies of those with the words in their title."""
        return [alert["message"] for alert in self.alerts if words in alert["title"]]


class _Postman(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.alerts.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(200)
        self.end_headers()


@pytest.fixture
def office(engine, tmp_path):
    with Inbox() as inbox:
        threading.Thread(target=inbox.serve_forever, args=(0.01,), daemon=True).start()
        office = Office(engine, tmp_path, inbox)
        # Compiles the search into its cache, so that no process under test spends its time on that.
        make_plan(day_from_database(engine, office.tomorrow, Settings()), solver.Options(moves=10, threads=1))
        yield office
        for process in office.started:
            process.kill()
            print(process.log.read_text())  # pytest shows it if the test failed
        inbox.shutdown()
