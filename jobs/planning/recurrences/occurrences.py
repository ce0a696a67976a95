"""Turns recurrences into interventions as their dates come near, and keeps those in step with them."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import count, takewhile
from typing import Any

from jobs.planning.day.begun_day import kept_stops
from jobs.planning.day.day import Day
from jobs.planning.day.work import first_date
from jobs.planning.recurrences.dates import dates_from, default_lead_days, names_days
from models.tables import Intervention, Recurrence
from models.tables.columns import MAX_CODE_LENGTH, specs_of
from models.tables.rows import copy_of
from models.values.recurrence_update import PASSED_ON, RecurrenceUpdate

_FIRST_DATE = date(1900, 1, 1)  # that a table takes
_WINDOW = {"window_start", "window_end"}
_A_DAY = timedelta(1)


def recurrence_updates(day: Day) -> list[RecurrenceUpdate]:
    """Returns what planning the day does to the recurrences."""
    fixed = {stop.intervention for stop in kept_stops(day)}
    holds = (hold for holds in day.snapshot.holds.values() for hold in holds)
    on_other_sheets = {hold.intervention for hold in holds if hold.plan_date != day.date}
    return _updates(day, fixed | on_other_sheets, raises=True)


def follow_ups(day: Day) -> list[RecurrenceUpdate]:
    """Returns what edits of recurrences do to the occurrences that are on no sheet."""
    return _updates(day, day.snapshot.holds, raises=False)


def with_recurrence_updates(day: Day) -> Day:
    """Returns the day as it would be once its updates of recurrences were stored."""
    steps, snapshot = recurrence_updates(day), day.snapshot
    edits = {code: edit for step in steps for code, edit in step.edits.items()}
    dates = {step.recurrence: step.dates for step in steps}
    work = {row.code: row for row in snapshot.interventions}
    work |= {code: copy_of(work[code], **edit) for code, edit in edits.items()}
    dealt_with = defaultdict(set, snapshot.dealt_with)
    for step in steps:
        served = step.raised.due_date if step.raised else None
        new = {each for each in (*step.skipped, served, step.moved_to) if each}
        dealt_with[step.recurrence] = dealt_with[step.recurrence] - {step.moved_from} | new
        if step.raised:
            work.setdefault(step.raised.code, step.raised)
    after = replace(
        snapshot,
        interventions=list(work.values()),
        recurrences=[
            copy_of(row, **dates[row.code]) if row.code in dates else row for row in snapshot.recurrences
        ],
        dealt_with=dict(dealt_with),
        skipped=[*snapshot.skipped, *((step.recurrence, due) for step in steps for due in step.skipped)],
    )
    return replace(day, snapshot=after) if steps else day


def coming_occurrences(day: Day, days: Sequence[date]) -> Iterator[Intervention]:
    """Yields the occurrences that later days will raise, if each is done in time. None is stored."""
    end = day.calendar.next_working_day(days[-1]) or days[-1] + _A_DAY
    for row in day.snapshot.recurrences:
        if not row.active:
            continue
        served = {day.date}
        for due in dates_from(max(row.next_due, day.date + _A_DAY), _anchor(row), row.every):
            if due >= end and (due == date.max or _earliest(row, due) > days[-1]):
                break
            last = max((each for each in days if each <= due), default=day.date)
            if last not in served and due not in day.snapshot.dealt_with.get(row.code, ()):
                served.add(last)
                yield _occurrence(row, due, last)


def occurrences_between(
    row: Recurrence, after: date, last: date
) -> tuple[Intervention, list[tuple[date, date]]]:
    """Returns a sample occurrence, and the first and last day of each that cannot be raised by `after`."""
    dates = takewhile(lambda due: due <= last, dates_from(max(row.next_due, after), _anchor(row), row.every))
    spans = [(_earliest(row, due), due) for due in dates if row.active and _earliest(row, due) > after]
    return _occurrence(row, last, last), spans


def is_as_raised(occurrence: Intervention) -> bool:
    """Says whether the occurrence is still as it was raised, with no edit by a person."""
    inherited = occurrence.inherited or {}
    given = (*PASSED_ON, "code", "recurrence", "earliest_date", "due_date", "known_on")
    specs = {name: spec for name, spec in specs_of(Intervention).items() if name not in given}
    is_bare = all(getattr(occurrence, name) == spec.default for name, spec in specs.items())
    passed_on = _storable(occurrence, PASSED_ON)
    return is_bare and all(inherited.get(name) == value for name, value in passed_on.items())


def _updates(day: Day, on_sheets: Container[str], raises: bool) -> list[RecurrenceUpdate]:
    occurrences = defaultdict(list)
    for row in sorted(day.snapshot.interventions, key=lambda row: (row.due_date or date.min, row.code)):
        occurrences[row.recurrence].append(row)
    steps = []
    for recurrence in day.snapshot.recurrences:
        series = _Series(day, recurrence, occurrences[recurrence.code])
        series.follow_edits(on_sheets)
        series.count_from_the_day_done()
        if raises and recurrence.active:
            series.raise_a_date()
        steps.append(series.update())
    return [step for step in steps if step]


class _Series:
    """Collects the changes to one recurrence and its occurrences."""

    def __init__(self, day: Day, recurrence: Recurrence, occurrences: list[Intervention]) -> None:
        self._day, self._row, self._occurrences = day, recurrence, occurrences
        still_open = (
            row for row in occurrences if row.status == "open" or (recurrence.active and _is_paused(row))
        )
        self._open = [row for row in still_open if (day.links.over_on(row) or day.date) >= day.date]
        self._dealt_with = set(day.snapshot.dealt_with.get(recurrence.code, ()))
        self._next_due, self._anchor = recurrence.next_due, _anchor(recurrence)
        self._seen: date | None = recurrence.next_due
        self._edits: dict[str, dict[str, Any]] = defaultdict(dict)
        self._raised: Intervention | None = None
        self._skipped: list[date] = []
        self._moved_from: date | None = None
        self._moved_to: date | None = None

    def update(self) -> RecurrenceUpdate:
        row, dates = self._row, {}
        if self._next_due != row.next_due or self._raised or row.next_due_seen not in (None, self._seen):
            seen = self._seen or self._next_due
            dates = {"next_due": self._next_due, "first_due": self._anchor, "next_due_seen": seen}
        return RecurrenceUpdate(
            row.code, dates, dict(self._edits), self._raised, self._skipped, self._moved_from, self._moved_to
        )

    def follow_edits(self, on_sheets: Container[str]) -> None:
        """Passes on the columns that the recurrence changed, and no others, so that own edits stay."""
        row, now = self._row, _inheritance(self._row)
        for occurrence in self._open:
            was = occurrence.inherited
            if occurrence.code in on_sheets or (was is not None and _without_count(was) == now):
                continue
            names = () if was is None else {*now, *was}
            changed = {name for name in names if now.get(name) != (was or {}).get(name)}
            changed |= _WINDOW if changed & _WINDOW else set()
            edit = {name: getattr(row, name) for name in PASSED_ON if name in changed}
            if "lead_days" in changed and occurrence.due_date:
                edit["earliest_date"] = _earliest(row, occurrence.due_date)
            if not row.active and (was is None or "active" in changed):
                edit["status"] = "cancelled"
            elif _is_paused(occurrence):
                edit["status"] = "open"
            self._edits[occurrence.code] |= edit | {"inherited": now}
        self._follow_a_move(on_sheets)

    def _follow_a_move(self, on_sheets: Container[str]) -> None:
        """Gives the open occurrence a new `next_due`, since that is the date of the next visit."""
        row = self._row
        if row.next_due_seen in (None, row.next_due) or row.next_due in self._dealt_with or not self._open:
            return
        occurrence = self._open[-1]
        if occurrence.code in on_sheets:
            self._seen = row.next_due_seen  # to be looked at again
        elif row.active and occurrence.code not in self._day.snapshot.progress:
            self._moved_from = occurrence.due_date  # The series may meet that date again.
            self._dealt_with -= {self._moved_from}
            self._moved_to = due = next(dates_from(row.next_due, self._anchor, row.every))
            self._edits[occurrence.code] |= {"due_date": due, "earliest_date": _earliest(row, due)}
            self._deal_with([due])

    def count_from_the_day_done(self) -> None:
        row = self._row
        if row.counted_from != "done" or not self._occurrences or row.next_due_seen != row.next_due:
            return
        latest = self._occurrences[-1]
        done_on, inherited = self._day.links.over_on(latest), latest.inherited or {}
        if done_on and done_on > _FIRST_DATE and inherited.get("counted_from") != done_on.isoformat():
            due = next(dates_from(done_on + _A_DAY, done_on, row.every))
            while due in self._dealt_with and not names_days(row.every):  # it was done a whole interval early
                due += _A_DAY
            self._seen = self._next_due = self._anchor = due
            self._edits[latest.code]["inherited"] = inherited | {"counted_from": done_on.isoformat()}

    def raise_a_date(self) -> None:
        """Raises the date that the day can serve. Earlier ones are skipped, once they have passed."""
        day, ripe = self._day, self._ripe_dates()
        if not ripe:
            return
        is_blocked = any(
            first_date(row) <= day.date or (row.due_date or date.min) <= ripe[-1] for row in self._open
        )
        passed_over = [due for due in ripe if due <= day.date or not is_blocked][:-1]
        self._skipped = [due for due in passed_over if due < day.today and due not in self._dealt_with]
        if not is_blocked and ripe[-1] not in self._dealt_with:
            moved = {row.code for row in self._occurrences if row.due_date != ripe[-1]}
            self._raised = _occurrence(self._row, ripe[-1], day.date, taken=moved)
        self._deal_with([*self._skipped, *([ripe[-1]] if self._raised else [])])

    def _ripe_dates(self) -> list[date]:
        """Returns the dates within their lead, and one that could not wait for the next working day."""
        day, row, ripe = self._day, self._row, []
        chance, is_first_to_come = day.next_chance(day.needs_of(row)) or day.date, True
        for due in dates_from(min(self._next_due, day.date), self._anchor, row.every):
            cannot_wait = is_first_to_come and due < chance
            if due == date.max or not (cannot_wait or _earliest(row, due) <= day.date):
                break
            is_first_to_come &= due < day.date
            if due >= self._next_due:
                ripe.append(due)
                if due not in self._dealt_with and (due >= day.date or row.counted_from == "done"):
                    break
        return ripe

    def _deal_with(self, dates: list[date]) -> None:
        self._dealt_with.update(dates)
        coming = dates_from(self._next_due, self._anchor, self._row.every)
        next_due = next(due for due in coming if due not in self._dealt_with or due == date.max)
        if dates or next_due != self._next_due:
            self._seen = self._next_due = next_due


def _anchor(recurrence: Recurrence) -> date:
    """Returns the date that the series counts from: its first, unless `next_due` was moved off it."""
    first = recurrence.first_due or recurrence.next_due
    reached = next(dates_from(recurrence.next_due, first, recurrence.every))
    return first if reached == recurrence.next_due else recurrence.next_due


def _earliest(recurrence: Recurrence, due: date) -> date:
    lead = default_lead_days(recurrence.every) if recurrence.lead_days is None else recurrence.lead_days
    return due - timedelta(min(lead, (due - _FIRST_DATE).days))


def _is_paused(occurrence: Intervention) -> bool:
    """Says whether it was cancelled because its recurrence was not active."""
    return occurrence.status == "cancelled" and (occurrence.inherited or {}).get("active") is False


def _occurrence(recurrence: Recurrence, due: date, day: date, taken: Container[str] = ()) -> Intervention:
    """Returns the occurrence for a date. One that was moved off that date may have `taken` its code."""
    suffixes = (f"-{due}" if number == 1 else f"-{number}-{due}" for number in count(1))
    codes = (recurrence.code[: MAX_CODE_LENGTH - len(suffix)] + suffix for suffix in suffixes)
    return Intervention(
        code=next(code for code in codes if code not in taken),
        **{name: getattr(recurrence, name) for name in PASSED_ON},
        earliest_date=min(_earliest(recurrence, due), day),
        due_date=due,
        recurrence=recurrence.code,
        inherited=_inheritance(recurrence),
    )


def _inheritance(recurrence: Recurrence) -> dict[str, Any]:
    values = _storable(recurrence, (*PASSED_ON, "lead_days", "active"))
    return {name: value for name, value in values.items() if value is not None}


def _without_count(inherited: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in inherited.items() if name != "counted_from"}


def _storable(row: Recurrence | Intervention, names: tuple[str, ...]) -> dict[str, Any]:
    """Returns those columns for JSON. A default becomes None, so that new columns change nothing."""
    specs = specs_of(type(row))
    values = {
        name: None if getattr(row, name) == specs[name].default else getattr(row, name) for name in names
    }
    return {name: value.isoformat() if isinstance(value, time) else value for name, value in values.items()}
