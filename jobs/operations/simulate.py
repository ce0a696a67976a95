"""`crewroute simulate`: weeks of nights from files, stored nowhere."""

from datetime import date, timedelta
from pathlib import Path

import solver
from jobs.operations.out_folder import writing_to
from jobs.operations.solve import snapshot_from_files
from jobs.planning.day.day import Day
from jobs.planning.planner import make_plan
from jobs.planning.simulation.replay import Replay, days_expected, first_day_with_work, replayed
from jobs.revising.search import planned_with_fallback
from jobs.runtime import log
from jobs.runtime.clock import today
from jobs.runtime.errors import InputError
from jobs.runtime.progress_bar import showing_nights
from jobs.settings import Settings
from models.values.attention import Attention
from models.values.day_plan import DayPlan, Season

_ABOUT_ALL_DAYS = (
    Attention.NO_VEHICLE,
    Attention.NO_WORKERS,
    Attention.LOOK_AHEAD,
    Attention.ROAD_SERVER_DOWN,
)


def replays_of(
    runs: list[tuple[list[Path], Settings]], first_day: date | None, last_day: date | None
) -> list[Replay]:
    """All start on one day, so that they can be compared."""
    companies = {
        paths: snapshot_from_files(list(paths), runs[0][1])
        for paths in dict.fromkeys(tuple(paths) for paths, _ in runs)
    }
    tomorrow = today(runs[0][1].zone) + timedelta(1)
    first_day = first_day or min(first_day_with_work(company, tomorrow) for company in companies.values())
    if last_day and last_day < first_day:
        raise InputError(
            f"--to {last_day} is before the first day, {first_day}. Give a later one, or an earlier --from."
        )
    return [
        Replay(paths[0].resolve().name, companies[tuple(paths)], settings, first_day, last_day)
        for paths, settings in runs
    ]


def simulated(replay: Replay, options: solver.Options) -> Season:
    with showing_nights(days_expected(replay)) as (on_night, on_progress):

        def night(day: Day) -> DayPlan:
            on_night(day.date, (day.date - replay.first_day).days)
            return planned_with_fallback(
                day, lambda day, legs: make_plan(day, legs, options, on_progress), None
            )

        season = replayed(replay, night)
    if not season.days:
        until = f" to {replay.last_day}" if replay.last_day else " on"
        raise InputError(
            f"No team of {replay.name} works from {replay.first_day}{until}. "
            "Check its teams, or give other dates."
        )
    for detail in dict.fromkeys(
        each.detail for day in season.days for each in day.notices if each.kind in _ABOUT_ALL_DAYS
    ):
        log.warning("plan_notice", detail)
    return season


def make_room_for_charts(folder: Path) -> None:
    """Before the simulation, so that a wrong folder does not waste it."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)


def write_charts(seasons: list[Season], settings: Settings, folder: Path) -> Path:
    from jobs.sheets.publish import style_of
    from templates import SIMULATION, render_seasons

    with writing_to(folder):
        (folder / SIMULATION).write_bytes(render_seasons(seasons, style_of(settings)))
    return folder / SIMULATION
