"""The rules of a route, stated once for every method. `solver/recount.py` is their independent twin.

A route is walked forwards, with `at_start`, `drive` and `visit`, and the result is judged by
`violation` and `route_cost`. `visit_backwards` sums up the end of a route, so that `with_tail`
can finish a walk in one step.

Time is counted in seconds worked since the team's shift began. That clock stands still during
the break, so only the four functions that convert clock times know about breaks.
"""

from typing import NamedTuple

from solver.kernels.arrays import NEVER, DayArrays, Record
from solver.kernels.jit import subkernel, widened


class Leg(NamedTuple):
    metres: int
    seconds: int


class Window(NamedTuple):
    """The first and last second worked at which work may start. The last may precede the first."""

    opens: int
    closes: int


class Contents(NamedTuple):
    """The sums over a route's interventions, which are the same in any order."""

    size: int
    pair_cost: float


class Totals(NamedTuple):
    """A route from the shift's start up to some point."""

    contents: Contents
    metres: int
    busy_seconds: int  # what `worked_seconds` would be if the team never waited for a window
    worked_seconds: int  # the team's clock at that point
    late_seconds: int  # past the ends of windows


class Tail(NamedTuple):
    """A route from the arrival at some stop to its end."""

    latest_arrival: int  # that makes no stop any later than it has to be
    seconds: int  # from that arrival to the end, if the team never waits
    earliest_end: int  # however early that arrival, since windows make the team wait
    late_seconds: int  # however early that arrival


# The fields of a record that holds totals.
TOTALS = [
    ("size", "i8"),
    ("pair_cost", "f8"),
    ("metres", "i8"),
    ("busy_seconds", "i8"),
    ("worked_seconds", "i8"),
    ("late_seconds", "i8"),
]


@subkernel
def totals_in(record: Record) -> Totals:
    contents = Contents(record.size, record.pair_cost)
    return Totals(contents, record.metres, record.busy_seconds, record.worked_seconds, record.late_seconds)


@subkernel
def store_totals(record: Record, totals: Totals) -> None:
    record.size, record.pair_cost = totals.contents
    _, record.metres, record.busy_seconds, record.worked_seconds, record.late_seconds = totals


# The two clocks


@subkernel
def seconds_worked_by(team: Record, clock: int) -> int:
    """Negative before the shift."""
    on_break = min(max(clock - team.break_start, 0), team.break_seconds)
    return int(clock - team.shift_start - on_break)


@subkernel
def clock_after(team: Record, worked_seconds: int) -> int:
    """The first moment at which the team has worked that long. A drive or a job ends then."""
    clock = team.shift_start + worked_seconds
    return int(clock + team.break_seconds if clock > team.break_start else clock)


@subkernel
def clock_of_start(team: Record, worked_seconds: int) -> int:
    """The last such moment, since no work starts during the break."""
    return clock_after(team, worked_seconds + 1) - 1


@subkernel
def window(team: Record, intervention: Record) -> Window:
    opens = max(seconds_worked_by(team, intervention.window_start), 0)
    # The last second of the window must have begun on the team's clock, which it has not in a break.
    closes = seconds_worked_by(team, intervention.window_end + 1) - 1
    return Window(opens, closes)


# Walking a route


@subkernel
def may_follow(earlier: Record, later: Record) -> bool:
    """Urgent work leads its route."""
    return bool(earlier.urgent or not later.urgent)


@subkernel
def leg(day: DayArrays, origin: int, destination: int) -> Leg:
    return Leg(widened(day.metres[origin, destination]), widened(day.seconds[origin, destination]))


@subkernel
def pair_cost(day: DayArrays, index: int, team: int) -> float:
    return float(day.pair_costs[index, team]) if len(day.pair_costs) else 0.0


@subkernel
def at_start(team: Record) -> Totals:
    """Ready to leave for its first new stop."""
    return _with_fixed_stops(team, team.free_at)


@subkernel
def with_no_work(day: DayArrays, team: Record) -> Totals:
    """The whole route of a team that gets no new stop: it stays in, or drives back from its fixed stops."""
    totals = _with_fixed_stops(team, team.fixed_end)
    return drive(totals, leg(day, team.start_site, team.end_site)) if team.must_return else totals


@subkernel
def _with_fixed_stops(team: Record, clock: int) -> Totals:
    worked = max(seconds_worked_by(team, clock), 0)
    return Totals(Contents(0, 0.0), team.fixed_metres, worked, worked, 0)


@subkernel
def drive(totals: Totals, way: Leg) -> Totals:
    contents, metres, busy, worked, late = totals
    return Totals(contents, metres + way.metres, busy + way.seconds, worked + way.seconds, late)


@subkernel
def start_of_work(arrived: Totals, hours: Window) -> int:
    """A team that is early waits."""
    return max(arrived.worked_seconds, hours.opens)


@subkernel
def visit(totals: Totals, intervention: Record, hours: Window, cost: float) -> Totals:
    """Wait for the window, and do the work. `cost` is the pair's.

    A team that misses the window is counted late by the difference, and goes on as if it had
    just made it (Nagata's time warp). So one delay is not charged again at every later stop.
    """
    contents, metres, busy, _, late = totals
    start = start_of_work(totals, hours)
    return Totals(
        _with_one_more(contents, intervention, cost),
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
    return Totals(_with_one_more(contents, intervention, cost), metres, busy, busy, 0)


@subkernel
def _with_one_more(contents: Contents, intervention: Record, cost: float) -> Contents:
    return Contents(contents.size + 1, contents.pair_cost + cost)


@subkernel
def at_end() -> Tail:
    return Tail(NEVER, 0, 0, 0)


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
def with_tail(arrived: Totals, tail: Tail) -> tuple[int, int]:
    """The seconds worked and the seconds late of the whole route."""
    arrival = min(arrived.worked_seconds, tail.latest_arrival)  # after the time warp
    late = arrived.late_seconds + (arrived.worked_seconds - arrival) + tail.late_seconds
    return max(arrival + tail.seconds, tail.earliest_end), late


# Judging it


@subkernel
def past_longest_day(team: Record, totals: Totals) -> int:
    return int(max(totals.worked_seconds - team.longest_seconds, 0))


@subkernel
def violation(team: Record, totals: Totals) -> int:
    """How far a route with new stops is from keeping the rules; 0 if it keeps them.

    Each rule adds a term, on about the scale of seconds. No term may shrink as a route is walked,
    since the methods give up on a route whose first part has a violation.
    """
    return totals.late_seconds + past_longest_day(team, totals)


@subkernel
def overtime_seconds(team: Record, totals: Totals) -> int:
    return int(max(totals.worked_seconds - team.regular_seconds, 0))


@subkernel
def cost_parts(team: Record, totals: Totals) -> tuple[float, float, float]:
    """Travel, overtime and the call-out: the money that a plan states for a team that goes out."""
    return (
        totals.metres * team.cost_per_metre,
        overtime_seconds(team, totals) * team.cost_per_overtime_second,
        team.callout_cost,
    )


@subkernel
def route_cost(team: Record, totals: Totals) -> float:
    """What the search minimises: the money, and the costs that only steer."""
    travel, overtime, callout = cost_parts(team, totals)
    return callout + travel + overtime + totals.contents.pair_cost


@subkernel
def cost_with_no_work(day: DayArrays, team: Record) -> float:
    """A team that stays in costs nothing. One that is out already has its fixed stops and its way back."""
    return route_cost(team, with_no_work(day, team)) if team.is_out else 0.0


@subkernel
def is_no_worse(one: Totals, other: Totals) -> bool:
    """Of two starts of a route, through the same work to the same stop: whatever follows them."""
    return one.metres <= other.metres and one.worked_seconds <= other.worked_seconds
