"""`crewroute import`, and `settle` for the doubts that it leaves."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sqlalchemy import Engine

from jobs.database.settings_file import note_the_settings_file
from jobs.files.findings import MAX_LINES
from jobs.files.importer import ImportSummary, import_files
from jobs.planning.day.day import Day
from jobs.planning.recurrences.occurrences import follow_ups
from jobs.planning.write_up.notices import doubt_notice, record_notices
from jobs.revising.prepare import store_advances
from jobs.revising.read import day_from_database
from jobs.roads.geocoder import Nominatim
from jobs.runtime import log
from jobs.runtime.clock import now, today
from jobs.runtime.errors import InputError
from jobs.runtime.text import first_few
from jobs.settings import Settings
from models.queries.doubts import settle_doubts, standing_doubts
from models.tables import INPUT_TABLES
from models.text.spelling import did_you_mean, quoted

_MOST_WARNINGS = 50


def import_and_review(
    engine: Engine,
    settings: Settings,
    paths: Sequence[Path],
    *,
    dry_run: bool,
    reopen: bool,
    skip_faulty: bool = False,
    force: bool = False,
) -> ImportSummary:
    """Some slips show only against the calendar, so the result is looked at as a night would see it."""
    geocoder = Nominatim(settings.geocoder_url.get_secret_value(), engine) if settings.geocoder_url else None
    summary = import_files(
        engine,
        paths,
        settings.import_options,
        settings.zone,
        dry_run=dry_run,
        reopen=reopen,
        skip_faulty=skip_faulty,
        force=force,
        geocoder=geocoder,
    )
    day = day_from_database(engine, today(settings.zone), settings)
    if dry_run:
        day = _with_rows_of(summary, day)
    elif steps := follow_ups(day):
        store_advances(engine, steps, None)
    if settings.file and not dry_run:
        note_the_settings_file(engine, settings)
    doubts = [
        f"{place}: {doubt_notice(doubt).detail}"
        for place, doubt in summary.doubts
        if doubt.kind != "row_skipped"
    ]
    notices = [notice.detail for notice in record_notices(day)] if day.snapshot.teams else []
    for warning in (
        *summary.warnings,
        *(f"Skipped {fault}" for fault in summary.skipped_faults),
        *first_few(doubts, MAX_LINES),
        *first_few(notices, _MOST_WARNINGS),
    ):
        log.warning("input_doubtful", warning)
    return summary


def settle(engine: Engine, settings: Settings, codes: Sequence[str]) -> None:
    with engine.begin() as connection:
        standing = {doubt.code for doubt in standing_doubts(connection, today(settings.zone))}
        for code in (code for code in codes if code not in standing):
            hint = did_you_mean(code, standing) or " `crewroute status` lists those that are."
            raise InputError(f"No doubt about {quoted(code)} is waiting to be settled.{hint}")
        settle_doubts(connection, codes, now())


def _with_rows_of(summary: ImportSummary, day: Day) -> Day:
    tables = {}
    for table in (table for table in INPUT_TABLES if table.name != "travel"):
        rows = {
            tuple(getattr(row, name) for name in table.key): row for row in getattr(day.snapshot, table.name)
        }
        rows |= {key: table.model(**values) for key, values in summary.changed_rows[table.name].items()}
        tables[table.name] = list(rows.values())
    return replace(day, snapshot=replace(day.snapshot, **tables))  # type: ignore[arg-type]
