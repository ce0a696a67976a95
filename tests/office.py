"""The company of `tests.company`, used through the command line, at a time that the test chooses."""

import json
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from jobs.alerts.outbox import Outbox
from jobs.cli.main import exit_status_of
from jobs.office import Office as OpenOffice
from jobs.settings import Settings
from jobs.settings.file import load_settings
from tests.company import add, add_work, rows

ROME = ZoneInfo("Europe/Rome")
MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = (date(2027, 1, day) for day in range(11, 18))
QUICKLY = ("--moves", "400", "--threads", "1")
NEW_URGENT_WORK = (
    "INSERT INTO interventions (code, site, operation, priority) VALUES ('U', 'FAR', 'CHECK', 'urgent')"
)


@dataclass
class Said:
    out: str
    err: str


def opened(engine, settings=None):
    """Returns what operations are given."""
    settings = settings or Settings(database_url=engine.url.render_as_string(hide_password=False))
    return OpenOffice(engine, settings, Outbox(settings))


class Office:
    def __init__(self, engine, folder, monkeypatch, capsys, clock):
        self.engine, self.folder, self.sheets = engine, folder, folder / "sheets"
        self._monkeypatch, self._capsys, self._clock = monkeypatch, capsys, clock
        url = engine.url.render_as_string(hide_password=False)
        self.set(database_url=url, home=folder, timezone=ROME.key, seconds=0.02, threads=1)
        self.at(MONDAY, "15:00")

    @property
    def settings(self):
        return load_settings()

    @property
    def opened(self):
        return opened(self.engine, self.settings)

    def set(self, **settings):
        for name, value in settings.items():
            self._monkeypatch.setenv(f"CREWROUTE_{name.upper()}", str(value))

    def at(self, day, clock, fold=0):
        """The company's wall clock. The machine's zone and the server's `now()` stay as they are."""
        moment = datetime.fromisoformat(f"{day} {clock}").replace(tzinfo=ROME, fold=fold)
        self._clock.move_to(moment.timestamp())

    def run(self, *arguments, status=0):
        self._capsys.readouterr()
        ended = exit_status_of([str(argument) for argument in arguments])
        said = Said(*self._capsys.readouterr())
        assert ended == status, said
        assert "Traceback" not in said.err, said.err
        return said

    def plan(self, day=TUESDAY, *flags):
        return json.loads(self.run("plan", "--date", day, "--json", *QUICKLY, *flags).out)

    def add(self, table, /, **values):
        add(self.engine, table, **values)

    def add_work(self, code, site="NEAR", operation="CHECK", **values):
        add_work(self.engine, code, site, operation, **values)

    def sql(self, statement, **parameters):
        return rows(self.engine, statement, **parameters)

    def column(self, statement, **parameters):
        return [value for (value,) in self.sql(statement, **parameters)]

    def keep_only_t1(self):
        self.sql("UPDATE teams SET active = false WHERE code = 'T2'")

    def page(self, day, name):
        return (self.sheets / str(day) / name).read_text("utf-8")


def routes(plan):
    """Of the teams that go out."""
    stops = {route["team"]: [stop["intervention"] for stop in route["stops"]] for route in plan["routes"]}
    return {team: codes for team, codes in stops.items() if codes}


def assigned(plan):
    return {code for codes in routes(plan).values() for code in codes}


def reasons(plan):
    return {left["intervention"]: left["reason"] for left in plan["postponed"]}


def times(plan):
    stops = (stop for route in plan["routes"] for stop in route["stops"])
    return {stop["intervention"]: (stop["start"], stop["end"]) for stop in stops}
