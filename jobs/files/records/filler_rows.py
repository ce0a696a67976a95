"""Tells the rows that programs and people put around a table from the table's own."""

import math
import re
from collections.abc import Set

from jobs.files.cells.text import as_text
from jobs.files.formats.grid import Cell, is_filled
from models.spelling import folded

# A ruled line, a code fence from a chat, or the count that a database's shell prints.
_DECORATION = re.compile(r"\s*([-=_]{3,}|```\w*|\(\d+ rows?( affected)?\))?\s*")
_TOTAL = re.compile(r"(grand )?(totals?|total[ei]|sum)\b.*")


def is_decoration(row: list[Cell]) -> bool:
    """An empty row is, too."""
    return all(isinstance(cell, str) and _DECORATION.fullmatch(cell) for cell in row)


def is_total(rows: list[list[Cell]], needed: Set[int]) -> bool:
    """Of the last row. A fuel may be called Total, so the row must also add up, or lack a needed cell."""
    if len(rows) < 2:
        return False
    *above, last = rows
    first, *others = (position for position, cell in enumerate(last) if is_filled(cell))
    label, *sums = (folded(as_text(last[position])) for position in (first, *others))
    if not _TOTAL.fullmatch(label) or any(re.search("[a-z]{4}", each) for each in sums):
        return False
    return bool(needed - {first, *others}) or any(_adds_up(above, last, position) for position in others)


def _adds_up(above: list[list[Cell]], last: list[Cell], position: int) -> bool:
    amounts = [_amount(row[position]) for row in above if position < len(row) and is_filled(row[position])]
    return len(amounts) > 1 and math.isclose(sum(amounts), _amount(last[position]), rel_tol=1e-3)


def _amount(cell: Cell) -> float:
    """Roughly: the last point or comma starts the decimals."""
    try:
        return float(re.sub(r"[^\d.,-]|[.,](?=.*[.,])", "", as_text(cell)).replace(",", "."))
    except ValueError:
        return math.nan
