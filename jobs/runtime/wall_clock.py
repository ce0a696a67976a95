"""The company's wall clock, and the solver's count of it: seconds after midnight of the plan's date."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo


def seconds_of(clock: time) -> int:
    return clock.hour * 3600 + clock.minute * 60 + clock.second


def whole_seconds(minutes: float) -> int:
    return round(60 * minutes)


def moment(day: date, seconds: int, zone: ZoneInfo) -> datetime:
    """In UTC, since Python compares two times of one zone as if the clocks never changed.

    A time that comes twice means the first; one that is skipped means an hour later.
    """
    return (datetime.combine(day, time(), zone) + timedelta(seconds=seconds)).astimezone(UTC)


def seconds_into(day: date, instant: datetime, zone: ZoneInfo) -> int:
    wall_clock = instant.astimezone(zone).replace(tzinfo=None)
    return int((wall_clock - datetime.combine(day, time())).total_seconds())
