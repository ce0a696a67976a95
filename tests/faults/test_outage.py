"""These stop the server, so they bring one of their own. Crewroute knows it only as a `database_url`."""

import signal
from contextlib import ExitStack, contextmanager
from datetime import datetime, timedelta

import psutil
import pytest
import sqlalchemy as sa

from models.database.embedded import embedded_server
from models.database.embedded.address import accepts_connections
from models.database.embedded.locks import wait_until
from models.database.schema import migrate


class Server(ExitStack):
    def __init__(self, home):
        super().__init__()
        self._home = home
        self.url = self.enter_context(embedded_server(home))

    @contextmanager
    def down(self):
        pid = int((self._home / "database/data/postmaster.pid").read_bytes().split()[0])
        psutil.Process(pid).send_signal(signal.SIGINT)
        assert wait_until(lambda: not accepts_connections(self.url), 30)
        try:
            yield
        finally:
            self.enter_context(embedded_server(self._home))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def engine(server):
    engine = sa.create_engine(server.url, pool_pre_ping=True)
    with engine.begin() as connection:
        connection.exec_driver_sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    migrate(engine)
    yield engine
    engine.dispose()


def test_a_server_that_is_down_at_run_at_is_announced_and_the_night_tried_again(office, server):
    with server.down():
        run_at = datetime.now(office.zone).replace(microsecond=0) + timedelta(seconds=3)
        daemon = office.start("run", run_at=run_at.time())
        daemon.reaches(lambda: office.inbox.about(f"Planning {office.tomorrow} failed"))
    daemon.reaches(lambda: office.inbox.about("ready after all"))

    office.assert_whole_plan_on_paper()
    assert office.runs()[-4:] == ["failed", "failed", "failed", "succeeded"]
    first, second, third, *_ = office.column(
        f"SELECT started_at FROM runs WHERE plan_date = '{office.tomorrow}' ORDER BY id"
    )
    assert run_at <= first
    assert third - second >= timedelta(seconds=4)
    assert second - first >= timedelta(seconds=2)
    (alert,) = office.inbox.about(f"Planning {office.tomorrow} failed")
    assert "Cannot reach the database" in alert


def test_a_restart_during_the_search_costs_nothing(office, server):
    daemon = office.start("run", seconds=0.5)
    with daemon.frozen_in_the_search(), server.down():
        pass
    daemon.reaches(lambda: office.runs() == ["succeeded"])
    office.assert_whole_plan_on_paper()


def test_a_server_that_stops_during_the_write_keeps_none_of_it_and_the_daemon_tries_again(office, server):
    # Stopping the server also ends the test's own hold on the table.
    with (
        pytest.raises(sa.exc.OperationalError),
        office.daemon_caught("in the write") as daemon,
        server.down(),
    ):
        daemon.logs("night_failed")
    daemon.reaches(lambda: office.runs()[-1] == "succeeded")
    assert office.runs()[0] == "failed"
    assert office.revisions() == [(1, True)]
    office.assert_whole_plan_on_paper()
