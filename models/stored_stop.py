"""A stop of a stored plan, with all that a report on it has to know."""

from dataclasses import dataclass
from datetime import date, datetime


@dataclass(frozen=True)
class StoredStop:
    plan_id: int
    plan_date: date
    is_current: bool
    intervention: str
    team: str
    part: int
    work_minutes: float
    minutes_left: float
    leaves_at: datetime  # its route
    starts_at: datetime
    ends_at: datetime
    has_passed: bool  # its date is over, and so is its route
    outcome: str | None
    presumed_for: date | None
    # Of the intervention, as it is now.
    status: str
    earliest_date: date | None
    appointment_date: date | None

    @property
    def lacks_a_report(self) -> bool:
        """An outcome that was only presumed is not one."""
        return self.outcome is None or self.presumed_for is not None
