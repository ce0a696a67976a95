"""What planning a day does to a recurrence. The planner works it out, and a query stores it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from models.tables import Intervention


@dataclass(frozen=True)
class Advance:
    """One step of a recurrence."""

    recurrence: str
    intervention: Intervention | None  # None if its ripe dates have all been dealt with before
    skipped: Sequence[date]
    first_due: date
    next_due: date
