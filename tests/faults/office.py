"""The small company on a real database, in the afternoon, with tomorrow still to plan."""

import os
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import solver
from jobs.night.decide import Request
from jobs.night.run import run_night
from jobs.settings import Settings
from tests.company import add_work, rows, small_company
from tests.faults.processes import Crewroute
from tests.office import opened

JOBS = [f"JOB-{number}" for number in range(1, 7)]
PAGES = {"all-teams.pdf", "report.html", "team-T1.html", "team-T1.pdf", "team-T2.html", "team-T2.pdf"}


def zone_where_it_is_afternoon():
    """There it is between 14:00 and 15:00, and the clocks never change."""
    hours_behind_utc = (datetime.now(UTC).hour - 14 + 12) % 24 - 12
    return ZoneInfo(f"Etc/GMT{hours_behind_utc:+d}")


class Office:
    def __init__(self, engine, home, inbox):
        self.engine, self.inbox = engine, inbox
        self.zone = zone_where_it_is_afternoon()
        self.tomorrow = datetime.now(self.zone).date() + timedelta(1)
        self.sheets = home / "sheets"
        self.folder = self.sheets / str(self.tomorrow)
        self.started = []
        self._home = home
        small_company(engine)
        self.rows("UPDATE teams SET workdays = '{mon,tue,wed,thu,fri,sat,sun}'")
        for code in JOBS:
            add_work(engine, code)
        add_work(engine, "SUNK", operation="DIVE", priority="urgent")  # nobody can, so each plan has an alert

    def start(self, *arguments, cold=False, **changes):
        """`run` finds that it has missed `run_at`, and catches up at once."""
        settings = {
            "home": self._home,
            "database_url": self.engine.url.render_as_string(hide_password=False),
            "timezone": self.zone.key,
            "run_at": "13:00",
            "seconds": 0.05,
            "threads": 1,
            "log_format": "json",
            "alert_urls": self.inbox.url,
        } | changes
        variables = {f"CREWROUTE_{name.upper()}": str(value) for name, value in settings.items()}
        machine = {"TZ": "UTC", "no_proxy": "*"}
        log = self._home / f"{len(self.started)}.log"
        self.started.append(Crewroute(map(str, arguments), os.environ | machine | variables, log, cold))
        return self.started[-1]

    def plan_and_then_get_more_work(self):
        """Revision 1, made in this process, and a reason for a second."""
        settings = Settings(home=self._home, timezone=self.zone.key)
        request = Request(self.tomorrow, solver.Options(moves=10, threads=1))
        run_night(opened(self.engine, settings), request)
        add_work(self.engine, "LATE-JOB")

    def rows(self, statement):
        return rows(self.engine, statement)

    def column(self, statement):
        return [value for (value,) in self.rows(statement)]

    def runs(self):
        return self.column(f"SELECT status FROM runs WHERE plan_date = '{self.tomorrow}' ORDER BY id")

    def revisions(self):
        return self.rows("SELECT revision, is_current FROM plans ORDER BY id")

    def planned(self):
        return sorted(self.column("SELECT intervention FROM current_assignments"))

    def pages(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def assert_whole_plan_on_paper(self, jobs=JOBS):
        assert self.planned() == jobs
        assert self.column("SELECT intervention FROM postponed_interventions") == ["SUNK"]
        assert list(self.sheets.iterdir()) == [self.folder]
        pages = self.pages()
        assert pages.keys() - {"changed-teams.pdf"} == PAGES
        assert all(page.rstrip().endswith((b"%%EOF", b"</html>")) for page in pages.values())
        assert all(code.encode() in pages["team-T1.html"] for code in jobs)

    @contextmanager
    def holding_up_writes_to(self, table):
        """Gives a function that tells whether someone is waiting to write there."""
        waiting = (
            f"SELECT FROM pg_locks WHERE relation = '{table}'::regclass AND NOT granted"
            " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
        )
        with self.engine.begin() as connection:
            connection.exec_driver_sql(f"LOCK {table} IN SHARE MODE")
            yield lambda: bool(self.rows(waiting))

    @contextmanager
    def daemon_caught(self, place, cold=False):
        if place == "in the search":
            daemon = self.start("run", cold=cold, seconds=600)
            daemon.gets_into_the_search()
            yield daemon
            return
        # A plan's postponements are written after its routes and stops; its alert, just before its sheets.
        table = {"in the write": "postponements", "before the sheets": "alerts"}[place]
        with self.holding_up_writes_to(table) as is_held_up:
            daemon = self.start("run", cold=cold)
            daemon.reaches(is_held_up)
            yield daemon
