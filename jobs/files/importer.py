"""`crewroute import`: all of the files or nothing, updating by code."""

from collections.abc import Collection, Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from zoneinfo import ZoneInfo

import psycopg
import sqlalchemy as sa

from jobs.files.findings import Findings, Place, lines
from jobs.files.merge.addresses import Geocoder
from jobs.files.merge.checking import check, lines_of
from jobs.files.merge.doubts import Doubts
from jobs.files.merge.odd_values import flag_slips
from jobs.files.merge.rows import Key, Merged, Row, Stored
from jobs.files.merge.stale_rows import keep_finished, keep_next_due, reopen_returned
from jobs.files.merge.vanished import work_to_close
from jobs.files.records.batch import Values
from jobs.files.records.examples import warn_of_stored_examples
from jobs.files.records.read import Reading, read_paths
from jobs.files.store.lock import lock_out_writers
from jobs.files.store.tables import read_rows, write_rows
from jobs.runtime.clock import now
from jobs.runtime.errors import JobError
from jobs.settings.imports import ImportOptions
from models.queries.doubts import store_doubts, stored_doubts
from models.queries.imports import close_as_left, note_loaded, open_work_loaded_by, work_that_left
from models.tables import INPUT_TABLES, Doubt, Occurrence
from models.tables.columns import table_of


@dataclass(frozen=True)
class Counts:
    added: int
    changed: int
    unchanged: int


@dataclass(frozen=True)
class ImportSummary:
    tables: dict[str, Counts]  # those that the files hold
    warnings: list[str]
    doubts: list[tuple[Place, Doubt]]  # these stay in the report until they are settled
    changed_rows: dict[str, dict[Key, Values]]  # or added, by table
    closed: dict[str, list[str]]  # the work that has left a complete file, by its new status
    skipped_rows: int
    skipped_faults: list[str]


@dataclass(frozen=True)
class ImportChoices:
    dry_run: bool = False
    reopen: bool = False  # lets a file open done or cancelled work again
    skip_faulty: bool = False
    force: bool = False  # lets a complete file close over half of its mapping's work


def import_files(
    engine: sa.Engine,
    paths: Sequence[Path],
    options: ImportOptions,
    zone: ZoneInfo,
    choices: ImportChoices = ImportChoices(),
    geocoder: Geocoder | None = None,
) -> ImportSummary:
    """Loads the files, or raises `InputError` with all their faults."""
    findings = Findings()
    reading = read_paths(paths, options, zone, findings)
    with engine.connect() as connection:
        connection.execution_options(
            isolation_level="REPEATABLE READ" if choices.dry_run else "READ COMMITTED"
        )
        while True:
            if not choices.dry_run:
                lock_out_writers(connection)
            stored = _read_stored(connection, reading)
            checked = check(reading, stored, findings, geocoder, skip_faulty=choices.skip_faulty)
            if not (geocoder and checked.locator.wanted) or geocoder.trouble:
                break
            connection.rollback()  # nobody is kept waiting while addresses are looked up
            geocoder.look_up(checked.locator.wanted)
            if geocoder.trouble and not choices.skip_faulty:
                raise JobError(
                    f"Nothing was loaded. {geocoder.trouble} Or load the other rows with --skip-faulty."
                )
        merged, findings = checked.merged, checked.findings
        can_skip = bool(findings.faults) and {place[:2] for place, _ in findings.faults} <= lines_of(reading)
        findings.raise_faults(" (--skip-faulty loads the other rows)" if can_skip else None)
        doubts = Doubts(stored_doubts(connection))
        complete = {name for name, mapping in options.mappings.items() if mapping.complete}
        doubts.check_skipped(reading.batches, checked.skipped, complete)
        doubts.add(checked.locator.doubts(stored, merged))
        warn_of_stored_examples(reading.batches, stored, findings)
        _review(connection, stored, merged, findings, doubts, reopen=choices.reopen)
        closed = _vanished(connection, reading, merged, complete, findings, force=choices.force)
        if not choices.dry_run:
            store_doubts(connection, [doubt for _, doubt in doubts.raised], doubts.cleared)
            _store(connection, merged, closed)
    named = {batch.table.name for batch in reading.batches} | {name for name, rows in merged.items() if rows}
    counts = {name: _count(rows.values()) for name, rows in merged.items() if name in named}
    changed = {
        name: {key: row.values for key, row in rows.items() if row.values != row.stored}
        for name, rows in merged.items()
    }
    skipped = [fault for faults in checked.skipped.values() for fault in faults]
    return ImportSummary(
        counts, findings.warnings, doubts.raised, changed, closed, len(checked.skipped), lines(skipped)
    )


def _vanished(
    connection: sa.Connection,
    reading: Reading,
    merged: Merged,
    complete: Set[str],
    findings: Findings,
    *,
    force: bool,
) -> dict[str, list[str]]:
    closed: dict[str, list[str]] = {"done": [], "cancelled": []}
    work = [batch for batch in reading.batches if batch.table.name == "interventions"]
    for name in sorted({batch.mapping for batch in work if batch.mapping is not None}):
        batches = [batch for batch in work if batch.mapping == name]
        # Work that another file of this import gives has moved there.
        moved = {key[0] for key, row in merged["interventions"].items() if row.batch.mapping != name}
        loaded = open_work_loaded_by(connection, name, now())
        loaded = {code: was_visited for code, was_visited in loaded.items() if code not in moved}
        for status, codes in work_to_close(
            batches, loaded, findings, complete=name in complete, force=force
        ).items():
            closed[status] += codes
    return closed


def _review(
    connection: sa.Connection,
    stored: Stored,
    merged: Merged,
    findings: Findings,
    doubts: Doubts,
    *,
    reopen: bool,
) -> None:
    work = reopen_returned(merged["interventions"].values(), work_that_left(connection), findings)
    flag_slips(merged, findings)
    doubts.check_absences(stored.get("absences", {}), merged["absences"])
    doubts.check_finished_work(work, findings, reopen=reopen)
    if not reopen:
        keep_finished(work, findings)
    if recurrences := merged["recurrences"].values():
        columns = table_of(Occurrence).columns
        occurrences = connection.execute(sa.select(columns.recurrence, columns.due_date))
        keep_next_due(recurrences, {(code, day) for code, day in occurrences}, findings)


def _read_stored(connection: sa.Connection, reading: Reading) -> Stored:
    """The tables that the files hold or refer to, and those that say where the depots are."""
    needed: set[str | None] = {"sites", "teams"}
    for batch in reading.batches:
        needed |= {batch.table.name, *(spec.refers_to for spec in batch.table.specs.values())}
    return {
        table.name: {tuple(row[name] for name in table.key): row for row in read_rows(connection, table)}
        for table in INPUT_TABLES
        if table.name in needed
    }


def _store(connection: sa.Connection, merged: Merged, closed: dict[str, list[str]]) -> None:
    try:
        for table in INPUT_TABLES:
            write_rows(connection, table, merged[table.name].values())
        work = merged["interventions"]
        for name in {row.batch.mapping for row in work.values()}:
            if name is not None:
                note_loaded(
                    connection, name, [key[0] for key, row in work.items() if row.batch.mapping == name]
                )
        for status, codes in closed.items():
            close_as_left(connection, status, codes)
        connection.commit()
    except psycopg.Error as error:  # COPY goes past SQLAlchemy, which wraps the other statements' errors
        raise JobError(f"Nothing was loaded, because the database refused it: {error}") from error


def _count(rows: Collection[Row]) -> Counts:
    added = sum(row.stored is None for row in rows)
    unchanged = sum(row.values == row.stored for row in rows)
    return Counts(added, len(rows) - added - unchanged, unchanged)
