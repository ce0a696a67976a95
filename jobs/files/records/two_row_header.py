"""Joins a header that takes two rows, as when Window stands over From and To."""

from collections.abc import Set
from itertools import zip_longest

from jobs.files.cells.text import as_text
from jobs.files.formats.grid import Cell
from models.text.spelling import name_key, tidy


def whole_header(rows: list[list[Cell]], index: int, known: Set[str]) -> tuple[list[str], int]:
    """The headers, and the index of their last row. Two rows count if more of the headers are then known."""
    choices = [([tidy(as_text(cell)) for cell in rows[index]], index)]
    for last in (index + 1, index):
        if 0 < last < len(rows) and (joined := _joined(rows[last - 1], rows[last], known, last > index)):
            choices.append((joined, last))
    return max(choices, key=lambda choice: len(known & set(map(name_key, choice[0]))))


def _joined(upper: list[Cell], lower: list[Cell], known: Set[str], may_be_data: bool) -> list[str] | None:
    headers, group = [], ""
    for cells in zip_longest(upper, lower, fillvalue=""):
        top, bottom = (tidy(as_text(cell)) for cell in cells)
        group = top or group  # a cell that is merged across has its text on the left
        both = f"{group} {bottom}".strip()
        if not bottom or top == bottom:
            headers.append(top)
        elif may_be_data and name_key(both) not in known and (name_key(top) in known or bottom[0].isdigit()):
            return None
        else:
            headers.append(next((each for each in (both, bottom, top) if name_key(each) in known), both))
    return headers
