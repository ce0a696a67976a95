"""Says which stops a team could have made. Nothing else is closed, unless a person names it."""

from datetime import date, datetime
from enum import Enum, auto

from jobs.planning.day.calendar import Calendar
from models.values.snapshot import StoredStop


class Hindrance(Enum):
    OTHER_DATE = auto()  # the work has since been moved to another day
    ABSENT = auto()
    NOT_LEFT = auto()


def hindrance(stop: StoredStop, calendar: Calendar, now: datetime) -> Hindrance | None:
    if stop.leaves_at > now:
        return Hindrance.NOT_LEFT
    if not dates_allow(stop.earliest_date, stop.appointment_date, stop.plan_date, stop.part):
        return Hindrance.OTHER_DATE
    is_absent = calendar.is_absent(stop.team, stop.plan_date, stop.starts_at, stop.ends_at)
    return Hindrance.ABSENT if is_absent else None


def dates_allow(earliest: date | None, appointment: date | None, day: date, part: int) -> bool:
    """Says whether the work's dates allow a stop on that day. An appointment binds only the first part."""
    return max(earliest or day, appointment or day) <= day and (appointment in (None, day) or part > 1)


def presumed_outcome(stop: StoredStop, calendar: Calendar, policy: str, now: datetime) -> str | None:
    """Returns the outcome that the setting `unreported` gives an earlier day's stop with no report."""
    found = hindrance(stop, calendar, now)
    if found is Hindrance.OTHER_DATE or (found is Hindrance.ABSENT and policy != "hold"):
        return "missed"
    return {"replan": "missed", "done": "done"}.get(policy) if stop.has_passed else None
