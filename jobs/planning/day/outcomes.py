"""Says which stops a team could have made. Nothing else is closed, unless a person names it."""

from datetime import date, datetime
from enum import Enum, auto

from jobs.planning.day.calendar import Calendar
from models.values.interruptions import Interruptions
from models.values.snapshot import StoredStop


class Hindrance(Enum):
    OTHER_DATE = auto()  # the work has since been moved to another day
    ABSENT = auto()
    NOT_LEFT = auto()
    TOO_SOON = auto()  # the work that it comes after is not done


def hindrance(stop: StoredStop, calendar: Calendar, now: datetime) -> Hindrance | None:
    if stop.leaves_at > now:
        return Hindrance.NOT_LEFT
    if not dates_allow(stop.earliest_date, stop.appointment_date, stop.plan_date, stop.part):
        return Hindrance.OTHER_DATE
    if stop.is_too_soon:
        return Hindrance.TOO_SOON
    is_absent = calendar.stopped_at(stop.team, stop.plan_date, stop.starts_at, stop.ends_at)
    return Hindrance.ABSENT if is_absent else None


def minutes_before_leaving(stop: StoredStop, calendar: Calendar, now: datetime) -> float | None:
    """Returns the minutes of splittable work that were done before its team went home, if there are any."""
    if not stop.is_splittable or hindrance(stop, calendar, now) is not Hindrance.ABSENT:
        return None
    left_at = calendar.stopped_at(stop.team, stop.plan_date, stop.starts_at, stop.ends_at) or stop.starts_at
    return int(Interruptions(stop, stop.closures).minutes_between(stop.starts_at, left_at)) or None


def dates_allow(earliest: date | None, appointment: date | None, day: date, part: int) -> bool:
    """Says whether the work's dates allow a stop on that day. An appointment binds only the first part."""
    return max(earliest or day, appointment or day) <= day and (appointment in (None, day) or part > 1)


def presumed_outcome(stop: StoredStop, calendar: Calendar, policy: str, now: datetime) -> str | None:
    """Returns the outcome that the setting `unreported` gives an earlier day's stop with no report."""
    found = hindrance(stop, calendar, now)
    if found is Hindrance.OTHER_DATE or (
        found in (Hindrance.ABSENT, Hindrance.TOO_SOON) and policy != "hold"
    ):
        return "missed"
    return {"replan": "missed", "done": "done"}.get(policy) if stop.has_passed else None
