"""Replays weeks of nights from files, and stores them nowhere."""

from datetime import date, timedelta
from functools import partial
from pathlib import Path

import solver
from jobs.operations.out_folder import writing_to
from jobs.planning.day.day import Day
from jobs.planning.planner import make_plan
from jobs.planning.simulation.replay import Replay, days_expected, first_day_with_work, replayed
from jobs.revising.search import planned_with_fallback
from jobs.runtime.clock import today
from jobs.runtime.progress_bar import showing_nights
from jobs.runtime.remarks import Answer, refusal, warning
from jobs.settings import Settings
from models.values.attention import Attention
from models.values.day_plan import DayPlan, Season
from models.values.snapshot import Snapshot

_ABOUT_ALL_DAYS = {
    Attention.NO_VEHICLE,
    Attention.NO_WORKERS,
    Attention.LOOK_AHEAD,
    Attention.ROAD_SERVER_DOWN,
}


def replays_of(
    runs: list[tuple[str, Snapshot, Settings]], first_day: date | None, last_day: date | None
) -> list[Replay]:
    """Returns a replay for each named company. All start on one day, so that they can be compared."""
    tomorrow = today(runs[0][2].zone) + timedelta(1)
    first_day = first_day or min(first_day_with_work(company, tomorrow) for _, company, _ in runs)
    if last_day and last_day < first_day:
        words = "The last day, {last}, is before the first day, {first}."
        raise refusal("days_reversed", words, first=first_day, last=last_day)
    return [Replay(*run, first_day, last_day) for run in runs]


def simulated(replay: Replay, options: solver.Options) -> Answer[Season]:
    with showing_nights(days_expected(replay)) as (on_night, on_progress):

        def night(day: Day) -> DayPlan:
            on_night(day.date, (day.date - replay.first_day).days)
            return planned_with_fallback(
                day, partial(make_plan, options=options, on_progress=on_progress), None
            )

        season = replayed(replay, night)
    if not season.days:
        words = "No team of {name} works from {first_day} " + ("to {last_day}." if replay.last_day else "on.")
        facts = {"name": replay.name, "first_day": replay.first_day, "last_day": replay.last_day}
        raise refusal("no_working_day", f"{words} Check its teams, or give other dates.", **facts)
    lines = (each.detail for day in season.days for each in day.notices if each.kind in _ABOUT_ALL_DAYS)
    return Answer(season, [warning("plan_notice", "{line}", line=line) for line in dict.fromkeys(lines)])


def make_room_for_charts(folder: Path) -> None:
    """Makes the folder. Call it before the simulation, so that a wrong folder does not waste that."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)


def write_charts(seasons: list[Season], settings: Settings, folder: Path) -> Path:
    from jobs.sheets.publish import style_of
    from templates import SIMULATION, render_seasons

    with writing_to(folder):
        (folder / SIMULATION).write_bytes(render_seasons(seasons, style_of(settings)))
    return folder / SIMULATION
