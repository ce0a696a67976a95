"""Tells a table by its header, for a file whose name does not."""

from jobs.files.formats.grid import Grid, find_header, is_filled
from jobs.files.sources.mapping import TABLES, columns_by_key
from models.tables import InputTable
from models.text.spelling import name_key

ALL_HEADERS = {key for table in TABLES.values() for key in columns_by_key(table, None)}


def table_of_header(grid: Grid) -> InputTable | None:
    """The one table that knows most of the headers, and more of them than any other does."""
    score, index = find_header(grid.rows, ALL_HEADERS)
    if not score:
        return None
    keys = {name_key(str(cell)) for cell in grid.rows[index] if is_filled(cell)}
    fits = {name: _fit(table, keys) for name, table in TABLES.items()}
    best, second, *_ = sorted(fits, key=fits.__getitem__, reverse=True)
    return TABLES[best] if fits[best] > fits[second] and 2 * fits[best][0] > len(keys) else None


def _fit(table: InputTable, keys: set[str]) -> tuple[int, bool]:
    """Having all the required columns breaks a tie, unless a code is all that the table requires."""
    names = {name for key, name in columns_by_key(table, None).items() if key in keys}
    required = {name for name, spec in table.specs.items() if spec.required}
    return len(names), {"code"} != required <= names
