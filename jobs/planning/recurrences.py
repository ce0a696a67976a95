"""Turns recurrences into interventions as their dates come near."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from itertools import count

from dateutil.relativedelta import relativedelta

from models.advance import Advance
from models.columns import MAX_CODE_LENGTH
from models.snapshot import Snapshot
from models.tables import Intervention, Recurrence

_UNITS = {
    "day": (relativedelta(days=1), 1),
    "week": (relativedelta(weeks=1), 7),
    "month": (relativedelta(months=1), 30.44),
    "year": (relativedelta(years=1), 365.25),
}


def advances(snapshot: Snapshot, day: date, dealt_with: Mapping[str, Container[date]]) -> list[Advance]:
    """What planning `day` does to the recurrences. One with an open occurrence waits for it."""
    blocked = {work.recurrence for work in snapshot.interventions if work.status == "open"}
    return [
        _advance(recurrence, day, dealt_with.get(recurrence.code, ()))
        for recurrence in snapshot.recurrences
        if recurrence.active
        and recurrence.code not in blocked
        and _is_ripe(recurrence, recurrence.next_due, day)
    ]


def with_occurrences(snapshot: Snapshot, day: date) -> Snapshot:
    """For a snapshot with no past: the work that its recurrences give by `day` is added to it."""
    codes = {intervention.code for intervention in snapshot.interventions}
    raised = (advance.intervention for advance in advances(snapshot, day, dealt_with={}))
    occurrences = [each for each in raised if each and each.code not in codes]
    return replace(snapshot, interventions=snapshot.interventions + occurrences)


def _advance(recurrence: Recurrence, day: date, dealt_with: Container[date]) -> Advance:
    anchor = _anchor(recurrence)
    ripe: list[date] = []
    for next_due in _series(anchor, recurrence.every):
        # Only dates that are already past may be passed over.
        if not _is_ripe(recurrence, next_due, day) or (ripe and ripe[-1] >= day):
            break
        if next_due >= recurrence.next_due and next_due not in dealt_with:
            ripe.append(next_due)
    raised = _occurrence(recurrence, ripe[-1]) if ripe else None
    return Advance(recurrence.code, raised, skipped=ripe[:-1], first_due=anchor, next_due=next_due)


def _anchor(recurrence: Recurrence) -> date:
    """The first date, unless someone has since moved `next_due` off its series."""
    first = recurrence.first_due or recurrence.next_due
    reached = next(due for due in _series(first, recurrence.every) if due >= recurrence.next_due)
    return first if reached == recurrence.next_due else recurrence.next_due


def _series(anchor: date, every: str) -> Iterator[date]:
    """Each date is counted from the anchor, so the 31st comes back after February."""
    step, _ = _interval(every)
    for steps in count():
        try:
            yield anchor + step * steps
        except (OverflowError, ValueError):
            yield date.max
            return


def _interval(every: str) -> tuple[relativedelta, float]:
    number, unit = every.split()
    step, days = _UNITS[unit.removesuffix("s")]
    return step * int(number), days * int(number)


def _lead_days(recurrence: Recurrence) -> int:
    _, days = _interval(recurrence.every)
    return int(days / 10) if recurrence.lead_days is None else recurrence.lead_days


def _is_ripe(recurrence: Recurrence, due: date, day: date) -> bool:
    return (due - day).days <= _lead_days(recurrence)


def _occurrence(recurrence: Recurrence, due: date) -> Intervention:
    suffix = f"-{due}"
    days_since_1900 = (due - date(1900, 1, 1)).days  # the first date that a table takes
    return Intervention(
        code=recurrence.code[: MAX_CODE_LENGTH - len(suffix)] + suffix,
        site=recurrence.site,
        operation=recurrence.operation,
        minutes=recurrence.minutes,
        earliest_date=due - timedelta(min(_lead_days(recurrence), days_since_1900)),
        due_date=due,
        recurrence=recurrence.code,
    )
