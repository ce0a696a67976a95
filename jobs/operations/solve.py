"""Makes a plan from files, and stores it nowhere."""

from datetime import date
from pathlib import Path
from typing import Any

import solver
from jobs.files.load import load_files
from jobs.planning.day.day import Day
from jobs.planning.recurrences.occurrences import with_recurrence_updates
from jobs.revising.search import search
from jobs.roads.courses import note_courses
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.remarks import Answer, refusal, warning
from jobs.settings import Settings
from models.values.day_plan import DayPlan
from models.values.snapshot import Snapshot


def company_from_files(paths: list[Path], settings: Settings) -> Answer[Snapshot]:
    loaded = load_files(paths, settings.import_options, settings.zone)
    rows: dict[str, Any] = loaded.rows
    return Answer(
        Snapshot(**rows), [warning("input_doubtful", "{line}", line=line) for line in loaded.warnings]
    )


def what_if_day(company: Snapshot, day: date, settings: Settings) -> Day:
    return with_recurrence_updates(Day(day, company, settings, now(), is_what_if=True))


def what_if(day: Day, options: solver.Options, out: Path | None) -> Answer[tuple[DayPlan, Path | None]]:
    """Returns the plan, and the folder of its sheets if they were asked for."""
    if out and out.resolve() == day.settings.sheets_root.resolve():
        raise refusal("folder_in_use", "{folder} holds the sheets of stored plans.", folder=out)
    made, folder = search(day, options), None
    warnings = [warning("plan_notice", "{line}", line=each.detail, kind=each.kind) for each in made.notices]
    if not made.routes:
        warnings.insert(0, warning("no_team_works", "No team works on {date:%A} {date}.", date=day.date))
    if out:
        # The PDF engine is slow to load, and most what-ifs want no pages.
        from jobs.sheets.folder import folder_of
        from jobs.sheets.publish import write_pages

        note_courses(made, day.snapshot.travel, day.settings)
        write_pages(made, day.settings, folder := folder_of(out, day.date))
        log.info("sheets_written", f"Wrote the sheets to {folder}.", date=day.date)
    return Answer((made, folder), warnings)
