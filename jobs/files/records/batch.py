"""Turns a source into records: the values that each of its rows gives, and where they stand."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import Any

from jobs.files.cells.column import Column, FileStyle, cell_reader
from jobs.files.cells.text import CellError, ColumnError
from jobs.files.findings import Findings, Place
from jobs.files.formats.grid import UnreadableError
from jobs.files.records.header import Layout
from jobs.files.sources.find import Source
from jobs.files.sources.mapping import COORDINATES, HOW_TO_JOIN
from jobs.settings.imports import Conventions, ImportOptions
from models.tables import InputTable

# Stands for a value whose fault has been reported, so that the rest of its row can still be checked.
FAULTY: Any = object()

Values = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Batch:
    """The records of one source for one table. A column that the source lacks is in none of them."""

    table: InputTable
    source: str
    header_row: int
    headers: Mapping[str, str]  # by our column
    records: dict[int, Values]  # by row number
    lost_cells: Set[str]  # of rows that could not be read; other tables may refer to one
    is_sheet: bool
    is_mapped: bool
    is_implied: bool = False  # sites that rows of work describe

    def place(self, row: int, column: str | None = None) -> Place:
        return Place(self.source, row, column and self.headers.get(column, column))


def read_batch(source: Source, options: ImportOptions, findings: Findings) -> Batch:
    """Raises `UnreadableError`."""
    layout = Layout(source, findings)
    columns = layout.columns()
    _check_columns(source, {column.name for column in columns}, layout.header_row)
    marks = {mark for column in columns for mark in column.decimal_marks}
    style = FileStyle(_conventions(source, options), source.grid.separator, marks)
    wanted = layout.wanted()
    batch = Batch(
        source.table,
        source.grid.source,
        layout.header_row,
        {column.name: column.header for column in columns},
        {number: {} for number in compress(layout.row_numbers, wanted)},
        layout.lost_cells,
        is_sheet=source.grid.separator is None,
        is_mapped=source.mapping is not None,
    )
    for column in columns:
        _read_column(column, wanted, style, batch, findings)
    return batch


def _check_columns(source: Source, names: set[str], header_row: int) -> None:
    table, mapping = source.table, source.mapping
    needed = {name for name in table.key if table.specs[name].required}
    if mapping:
        needed |= {*mapping.values, *mapping.units, *(COORDINATES if names & set(COORDINATES) else ())}
    if missing := sorted(needed - names):
        way_out = "Name its header in the mapping's columns." if mapping else "Add it to the header."
        if mapping and "code" in missing:
            way_out += f" {HOW_TO_JOIN}"
        raise UnreadableError(f"the column {' and '.join(missing)} is missing. {way_out}", header_row)


def _conventions(source: Source, options: ImportOptions) -> Conventions:
    if not source.mapping:
        return options
    return options.model_copy(
        update=source.mapping.model_dump(include=set(Conventions.model_fields), exclude_none=True)
    )


def _read_column(
    column: Column, wanted: list[bool], style: FileStyle, batch: Batch, findings: Findings
) -> None:
    read = cell_reader(column, style, partial(findings.warn, Place(batch.source, None, column.header)))
    is_in_doubt = False
    for (number, record), cell in zip(batch.records.items(), compress(column.cells, wanted), strict=True):
        try:
            record[column.name] = read(cell)
        except CellError as error:
            if not (is_in_doubt and isinstance(error, ColumnError)):
                findings.fault(batch.place(number, column.name), str(error))
            is_in_doubt |= isinstance(error, ColumnError)
            record[column.name] = FAULTY
