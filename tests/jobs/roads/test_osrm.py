"""What a real OSRM cannot be made to do, a small server of the test's own does."""

import base64
import json
import threading
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from jobs.roads import osrm
from jobs.roads.osrm import RoadServer, RoadServerError, RoadService
from jobs.roads.places import places_of
from models.queries.roads import NO_ROUTE

TABLE = {
    "code": "Ok",
    "distances": [[1200.6]],
    "durations": [[90.4]],
    "sources": [{"distance": 3.0}],
    "destinations": [{"distance": 4.0}],
}


@contextmanager
def mock_server(respond):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            respond(self)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,)).start()
        try:
            yield f"127.0.0.1:{http.server_port}"
        finally:
            http.shutdown()


def reply(body, status=200):
    def respond(request):
        request.send_response(status)
        request.end_headers()
        request.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    return respond


def ask(respond, url="http://{}"):
    with (
        mock_server(respond) as address,
        closing(RoadService(RoadServer(url.format(address), 90, 1000, 100))) as service,
    ):
        return service.ask(places_of([(38.5, -0.00001)]), places_of([(-33.25, 151.0)]))


def test_longitude_comes_first_and_the_urls_login_path_and_key_are_passed_on():
    seen = []

    def respond(request):
        seen.extend([request.path, request.headers["Authorization"]])
        reply(TABLE)(request)

    answer = ask(respond, "http://ann:s%40cret@{}/osrm/?key=k")
    assert seen == [
        "/osrm/table/v1/driving/-0.000010,38.500000;151.000000,-33.250000"
        "?sources=0&destinations=1&annotations=duration,distance&generate_hints=false&key=k",
        f"Basic {base64.b64encode(b'ann:s@cret').decode()}",
    ]
    assert (answer.metres.item(), answer.seconds.item()) == (1201, 90)


@pytest.mark.parametrize(
    ("change", "leg"),
    [({"durations": [[None]]}, (NO_ROUTE, NO_ROUTE)), ({"distances": [[-0.7]]}, (0, 90))],
)
def test_half_a_leg_is_no_road_and_a_slightly_negative_one_is_zero(change, leg):
    answer = ask(reply(TABLE | change))
    assert (answer.metres.item(), answer.seconds.item()) == leg


@pytest.mark.parametrize(
    ("respond", "said"),
    [
        (reply({"code": "NoTable"}, 400), "HTTP 400 with the code NoTable"),
        (reply({"code": "NoSegment"}, 400), "HTTP 400 with the code NoSegment"),
        (reply({"code": "TooBig"}, 400), "refuses even the smallest"),
        (reply("<h1>Bad gateway</h1>", 502), "HTTP 502, and not as OSRM does"),
        (reply("<h1>Welcome</h1>"), "HTTP 200, and not as OSRM does"),
        (reply([]), "not as OSRM does"),
        (reply({"code": "Ok", "durations": [[90.4]]}), "not a table"),
        (reply(TABLE | {"distances": [[1, 2]]}), "not a table"),
        (reply(TABLE | {"distances": [[1e30]]}), "not a table"),
        (reply(TABLE | {"sources": [None]}), "not a table"),
        (lambda _: None, "no proper answer"),
    ],
)
def test_a_bad_answer_is_named_without_the_urls_secrets(respond, said):
    with pytest.raises(RoadServerError, match=said) as raised:
        ask(respond, "http://ann:secret@{}/secret?key=secret")
    assert "secret" not in str(raised.value)


def test_a_dropped_connection_is_tried_once_more():
    responses = iter([lambda _: None, reply(TABLE)])
    assert ask(lambda request: next(responses)(request)).metres.item() == 1201


def test_a_busy_or_restarting_server_is_asked_again():
    responses = iter([reply("Slow down", 429), reply("", 503), reply(TABLE)])
    assert ask(lambda request: next(responses)(request)).metres.item() == 1201


def test_an_answer_that_trickles_does_not_hold_up_the_night(monkeypatch):
    monkeypatch.setattr(osrm, "_SECONDS_FOR_ONE_ANSWER", 0.3)
    given_up = threading.Event()

    def trickle(request):
        reply(" ")(request)
        with suppress(OSError):
            while not given_up.wait(0.02):
                request.wfile.write(b" ")

    with pytest.raises(RoadServerError, match="did not answer within"):
        ask(trickle)
    given_up.set()


def test_a_slow_server_gets_only_so_much_of_the_night(monkeypatch):
    monkeypatch.setattr(osrm, "_SECONDS_FOR_ALL_ANSWERS", -1)
    with pytest.raises(RoadServerError, match="had not given all the legs"):
        ask(reply(TABLE))
