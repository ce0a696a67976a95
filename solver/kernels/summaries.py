"""Sums that price a place in a route in constant time, where `timing.py` would walk all of it.

They know windows, loads, the fixed break and the floating start. So they are exact, unless the
team or one of its stops `needs_walk`. Then they give a lower bound, which still rules most places out.

Time is counted in seconds worked since the team's shift began. That clock stands still during
a fixed break.
"""

from typing import NamedTuple

from solver.kernels.arrays import DayArrays, Record
from solver.kernels.jit import subkernel
from solver.kernels.timing import Contents, Leg, Totals, with_one_more


class Window(NamedTuple):
    """The first and last second worked at which work may start. The last may precede the first."""

    opens: int
    closes: int


class Tail(NamedTuple):
    """A route from the arrival at some stop to its end."""

    latest_arrival: int  # that makes no stop any later than it has to be
    seconds: int  # from that arrival to the end, if the team never waits
    earliest_end: int  # however early that arrival, since windows make the team wait
    late_seconds: int  # however early that arrival


@subkernel
def _seconds_worked_by(team: Record, clock: int) -> int:
    """Negative before the shift."""
    on_break = min(max(clock - team.break_start, 0), team.pause_seconds)
    return int(clock - team.shift_start - on_break)


@subkernel
def window(day: DayArrays, team: Record, index: int) -> Window:
    hours = day.hours[index, team.shift]
    opens = max(_seconds_worked_by(team, hours.first_start), 0)
    # The last second of the window must have begun on the team's clock, which it has not in a break.
    closes = _seconds_worked_by(team, hours.last_start + 1) - 1
    return Window(opens, closes)


@subkernel
def at_start(team: Record) -> Totals:
    """Ready to leave for its first new stop."""
    worked = _seconds_worked_by(team, team.set_off_at)
    busy = max(worked - longest_delay(team) - team.leeway, 0)
    return Totals(Contents(0, 0.0, 0.0), team.fixed_metres, busy, worked, 0)


@subkernel
def longest_delay(team: Record) -> int:
    """By which a floating start may put the day off."""
    return 0 if team.has_left else _seconds_worked_by(team, team.latest_start)


@subkernel
def needs_walk(team: Record, intervention: Record) -> bool:
    """Urgent work limits a floating start in a way that the sums do not know."""
    return bool(intervention.needs_walk | (intervention.urgent & (team.latest_start > team.shift_start)))


@subkernel
def drive(totals: Totals, way: Leg) -> Totals:
    contents, metres, busy, worked, late = totals
    return Totals(contents, metres + way.metres, busy + way.seconds, worked + way.seconds, late)


@subkernel
def visit(totals: Totals, intervention: Record, hours: Window, cost: float) -> Totals:
    """Wait for the window, and do the work. `cost` is the pair's.

    A team that misses the window is counted late by the difference, and goes on as if it had
    just made it (Nagata's time warp). So one delay is not charged again at every later stop.
    """
    contents, metres, busy, worked, late = totals
    start = max(worked, hours.opens)
    return Totals(
        with_one_more(contents, intervention, cost),
        metres,
        busy + intervention.seconds,
        min(start, hours.closes) + intervention.seconds,
        late + max(start - hours.closes, 0),
    )


@subkernel
def at_best(totals: Totals, intervention: Record, cost: float) -> Totals:
    """A whole route with one more intervention, if that adds no driving and nobody waits or is late."""
    contents, metres, busy, _, _ = totals
    busy += intervention.seconds
    return Totals(with_one_more(contents, intervention, cost), metres, busy, busy, 0)


@subkernel
def at_end(team: Record) -> Tail:
    return Tail(_seconds_worked_by(team, team.latest_end), 0, 0, 0)


@subkernel
def visit_backwards(tail: Tail, intervention: Record, hours: Window, leg_seconds: int) -> Tail:
    """The tail with one more stop at its head, which is that long a leg from the old head."""
    span = intervention.seconds + leg_seconds  # from the work's start to the arrival at the old head
    # Even a start as the window opens may arrive too late. The time warp takes that off the length.
    unavoidable = max(hours.opens + span - tail.latest_arrival, 0)
    seconds = tail.seconds + span - unavoidable
    # The work must start inside its own window, and in time for the rest. Being early gains nothing.
    latest_arrival = max(min(hours.closes, tail.latest_arrival - span), hours.opens)
    # The route waits either for this window or for a later one.
    earliest_end = max(hours.opens + seconds, tail.earliest_end)
    return Tail(latest_arrival, seconds, earliest_end, tail.late_seconds + unavoidable)


@subkernel
def with_tail(team: Record, arrived: Totals, delay: int, tail: Tail) -> tuple[int, int]:
    """The whole route's seconds worked, and its seconds late. The stops so far allow that `delay`."""
    arrival = min(arrived.worked_seconds, tail.latest_arrival)  # after the time warp
    late = arrived.late_seconds + (arrived.worked_seconds - arrival) + tail.late_seconds
    end = max(arrival + tail.seconds, tail.earliest_end)
    # A later start uses up waiting, for as long as the team is still in time for the tail.
    delay = max(min(delay, tail.latest_arrival - arrived.busy_seconds), 0)
    return max(end - delay - team.leeway, arrived.busy_seconds + tail.seconds), late
