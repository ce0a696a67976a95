"""Settles whether a number such as 1,627 has decimals or thousands."""

from collections.abc import Callable, Set
from dataclasses import dataclass

from jobs.files.cells.text import CellError, ColumnError

# Rates that are commonly quoted to three decimals.
_FINE_RATES = ("unit_price", "wear_per_km")


@dataclass(frozen=True)
class DecimalEvidence:
    column: str
    shown_in_column: Set[str]
    shown_in_file: Set[str]
    open_in_column: Set[str]  # the marks of its numbers such as 1,627
    separator: str | None
    setting: str | None
    warn: Callable[[str], None]

    def check(self, mark: str) -> None:
        """Of a number that can only have this decimal mark. It is a fault if others are left in doubt."""
        if self.setting in (None, mark):
            return
        if any(self._by_setting(each) != mark for each in self.open_in_column):
            raise CellError(
                f'has "{mark}" as its decimal mark, but decimal_mark is "{self.setting}". '
                "Correct it, or give this file a mapping with its own decimal_mark."
            )
        if self._by_setting(mark) != mark:
            self.warn(
                f'some numbers have "{mark}" as their decimal mark, but decimal_mark is "{self.setting}".'
            )

    def _by_setting(self, mark: str) -> str | None:
        """A point in a comma-separated file is decimal, so that clean files read the same everywhere."""
        is_sure = mark == "." and self.separator == "," and "," not in self.shown_in_column
        return mark if is_sure else self.setting

    def decimal_mark(self, number: str) -> str:
        mark = "," if "," in number else "."
        if self.setting:
            return self._by_setting(mark) or mark
        shown = self.shown_in_column or self.shown_in_file
        if len(shown) == 1:
            if mark not in shown:
                self.warn(
                    f'numbers such as "1{mark}234" count as thousands, going by the file\'s other numbers.'
                )
            return next(iter(shown))
        if mark == "." and self.separator == ",":
            return mark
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
