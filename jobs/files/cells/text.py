"""Codes, free text and lists."""

import csv
import re
from datetime import date, datetime, time, timedelta

from jobs.files.formats.grid import Cell
from models.tables.columns import MAX_CODE_LENGTH
from models.text.spelling import tidy

_FORMULA_START = re.compile(r"'*\s*[=+\-@]")
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_LIST_MARKS = ",;|\n"
_ROUNDED_NUMBER = re.compile(r"-?\d([.,]\d+)?[eE]\+\d\d+")
_FORMAT_AS_TEXT = "Format the column as text, and type it again."


class CellError(ValueError):
    """Its message follows the cell's value: `"soon" is not a date. ...`"""


class ColumnError(CellError):
    """A doubt that the whole column shares and one change settles, so it is said once."""


def guarded(text: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula. `unguarded` takes it off."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguarded(text: str) -> str:
    if not text.startswith(("'", '="')):
        return text
    if text[0] == "'" and _FORMULA_START.match(text):
        return text[1:].lstrip()
    forced = _FORCED_TEXT.fullmatch(text)
    return forced[1].strip() if forced else text


def as_text(cell: Cell) -> str:
    match cell:
        case str():
            return cell
        case float():
            return f"{cell:.15g}"  # all the digits that a spreadsheet keeps
        case bool():
            return str(cell).upper()
    return str(cell)


def read_code(cell: Cell) -> str:
    if isinstance(cell, date | time | datetime | timedelta):
        raise CellError(f"is a code that the spreadsheet took for a date or a time. {_FORMAT_AS_TEXT}")
    code = as_text(cell)
    if _ROUNDED_NUMBER.fullmatch(code):
        raise CellError(f"is a code whose last digits the spreadsheet dropped. {_FORMAT_AS_TEXT}")
    if len(code) > MAX_CODE_LENGTH:
        raise CellError(f"is too long for a code. Use at most {MAX_CODE_LENGTH} characters.")
    return code


def read_list(cell: Cell) -> list[str]:
    if not isinstance(cell, str) and not as_text(cell).isalnum():
        raise CellError(f"is a list that the spreadsheet took for a number or a date. {_FORMAT_AS_TEXT}")
    text = as_text(cell)
    if text[0] + text[-1] not in ("{}", "[]"):
        items = re.split(f"[{_LIST_MARKS}]", text)
    elif '"' in text or re.match(r"\[\s*'", text):
        quote = '"' if '"' in text else "'"
        try:
            items = next(csv.reader([text[1:-1]], quotechar=quote, escapechar="\\", skipinitialspace=True))
        except csv.Error:
            raise CellError("is not a list. Write it as a, b, c.") from None
    else:
        items = re.split(f"[{_LIST_MARKS}]", text[1:-1])
    return [item for item in map(tidy, items) if item]


def write_list(items: list[str]) -> str:
    """Plainly if `read_list` gives that back, else as PostgreSQL writes an array."""
    if not any(re.search(rf"[{_LIST_MARKS}]|^\s*[{{\[]", item) for item in items):
        return ",".join(items)
    escaped = (item.replace("\\", "\\\\").replace('"', '\\"') for item in items)
    return "{" + ",".join(f'"{item}"' for item in escaped) + "}"
