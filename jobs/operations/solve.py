"""`crewroute solve`: a plan from files, which is stored nowhere."""

from datetime import date
from pathlib import Path
from typing import Any

import solver
from jobs.files.load import load_files
from jobs.planning.day.day import Day
from jobs.planning.recurrences.occurrences import advanced
from jobs.revising.search import search
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.settings import Settings
from models.values.day_plan import DayPlan
from models.values.snapshot import Snapshot


def plan_from_files(
    paths: list[Path], day: date, settings: Settings, options: solver.Options, out: Path | None
) -> tuple[DayPlan, Path | None]:
    """Also returns the folder of its sheets, if they were asked for."""
    if out and out.resolve() == settings.sheets_root.resolve():
        raise InputError(f"--out {out} holds the sheets of stored plans. Name another folder for a what-if.")
    read = day_from_files(paths, day, settings)
    made = search(read, options)
    if not made.routes:
        log.warning("no_team_works", f"No team works on {day:%A} {day}.", date=day)
    for notice in made.notices:
        log.warning("plan_notice", notice.detail, kind=notice.kind)
    if out is None:
        return made, None

    # The PDF engine is slow to load, and most what-ifs want no pages.
    from jobs.roads.courses import note_courses
    from jobs.sheets.folder import folder_of
    from jobs.sheets.publish import write_pages

    note_courses(made, read.snapshot.travel, settings)
    folder = folder_of(out, day)
    write_pages(made, settings, folder)
    log.info("sheets_written", f"Wrote the sheets to {folder}.", date=day)
    return made, folder


def day_from_files(paths: list[Path], day: date, settings: Settings) -> Day:
    return advanced(Day(day, snapshot_from_files(paths, settings), settings, now(), is_what_if=True))


def snapshot_from_files(paths: list[Path], settings: Settings) -> Snapshot:
    loaded = load_files(paths, settings.import_options, settings.zone)
    for warning in loaded.warnings:
        log.warning("input_doubtful", warning)
    rows: dict[str, Any] = loaded.rows
    return Snapshot(**rows)
