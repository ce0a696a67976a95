"""Clock times and lengths of time."""

import re
from datetime import date, datetime, time, timedelta

from jobs.files.cells.moments import parts_of
from jobs.files.cells.numbers import NumberReader
from jobs.files.cells.text import CellError, as_text
from jobs.files.formats.grid import Cell
from models.text.spelling import folded

_DAY_SECONDS = 24 * 3600
_UNITS = {
    "hours": "hours?|hrs?|h|or[ae]",
    "minutes": "minut(?:es?|[io])|mins?|m|'",
    "seconds": "seconds?|secs?|s",
}
_MINUTES_IN = {"hours": 60, "minutes": 1, "seconds": 1 / 60}
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 31)

_AS_A_NUMBER = re.compile(r"(\d\d?)[.,](3|25)")  # which a spreadsheet's 8.30 and 8¼ both are
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.,h]?(\d\d)(?:(?:[:.]|(?<=^\d{4}))(\d\d(?:[.,]\d+)?))?)? ?(?:h|([ap])\.? ?m?\.?)?"
)
_CLOCK_RANGE = re.compile(r"\d\d?([:.]\d\d)? ?[-\u2013] ?\d\d?([:.]\d\d)?")
_ISO_LENGTH = re.compile(r"PT(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_DAY_FRACTION = re.compile(r"0[.,]\d{3,}")
_COLON_LENGTH = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
_LENGTH_IN_WORDS = re.compile(
    rf"(?:(?P<hours>[\d.,]++) ?(?:{_UNITS['hours']})\.?(?: and| e)? ?)?"
    rf"(?:(?P<minutes>[\d.,]++) ?(?:(?:{_UNITS['minutes']})\.? ?|$))?"
    rf"(?:(?P<seconds>[\d.,]++) ?(?:{_UNITS['seconds']}))?"
)


def read_clock(cell: Cell) -> time:
    seconds = _seconds_since_midnight(cell)
    if seconds is None and _CLOCK_RANGE.fullmatch(as_text(cell)):
        raise CellError("is two times. Give the start and the end a column each.")
    if seconds and seconds > _DAY_SECONDS and isinstance(cell, date):
        raise CellError("is how the spreadsheet keeps a time typed with no colon. Type it again, as 08:30.")
    if seconds is None or not 0 <= seconds <= _DAY_SECONDS:
        raise CellError("is not a time of day. Write it as 08:30 or 2:30 PM.")
    if seconds > _DAY_SECONDS - 0.001:
        return time(23, 59, 59)
    return (datetime.min + timedelta(seconds=seconds)).time()


def doubt_about_clock(cell: Cell, clock: time) -> str | None:
    if not _AS_A_NUMBER.fullmatch(as_text(cell)):
        return None
    return (
        f'"{as_text(cell)}" was read as {clock:%H:%M}, but may be hours with decimals. '
        "Write it with a colon, as 08:30."
    )


def _seconds_since_midnight(cell: Cell) -> float | None:
    if isinstance(cell, datetime) and cell.year > 1900:
        cell = cell.time()
    if (elapsed := _elapsed_seconds(cell)) is not None:
        return elapsed
    text = folded(as_text(cell))
    if (
        _DAY_FRACTION.fullmatch(text)
        or text in ("0.25", "0,25")
        or (isinstance(cell, float) and 0 < cell < 1)
    ):
        return round(float(text.replace(",", ".")) * _DAY_SECONDS)
    if re.fullmatch(r"\d\d?[.,]3", text):
        text += "0"  # a spreadsheet takes 8.30 for a number and drops the zero
    elif re.fullmatch(r"\d\d?[.,][1-9]", text):
        raise CellError("may be hours and minutes, or hours with decimals. Write it with a colon, as 08:30.")
    clock = _CLOCK.fullmatch(parts_of(text).clock or text)
    if not clock:
        return None
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in clock.groups()[:3])
    if minutes >= 60 or seconds >= 60 or (clock[4] == "a" and hours > 12) or (clock[4] and hours > 23):
        return None
    if clock[4]:
        hours = hours % 12 + (12 if clock[4] == "p" else 0)
    return hours * 3600 + minutes * 60 + seconds


def read_minutes(cell: Cell, numbers: NumberReader, unit: str) -> float:
    """`unit` is what a bare number counts."""
    if (elapsed := _elapsed_seconds(cell)) is not None:
        return _in_minutes(elapsed, "seconds")
    text = folded(as_text(cell)).replace("\u2019", "'")
    if colon := _COLON_LENGTH.fullmatch(text):
        return _in_minutes(int(colon[1]) * 3600 + int(colon[2]) * 60 + float(colon[3] or 0), "seconds")
    if not isinstance(cell, str) or re.fullmatch(r"[+\u2212-]?[\d., ]+(e[+-]?\d+)?", text):
        return _in_minutes(numbers.number(cell), unit)
    if words := _LENGTH_IN_WORDS.fullmatch(text):
        return sum(_in_minutes(numbers.plain(part), name) for name, part in words.groupdict().items() if part)
    raise CellError("is not a length of time. Write it as 90, 1:30, 1h30 or 1.5 h.")


def unit_named(text: str) -> str | None:
    """The one unit of time that is a word of a header, or of what a cell shows."""
    words = re.findall(r"[^\W\d_]+", folded(text))
    named = [unit for unit, names in _UNITS.items() if any(re.fullmatch(names, word) for word in words)]
    return named[0] if len(named) == 1 else None


def _in_minutes(amount: float, unit: str) -> float:
    return amount if unit == "minutes" else round(amount * _MINUTES_IN[unit], 6)


def _elapsed_seconds(cell: Cell) -> int | None:
    """Of a workbook's time. It is kept as a fraction of a day, so 08:30 may arrive as 08:29:59.994."""
    match cell:
        case timedelta():
            elapsed = cell
        case time():
            elapsed = datetime.combine(date.min, cell) - datetime.min
        case date() if cell.year == 1900:  # 24 hours or more, in Excel
            moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
            elapsed = moment - _SPREADSHEET_DAY_ZERO
        case str() if parts := _ISO_LENGTH.fullmatch(cell):  # 24 hours or more, in an ods file
            hours, minutes, seconds = (float(part or 0) for part in parts.groups())
            return round(hours * 3600 + minutes * 60 + seconds)
        case _:
            return None
    return round(elapsed.total_seconds())
