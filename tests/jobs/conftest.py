import pytest

import solver
from jobs.scheduler.daemon import Daemon
from tests.inbox import Inbox
from tests.jobs.planning.company import Company


@pytest.fixture(autouse=True)
def no_pause_before_asking_again(monkeypatch):
    monkeypatch.setattr("jobs.runtime.web.sleep", lambda _: None)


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


@pytest.fixture
def inbox(office):
    with Inbox() as server:
        office.set(
            alert_urls=f"json://user:s3cret@{server.address}/alerts",
            heartbeat_url=f"http://{server.address}/ping/t0ken",
        )
        yield server


@pytest.fixture(params=[0, 5], ids=["one day", "looking ahead"])
def look_ahead_days(request, monkeypatch):
    """Runs a test as an upgraded company plans, and as a new one does."""
    monkeypatch.setenv("CREWROUTE_LOOK_AHEAD_DAYS", str(request.param))
    return request.param


@pytest.fixture
def company():
    return Company()
