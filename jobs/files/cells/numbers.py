"""Numbers and money, with either decimal mark."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from jobs.files.cells.decimal_mark import DecimalEvidence
from jobs.files.cells.text import CellError
from jobs.files.formats.grid import Cell
from models.text.spelling import folded

_OTHER_MARK = {".": ",", ",": "."}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}([{other} '\u2019]\d{{3}})+|(?=[{mark}]\d))([{mark}]\d*)?(e[+-]?\d+)?"
    )
    for mark, other in _OTHER_MARK.items()
}
_AS_PYTHON = {mark: str.maketrans(mark, ".", f"{other} '\u2019") for mark, other in _OTHER_MARK.items()}
_DIGITS = re.compile(r"\d[\d.,]*\d")
_ONES = str.maketrans("23456789", "11111111")
_CURRENCY = r"(?:[a-z]{0,2}[$€£¥₹₩₺₪₽]|euros?|eur|usd|gbp|chf|jpy|cad|aud|pln|czk|sek|nok|dkk|kr\.?|zł|kč)"
_MONEY = re.compile(rf"(?:{_CURRENCY} ?)?(.*?)(?:[.,]-)?(?: ?{_CURRENCY})?(?: ?/ ?(?:h|hr|ora|l|kwh|km))?")
_UNITS = {"km": "km", "consumption_per_100km": r"(l|kwh)(/100 ?km)?", "lead_days": "days?|d|giorni|gg"}


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove: 6,80 and 1.234.567 prove a comma, and 1,627 nothing."""
    texts = "\n".join({cell for cell in cells if isinstance(cell, str)})
    shown = set()
    # Only a number's shape matters, and there are few of those.
    for digits in set(_DIGITS.findall(texts.translate(_ONES))):
        fitting = [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(digits)]
        if len(fitting) == 1:
            shown.add(fitting[0])
    return shown


def marks_left_open(cells: Iterable[Cell]) -> set[str]:
    """Those of the numbers, such as 1,627, that may have decimals or thousands."""
    texts = "\n".join({cell for cell in cells if isinstance(cell, str)}).translate(_ONES)
    return {found[1] for digits in set(_DIGITS.findall(texts)) if (found := _EITHER_WAY.fullmatch(digits))}


@dataclass(frozen=True)
class NumberReader:
    """Reads the numbers of one column."""

    column: str
    evidence: DecimalEvidence

    def plain(self, text: str) -> float:
        text = text.replace("\u2212", "-")
        marks = self.evidence.decimal_mark(text) if _EITHER_WAY.fullmatch(text) else ".,"
        for mark in marks:
            if _WITH_MARK[mark].fullmatch(text):
                if mark in text and len(marks) > 1:
                    self.evidence.check(mark)
                return float(text.translate(_AS_PYTHON[mark]))
        raise CellError("is not a number. Write it as 12 or 6.80.")

    def number(self, cell: Cell) -> float:
        if isinstance(cell, str):
            unit = _UNITS.get(self.column)
            return self.plain(re.sub(f" ?({unit})$", "", folded(cell)) if unit else folded(cell))
        if isinstance(cell, bool) or not isinstance(cell, int | float):
            raise CellError("is not a number. Format the cell as a number, and type it again.")
        return float(f"{cell:.15g}")  # without the noise that a formula leaves in the last digits

    def whole(self, cell: Cell) -> int:
        number = self.number(cell)
        if not number.is_integer():
            raise CellError("is not a whole number. Round it.")
        return int(number)

    def money(self, cell: Cell) -> float:
        amount = isinstance(cell, str) and _MONEY.fullmatch(folded(cell))
        return self.plain(amount[1]) if amount else self.number(cell)
