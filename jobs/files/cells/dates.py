"""Dates. The order of day and month is settled for a whole column, and never guessed."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from jobs.files.cells.text import CellError, ColumnError, as_text
from jobs.files.formats.grid import Cell
from models.spelling import folded, quoted

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
_MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, None)
}
_TIME = r"(?:,?[ t]\d\d?[:.]\d\d[\d:.]* ?(?:[ap]m)? ?(?:z|utc|[+-][\d:]+)?)?"
_WEEKDAY = r"(?:[^\W\d]+\.?,? )?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d)){_TIME}")
# With dashes, a two-digit year may as well stand first.
_YEAR_LAST = re.compile(rf"{_WEEKDAY}(\d\d?)[-/.] ?(\d\d?)(?:[-/.] ?(\d{{4}})|[/.](\d\d)){_TIME}")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]+)"
_WITH_MONTH_NAME = [
    re.compile(rf"{_WEEKDAY}{first}[-/., ]*{second}[-/., ]+(?P<year>\d{{4}}|\d\d){_TIME}")
    for first, second in ((_DAY, _MONTH), (_MONTH, _DAY))
]
_SERIAL = re.compile(r"([3-6]\d{4})([.,]\d+)?")  # a spreadsheet's count of days, from 1982 to 2091
_SERIAL_ZERO = date(1899, 12, 30)


class DateReader:
    """Reads the dates of one column."""

    def __init__(self, column: Iterable[Cell], setting: str | None) -> None:
        self._setting = setting
        self._proofs: dict[str, str] = {}  # of each order, a cell that fits no other
        has_typed_dates = False
        for cell in dict.fromkeys(column):
            has_typed_dates |= isinstance(cell, date)
            if isinstance(cell, str) and (parts := _YEAR_LAST.fullmatch(folded(cell))):
                first, second = int(parts[1]), int(parts[2])
                if min(first, second) <= 12 < max(first, second) <= 31:
                    self._proofs.setdefault("dmy" if first > 12 else "mdy", cell)
        # A spreadsheet that expects the other order converts the dates that fit it, and leaves the rest.
        self.is_half_converted = has_typed_dates and bool(self._proofs)

    def read(self, cell: Cell) -> date:
        if isinstance(cell, date):
            day = cell.date() if isinstance(cell, datetime) else cell
        else:
            year, month, number = self._parts(folded(as_text(cell)))
            try:
                day = date(year, month, number)
            except ValueError:
                raise CellError("is not a day of the calendar. Correct it.") from None
        if day.year < 1900:
            raise CellError("is before 1900. Correct the year, or leave the cell empty.")
        return day

    def _parts(self, text: str) -> tuple[int, int, int]:
        if parts := _YEAR_FIRST.fullmatch(text):
            return int(parts[1]), int(parts[2] or parts[4]), int(parts[3] or parts[5])
        if parts := _YEAR_LAST.fullmatch(text):
            first, second = int(parts[1]), int(parts[2])
            day, month = (first, second) if self._order(first, second) == "dmy" else (second, first)
            return _year(parts[3] or parts[4]), month, day
        for pattern in _WITH_MONTH_NAME:
            if (parts := pattern.fullmatch(text)) and parts["month"] in _MONTHS:
                return _year(parts["year"]), _MONTHS[parts["month"]], int(parts["day"])
        if parts := _SERIAL.fullmatch(text):
            return (_SERIAL_ZERO + timedelta(days=int(parts[1]))).timetuple()[:3]
        raise CellError("is not a date. Write it as 2027-01-31.")

    def _order(self, first: int, second: int) -> str:
        if len(self._proofs) == 2:
            raise ColumnError(
                f"is in a column that has both the day first ({quoted(self._proofs['dmy'])}) and the month "
                f"first ({quoted(self._proofs['mdy'])}). Write all its dates as 2027-01-31."
            )
        if order := next(iter(self._proofs), self._setting):
            return order
        if first == second or not 0 < min(first, second) <= max(first, second) <= 12:
            return "dmy"  # either order gives the same day, or none
        raise ColumnError(
            "is ambiguous: no date in the column shows whether the day or the month comes first. "
            'Set date_order to "dmy" or "mdy" under [import] in the settings, or write it as 2027-01-31.'
        )


def _year(digits: str) -> int:
    if len(digits) == 4:
        return int(digits)
    return int(digits) + (2000 if int(digits) < 80 else 1900)
