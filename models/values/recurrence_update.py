"""Holds what planning a day does to a recurrence. The planner works it out, and a query stores it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from models.tables import Intervention

# An occurrence takes these columns from its recurrence.
PASSED_ON = ("site", "operation", "minutes", "window_start", "window_end", "team", "priority", "notes")


@dataclass(frozen=True)
class RecurrenceUpdate:
    recurrence: str
    dates: Mapping[str, date] = field(default_factory=dict)  # new values for the recurrence's own columns
    edits: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # to its occurrences, by code
    raised: Intervention | None = None
    skipped: Sequence[date] = ()
    moved_from: date | None = None  # the old date of its open occurrence
    moved_to: date | None = None

    def __bool__(self) -> bool:
        return bool(self.dates or self.edits or self.raised or self.skipped)
