"""`crewroute demo`: a night and the week ahead of a made-up company. It touches no data of the user's."""

import re
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from zoneinfo import ZoneInfo

import solver
from jobs.alerts.outbox import Outbox
from jobs.database import database
from jobs.files.importer import import_files
from jobs.night.request import Delivered, Request
from jobs.night.run import run_night
from jobs.operations.out_folder import writing_to
from jobs.runtime.clock import today
from jobs.settings import Settings
from jobs.settings.file import FOR_NEWCOMERS

INPUT_FOLDER = "demo-input"

_COMPANY = Path(__file__).with_name("company")
_TIMEZONE = "Europe/Rome"
_SEARCH_SECONDS = 2
_RELATIVE_DATE = re.compile(r"<day([+-]\d+)?>")
_FRIDAY = 4


def run_demo(out: Path) -> Delivered:
    day = _next_weekday()
    _write_input(out / INPUT_FOLDER, day)
    with TemporaryDirectory(prefix="crewroute-demo-") as home:
        settings = Settings.model_construct(
            company="Manutenzioni Esempio (made up)",
            dispatcher_phone="+39 091 000 0000",
            timezone=_TIMEZONE,
            urgent_wait_cost=30,
            **{
                name: FOR_NEWCOMERS[name]
                for name in ("look_ahead_days", "leg_minutes", "town_km", "town_speed_kmh")
            },
            home=Path(home),
            sheets_dir=out.absolute(),
        )
        with database(settings) as engine:
            import_files(engine, [out / INPUT_FOLDER], settings.import_options, settings.zone)
            request = Request(day, solver.Options(seconds=_SEARCH_SECONDS))
            delivered = run_night(engine, settings, Outbox(settings), request)
    assert delivered, "the demo's teams work on every weekday"
    return delivered


def _next_weekday() -> date:
    day = today(ZoneInfo(_TIMEZONE)) + timedelta(1)
    return day if day.weekday() <= _FRIDAY else day + timedelta(7 - day.weekday())


def _write_input(folder: Path, day: date) -> None:
    """The files say `<day+3>` for dates, so that the demo is the same on whichever day it is run."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for source in _COMPANY.glob("*.csv"):
            text = _RELATIVE_DATE.sub(
                lambda found: str(day + timedelta(int(found[1] or 0))), source.read_text("utf-8")
            )
            (folder / source.name).write_text(text, "utf-8")
