"""Works out the dates of a recurrence."""

from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import count

from dateutil import rrule
from dateutil.relativedelta import relativedelta

from models.text.weekdays import WEEKDAY_OF, WEEKDAYS

_UNITS = {
    "day": (relativedelta(days=1), 1),
    "week": (relativedelta(weeks=1), 7),
    "month": (relativedelta(months=1), 30.44),
    "year": (relativedelta(years=1), 365.25),
}
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": -1}


def dates_from(start: date, anchor: date, every: str) -> Iterator[date]:
    """Yields the dates, and last `date.max`. Each counts from the anchor, so the 31st outlives February."""
    if names_days(every):
        yield from (each.date() for each in _rule(every, max(start, anchor)))
    else:
        step, days = _interval(every)
        for steps in count(max(int((start - anchor).days / days) - 1, 0)):
            try:
                due = anchor + step * steps
            except (OverflowError, ValueError):
                break
            if due >= start:
                yield due
    yield date.max


def names_days(every: str) -> bool:
    return not every[0].isdigit()


def default_lead_days(every: str) -> int:
    return 0 if names_days(every) else int(_interval(every)[1] / 10)


def _interval(every: str) -> tuple[relativedelta, float]:
    number, unit = every.split()
    step, days = _UNITS[unit.removesuffix("s")]
    return step * int(number), days * int(number)


def _rule(every: str, start: date) -> rrule.rrule:
    ordinal, _, names = every.rpartition(" ")
    days = WEEKDAYS[:5] if names == "weekday" else [WEEKDAY_OF[name] for name in names.split(",")]
    weekdays = [rrule.weekday(WEEKDAYS.index(day), _ORDINALS.get(ordinal)) for day in days]
    return rrule.rrule(
        rrule.MONTHLY if ordinal else rrule.WEEKLY, datetime.combine(start, time()), byweekday=weekdays
    )
