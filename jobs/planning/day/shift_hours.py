"""Puts a team's hours on one day, and the times of day that other rows give, on the solver's clock."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import time

from jobs.runtime.wall_clock import DayClock, whole_seconds
from models.tables import Team

Span = tuple[int, int]
ENDLESS = 7 * 24 * 3600


@dataclass(frozen=True)
class ShiftSpan:
    """Holds the first and the last moment at which a team could be at work."""

    clock: DayClock
    start: int
    end: int

    @property
    def passes_midnight(self) -> bool:
        return self.end > self.clock.at(time(), days_later=1)

    @property
    def name(self) -> str:
        """Returns a name that is the same for all shifts that read times of day alike."""
        return f"{self.start}-{self.end}" if self.passes_midnight else ""

    def placed(self, first: time | None, last: time | None) -> tuple[int | None, int | None]:
        """Returns the two as clock times. Times before the shift that fit a day later mean that day."""
        given = [each for each in (first, last) if each is not None]
        at = self.clock.at
        is_later = bool(given) and at(given[-1]) < self.start and at(given[0], 1) < self.end
        start, end = (None if each is None else self.clock.at(each, is_later) for each in (first, last))
        return start, end

    def within(self, clock: time | None) -> int | None:
        """Returns the time of day as a clock time, or None if it lies before the shift."""
        placed, _ = self.placed(clock, None)
        return placed if placed is not None and placed >= self.start else None


@dataclass(frozen=True)
class ShiftHours:
    """Holds the fields of `solver.Team` that are about hours."""

    shift_start: int
    latest_start: int | None
    latest_end: int | None
    regular_seconds: int
    max_overtime_seconds: int
    break_start: int | None
    break_latest_start: int | None
    break_seconds: int
    away: tuple[Span, ...] = ()

    def clock_after(self, start: int, seconds: int) -> int:
        has_break = self.break_start is not None and start <= self.break_start < start + seconds
        return start + seconds + self.break_seconds * has_break


def shift_of(team: Team, clock: DayClock) -> ShiftSpan:
    start = clock.at(team.shift_start)
    length = whole_seconds(team.regular_minutes + team.max_overtime_minutes + team.break_minutes)
    shift = ShiftSpan(clock, start, start + length)
    return replace(shift, end=(shift.within(team.latest_start) or start) + length)


def usual_hours(team: Team, shift: ShiftSpan) -> ShiftHours:
    """Returns the team's hours with no absence. A break that lies before the shift is not taken."""
    first = shift.within(team.break_start)
    last = shift.within(team.break_latest_start) if team.break_start else None
    first = shift.start if first is None and last else first
    latest_end = (
        shift.clock.at(team.latest_end, team.latest_end <= team.shift_start) if team.latest_end else None
    )
    return ShiftHours(
        shift_start=shift.start,
        latest_start=shift.within(team.latest_start),
        latest_end=latest_end,
        regular_seconds=whole_seconds(team.regular_minutes),
        max_overtime_seconds=whole_seconds(team.max_overtime_minutes),
        break_start=first,
        break_latest_start=last,
        break_seconds=whole_seconds(team.break_minutes),
    )


def without(hours: ShiftHours, away: Sequence[Span]) -> ShiftHours | None:
    """Returns the hours less those absences, or None if no hours are left."""
    for start, end in away:
        latest_start = hours.latest_start or hours.shift_start
        regular_end = hours.clock_after(latest_start, hours.regular_seconds)
        if end <= hours.shift_start:
            continue
        if start <= hours.shift_start and end >= regular_end:
            return None
        if start <= hours.shift_start:
            hours = _starting_at(hours, end)
        elif end >= regular_end:
            hours = replace(hours, latest_end=min(start, hours.latest_end or start))
        else:
            hours = replace(hours, away=(*hours.away, (start, end)))
    return hours


def _starting_at(hours: ShiftHours, start: int) -> ShiftHours:
    """Returns the hours with a later start. The regular day still ends when it would have."""
    latest_start, first = hours.latest_start or hours.shift_start, hours.break_start
    lost = max(start - latest_start, 0)
    if first is not None and min(hours.break_latest_start or first, first + hours.break_seconds - 1) < start:
        # The break went by meanwhile, or could have.
        lost -= max(min(first + hours.break_seconds, start) - max(first, latest_start), 0)
        hours = replace(hours, break_start=None, break_latest_start=None)
    regular = max(hours.regular_seconds - lost, 0)
    return replace(hours, shift_start=start, latest_start=max(latest_start, start), regular_seconds=regular)


def joined(spans: Iterable[Span]) -> list[Span]:
    """Returns the spans in order, with those that overlap made into one."""
    whole: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if whole and start <= whole[-1][1]:
            whole[-1] = whole[-1][0], max(whole[-1][1], end)
        else:
            whole.append((start, end))
    return whole


def apart_from(spans: Iterable[Span], gaps: Iterable[Span]) -> list[Span]:
    edges = [0, *(edge for gap in joined(gaps) for edge in gap), ENDLESS]
    return common(spans, list(zip(edges[::2], edges[1::2], strict=True)))


def length_of(spans: Iterable[Span]) -> int:
    return sum(end - start for start, end in spans)


def common(one: Iterable[Span], other: Sequence[Span]) -> list[Span]:
    return joined((max(start, begins), min(end, ends)) for start, end in one for begins, ends in other)
