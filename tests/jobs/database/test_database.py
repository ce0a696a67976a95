"""Nights on servers as companies run them: behind a pooler, with their own habits, or shared."""

import json
import os
import re
import socket
import threading
from contextlib import contextmanager

import pytest
import sqlalchemy as sa

from jobs.database import database
from models.database.embedded.locks import wait_until
from models.database.locks import Lock, PlanningLock, holder_of
from tests.jobs.roads.network import listening, reserved_port
from tests.office import MONDAY, QUICKLY, TUESDAY, WEDNESDAY, assigned, opened
from tests.programs import installed

LOCKS = (
    "SELECT pid FROM pg_locks WHERE locktype = 'advisory'"
    " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
)


def address_of(engine):
    with engine.connect() as connection:
        info = connection.connection.driver_connection.info
        return info.host, info.port


def set_for_the_database(office, **habits):
    for name, value in habits.items():
        office.sql(f"ALTER DATABASE {office.engine.url.database} SET {name} = '{value}'")


@contextmanager
def relay_to(host, port):
    """A port for the server. PgBouncer refuses to be root, so it may not reach root's embedded socket."""

    def pump(source, sink):
        with source:
            try:
                while data := source.recv(65536):
                    sink.sendall(data)
                sink.shutdown(socket.SHUT_RDWR)
            except OSError:
                pass

    def serve(door):
        while True:
            try:
                client, _ = door.accept()
            except OSError:
                return
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            server = socket.socket(socket.AF_UNIX)
            server.connect(f"{host}/.s.PGSQL.{port}")
            for ends in ((client, server), (server, client)):
                threading.Thread(target=pump, args=ends, daemon=True).start()

    if not host.startswith("/"):
        yield host, port
        return
    with socket.create_server(("127.0.0.1", 0)) as door:
        threading.Thread(target=serve, args=(door,), daemon=True).start()
        yield door.getsockname()
        door.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def pooled(office, tmp_path):
    """PgBouncer in transaction mode, which gives each transaction the session that has waited longest."""
    url, program = office.engine.url, installed("pgbouncer", "/usr/sbin")
    with relay_to(*address_of(office.engine)) as (host, server_port), reserved_port() as port:
        login = f"user={url.username}" + (f" password={url.password}" if url.password else "")
        (tmp_path / "pgbouncer.ini").write_text(
            f"[databases]\npooled = host={host} port={server_port} dbname={url.database} {login}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\nserver_round_robin = 1\ndefault_pool_size = 4\n"
        )
        as_user = ["--user=nobody"] if os.geteuid() == 0 else []
        with listening([program, "--quiet", *as_user, tmp_path / "pgbouncer.ini"], port):
            office.set(database_url=f"postgresql://{url.username}@127.0.0.1:{port}/pooled")
            yield office


def test_nights_behind_pgbouncer_leave_no_lock_and_keep_the_companys_clock(pooled, start_daemon):
    set_for_the_database(pooled, DateStyle="German", TimeZone="Asia/Kathmandu")
    pooled.set(keep_backups=1)
    pooled.add_work("A")
    assert assigned(pooled.plan()) == {"A"}
    assert pooled.sql(LOCKS) == []
    daemon = start_daemon()
    for day in (MONDAY, TUESDAY):
        pooled.at(day, "22:01")
        assert daemon.make_a_round() is None
        assert pooled.sql(LOCKS) == []
    assert pooled.column("SELECT plan_date FROM plan_summaries") == [TUESDAY, WEDNESDAY]
    assert pooled.column("SELECT DISTINCT status FROM runs") == ["succeeded"]
    assert pooled.run("sql", "SELECT starts_at FROM current_assignments").out.endswith("12 08:15:00+01\n")
    pooled.run("restore", *(pooled.folder / "backups").iterdir(), "--force")


def test_behind_pgbouncer_the_lock_keeps_a_second_planner_out(pooled):
    def give_up():
        raise TimeoutError

    with database(pooled.settings) as engine:
        with opened(engine).planning_lock():
            for _ in range(5):  # more than there are sessions
                with pytest.raises(TimeoutError), PlanningLock(engine, give_up):
                    pass
        with PlanningLock(engine, give_up):
            assert len(pooled.sql(LOCKS)) == 1


@pytest.mark.parametrize("style", ["SQL, DMY", "Postgres"])
def test_the_servers_date_style_changes_no_plan(office, style):
    set_for_the_database(office, DateStyle=style)
    office.add_work("A")
    assert office.plan()["routes"][0]["stops"][0]["start"] == "08:15"
    assert json.loads(office.run("status", "--json").out)["last_run"]["plan_date"] == "2027-01-12"


def test_the_lock_outlives_the_servers_limits_on_idleness_and_keeps_no_snapshot(office):
    limits = ("idle_session_timeout", "idle_in_transaction_session_timeout", "transaction_timeout")
    with database(office.settings) as engine:
        known = office.column("SELECT name FROM pg_settings WHERE name = ANY(:names)", names=list(limits))
        set_for_the_database(office, **dict.fromkeys(known, "1500ms"))
        engine.dispose()
        with opened(engine).planning_lock(), engine.connect() as bystander:
            holder = holder_of(bystander, Lock.PLANNING)
            other = bystander.scalar(sa.text("SELECT pg_backend_pid()"))
            sessions = "SELECT backend_xmin FROM pg_stat_activity WHERE pid = :pid"
            assert wait_until(lambda: not office.sql(sessions, pid=other), 30)
            bystander.invalidate()
            assert office.sql(sessions, pid=holder) == [(None,)]
            assert office.column(LOCKS) == [holder]


def test_a_long_wait_for_the_lock_is_announced_once_and_its_advice_frees_the_night(
    office, inbox, monkeypatch
):
    def status_at(clock, expected):
        office.at(MONDAY, clock)
        return json.loads(office.run("status", "--json", status=expected).out)

    def follow_the_advice():
        (advice,) = inbox.about("Planning is held up")
        office.run("sql", re.search(r'sql "(.*)"', advice)[1])

    def not_yet():
        assert inbox.alerts == []
        office.at(MONDAY, "23:00")

    steps = [
        lambda: office.at(MONDAY, "22:45"),
        not_yet,
        lambda: office.at(MONDAY, "23:30"),
        follow_the_advice,
    ]
    monkeypatch.setattr("models.database.locks._POLL_SECONDS", 0)
    waiting = PlanningLock.__init__

    def with_steps(lock, engine, on_wait):
        waiting(lock, engine, lambda: (on_wait(), steps and steps.pop(0)()))

    with office.opened.planning_lock():
        assert status_at("22:10", 0)["attention"] == []
        assert "has the planning lock" in status_at("22:30", 1)["attention"][0]
        monkeypatch.setattr(PlanningLock, "__init__", with_steps)
        office.run("plan", *QUICKLY)
    assert steps == []
    assert office.column("SELECT status FROM runs") == ["succeeded"]


def test_libpqs_urls_with_several_hosts_or_a_sockets_folder_work(office):
    host, port = address_of(office.engine)
    url, place = office.engine.url, f"{host.replace('/', '%2F')}:{port}"
    login = url.username + (f":{url.password}" if url.password else "")
    with reserved_port() as dead:
        for places in (place, f"127.0.0.1:{dead},{place}"):
            office.set(
                database_url=f"postgres://{login}@{places}/{url.database}?target_session_attrs=primary"
            )
            assert office.run("sql", "SELECT count(*) FROM teams").out == "count\n2\n"


def test_status_says_which_server_is_in_use(office):
    major = office.column("SHOW server_version_num")[0][:2]
    office.plan()
    assert re.search(rf"Database: PostgreSQL {major}\.\d+, at database_url", office.run("status").out)
