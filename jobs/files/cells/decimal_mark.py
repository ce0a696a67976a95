"""Settles whether a number such as 1,627 has decimals or thousands."""

from collections.abc import Callable, Set
from dataclasses import dataclass

from jobs.files.cells.text import ColumnError

# Rates that are commonly quoted to three decimals.
_FINE_RATES = ("unit_price", "wear_per_km")


@dataclass(frozen=True)
class DecimalEvidence:
    column: str
    shown_in_column: Set[str]
    shown_in_file: Set[str]
    separator: str | None
    setting: str | None
    warn: Callable[[str], None]

    def decimal_mark(self, number: str) -> str:
        mark = "," if "," in number else "."
        shown = self.shown_in_column or self.shown_in_file
        if len(shown) == 1:
            if mark not in shown:
                self.warn(
                    f'numbers such as "1{mark}234" count as thousands, going by the file\'s other numbers.'
                )
            return next(iter(shown))
        if mark == "." and self.separator == ",":
            return mark  # whatever the setting says, so that clean files and exports read the same everywhere
        if self.setting:
            return self.setting
        if not shown and mark == ("," if self.separator == ";" else "."):
            return mark
        if not shown and mark == "." and self.column in _FINE_RATES:
            self.warn(
                'numbers such as "1.234" count as decimals. If they are thousands, leave out the point.'
            )
            return mark
        raise ColumnError(
            f"may mean {number.replace(mark, '')} or have three decimals: it is ambiguous in this file. "
            'Set decimal_mark to "," or "." under [import] in the settings.'
        )
