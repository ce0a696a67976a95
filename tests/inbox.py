"""A local web server for alerts and heartbeats."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Inbox(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Receiver)
        self.alerts, self.beats, self.status = [], 0, 200
        self.address = f"127.0.0.1:{self.server_port}"
        self.url = f"json://{self.address}"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def about(self, words):
        """The bodies of the alerts with the words in their title."""
        return [alert["message"] for alert in self.alerts if words in alert["title"]]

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
