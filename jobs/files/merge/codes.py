"""Finds the row that a code means."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from jobs.files.records.batch import Values
from models.text.spelling import did_you_mean, folded, name_key, quoted, suggesting

# Near matches compare an unknown code with every known one. This bounds the time for all of them together.
_MAX_COMPARISONS = 500_000


class Codes:
    """The codes of one table."""

    def __init__(self, table: str, rows: Mapping[str, Values]) -> None:
        self._table, self._rows = table, rows
        self._complaints: dict[str, str] = {}

    def resolve(self, code: str) -> str | None:
        """The code itself, or the only one that differs from it just in case or spacing."""
        if code in self._rows:
            return code
        alike = self._by_folded.get(folded(code), [])
        return alike[0] if len(alike) == 1 else None

    def complaint(self, code: str) -> str:
        """For a code that does not resolve."""
        if code not in self._complaints:
            if self._rows:
                advice = self._suggestion(code) or f" Add it to {self._table}, or correct it."
            else:
                advice = f" There are no {self._table} yet: give their file too."
            self._complaints[code] = f"there is no {self._table.removesuffix('s')} {quoted(code)}.{advice}"
        return self._complaints[code]

    def _suggestion(self, code: str) -> str:
        if alike := self._by_skeleton.get(_skeleton(code)):
            return suggesting(alike[:3])
        if len(self._complaints) * len(self._rows) > _MAX_COMPARISONS:
            return ""
        return did_you_mean(code, self._rows)

    @cached_property
    def _by_folded(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for code in self._rows:
            index[folded(code)].append(code)
        return index

    @cached_property
    def _by_skeleton(self) -> dict[str, list[str]]:
        """Names too, since people write a site's name where its code belongs."""
        index = defaultdict(list)
        for code, row in self._rows.items():
            for skeleton in {_skeleton(text) for text in (code, row.get("name")) if isinstance(text, str)}:
                index[skeleton].append(code)
        return index


def _skeleton(code: str) -> str:
    """Without punctuation, and the zeros that spreadsheets drop or add."""
    return name_key(re.sub(r"(?<!\d)0+(?=\d)|\.0$", "", code))
