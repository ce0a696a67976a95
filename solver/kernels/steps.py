"""When one step of a route can be made: a drive, a set-up or some work.

A gap interrupts a step. The team's absences are gaps, and so are a site's closures for splittable work.
"""

from typing import NamedTuple

from solver.kernels.arrays import DayArrays, Record, Table
from solver.kernels.jit import outlined, subkernel, widened

IMPOSSIBLE = 2**60  # a time that never comes, and the lateness of a timetable that does not exist


class Limits(NamedTuple):
    """When a step may be made."""

    window_start: int
    window_end: int
    first_span: int
    end_span: int
    is_urgent: bool
    is_splittable: bool


class Slot(NamedTuple):
    """The times of a step. It is late by as much as its start is past its latest start."""

    start: int
    latest_start: int  # that keeps it within its window, its open span and the same gaps
    end: int


@subkernel
def has_gaps(team: Record, limits: Limits) -> bool:
    return bool(team.first_away < team.end_away or limits.is_splittable)


@subkernel
def first_slot(day: DayArrays, team: Record, limits: Limits, ready: int, seconds: int, pause: int) -> Slot:
    """Returns the first slot from `ready` on. A break that starts at `pause` interrupts the step too."""
    start, span = max(ready, limits.window_start), limits.first_span
    if has_gaps(team, limits):
        return _first_slot_with_gaps(day.spans, team, limits, start, seconds, pause)
    # Most steps meet no gap, and their length is known beforehand. The search spends its time here.
    latest, length = limits.window_end, seconds + team.break_seconds * (pause < IMPOSSIBLE)
    if span < limits.end_span:
        while span < limits.end_span and max(start, day.spans[span, 0]) + length > day.spans[span, 1]:
            span += 1
        is_closed = span == limits.end_span  # It is then made after closing time.
        span -= is_closed
        start = max(start, day.spans[span, 1 if is_closed else 0])
        latest = min(latest, day.spans[span, 1] - length)
    return Slot(start, latest, start + length)


@outlined
def _first_slot_with_gaps(
    spans: Table, team: Record, limits: Limits, earliest: int, seconds: int, pause: int
) -> Slot:
    span = limits.first_span
    while True:
        start, closes = earliest, IMPOSSIBLE
        is_closed = limits.first_span < limits.end_span == span
        if is_closed:
            start, closes = max(start, spans[span - 1, 1]), spans[span - 1, 1]
        elif span < limits.end_span:
            last = limits.end_span - 1 if limits.is_splittable else span
            start, closes, span = max(start, spans[span, 0]), spans[last, 1], last + 1
        start, latest, end = _slot_around_gaps(spans, team, limits, start, seconds, pause)
        if end <= closes or is_closed:
            return Slot(start, min(latest, limits.window_end, closes - (end - start)), end)


@subkernel
def _slot_around_gaps(
    spans: Table, team: Record, limits: Limits, earliest: int, seconds: int, pause: int
) -> Slot:
    start, stops = next_stretch(spans, team, limits, earliest, pause)
    latest, end = stops - 1, start + seconds
    while end > stops:
        left = end - stops
        resumes, stops = next_stretch(spans, team, limits, stops, pause)
        end = resumes + left
    return Slot(start, min(latest, start + stops - end), end)


@outlined
def next_stretch(spans: Table, team: Record, limits: Limits, clock: int, pause: int) -> tuple[int, int]:
    """Returns the first moment from `clock` on at which a step can go on, and the start of the next gap."""
    while True:
        stretch = _beside((clock, IMPOSSIBLE), pause, pause + team.break_seconds)
        for row in range(team.first_away, team.end_away):
            stretch = _beside(stretch, spans[row, 0], spans[row, 1])
        for row in range(limits.first_span, limits.end_span - 1 if limits.is_splittable else 0):
            stretch = _beside(stretch, spans[row, 1], spans[row + 1, 0])
        if stretch[0] == clock:
            return stretch
        clock = stretch[0]


@subkernel
def _beside(stretch: tuple[int, int], gap_start: int, gap_end: int) -> tuple[int, int]:
    start, end = stretch
    if gap_start <= start:
        return widened(max(start, gap_end)), end
    return start, widened(min(end, gap_start))
