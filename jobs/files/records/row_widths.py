"""Finds the lines of a text file whose cells may have slipped into the wrong columns."""

from collections.abc import Mapping, Set

from jobs.files.findings import Findings, Place
from jobs.files.formats.grid import Cell, Grid, is_filled
from models.text.spelling import quoted

_ENOUGH_ROWS = 10  # to show that a program wrote the file, and gave each row all its cells


def check_widths(
    grid: Grid, rows: Mapping[int, list[Cell]], width: int, numeric: Set[int], findings: Findings
) -> list[int]:
    """Returns the rows that cannot be read. `numeric` has the positions of the columns of numbers."""
    odd = {number: row for number, row in rows.items() if len(row) != width}
    if grid.separator is None or not odd:
        return []
    overlong = []
    advice = f"Put double quotes around a value that holds {quoted(grid.separator)}."
    all_alike = len(set(map(len, rows.values()))) == 1
    for number, row in odd.items():
        place, counts = Place(grid.source, number), f"it has {len(row)} cells, and the header {width}."
        if any(map(is_filled, row[width:])):
            findings.fault(place, f"{counts} {advice}")
            overlong.append(number)
        elif grid.separator == "," and (split := _split_number(row[:width], numeric)):
            findings.warn(place, f"{counts} If {split} is one number, write it with a point.")
        elif len(row) > width and not all_alike:
            findings.warn(place, f"{counts} Have some slipped? {advice}")
        elif len(odd) == 1 and len(rows) > _ENOUGH_ROWS and number == max(rows):
            findings.warn(place, f"{counts} Was the file cut short?")
    return overlong


def _split_number(row: list[Cell], numeric: Set[int]) -> str | None:
    for position in sorted(numeric):
        parts = list(map(str, row[position : position + 2]))
        if position + 1 not in numeric and len(parts) == 2 and all(part.isdigit() for part in parts):
            return ",".join(parts)
    return None
