"""The rules of a route, stated once for every method. `solver/recount/shift.py` is their independent twin.

`timed` finds a route's best timetable, and `violation` and `route_cost` judge it.

A route is a series of steps (`steps.py`). Each is made as early as it can be. Where
the break goes is not known until the end, so a walk carries two timetables: the best whose break
is still to come, and the best that has had it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, DayArrays, Record, Table
from solver.kernels.jit import Linked, outlined, subkernel, widened
from solver.kernels.steps import IMPOSSIBLE, Limits, Slot, first_slot, has_gaps, next_stretch
from solver.model.legs import estimated_leg

STEPS_PER_STOP = 3

# A route to be walked. The walk notes its times here: before the break, and after it.
VISIT = np.dtype(
    [
        ("intervention", "i8"),
        *((f"{time}_{side}", "i8") for time in ("arrival", "start", "end") for side in ("before", "after")),
    ]
)


class Leg(NamedTuple):
    metres: int
    seconds: int


class Contents(NamedTuple):
    """What a route's interventions add up to."""

    size: int
    load: float
    steering: float  # the costs that are not money


class Totals(NamedTuple):
    """A route from its start up to some point."""

    contents: Contents
    metres: int
    busy_seconds: int  # what `worked_seconds` would be if the team never waited, and no gap interrupted it
    worked_seconds: int
    late_seconds: int  # past windows, closing times and the team's latest end


class Timetable(NamedTuple):
    """One way through the steps so far."""

    late_seconds: int
    start: int  # of the last step
    end: int
    waited: int
    slack: int  # how much later the team could have left, with no step moving past a limit
    urgent_seconds: int  # that urgent work has waited
    break_step: int  # the one that the break comes before, or interrupts
    break_start: int


class Timed(NamedTuple):
    totals: Totals
    departure: int
    timetable: Timetable


EXACT_TIMES = -1  # for `timed`, in place of a time that is short enough
NOT_TIMED = Timed(Totals(Contents(0, 0.0, 0.0), 0, 0, 0, 0), 0, Timetable(0, 0, 0, 0, 0, 0, 0, 0))
# The fields of a record that holds totals.
TOTALS = [
    ("size", "i8"),
    ("load", "f8"),
    ("steering", "f8"),
    ("metres", "i8"),
    ("busy_seconds", "i8"),
    ("worked_seconds", "i8"),
    ("late_seconds", "i8"),
]


def visits_to(interventions: Sequence[int]) -> Table:
    visits = np.zeros(len(interventions), VISIT)
    visits["intervention"] = interventions
    return visits


@subkernel
def totals_in(record: Record) -> Totals:
    contents = Contents(record.size, record.load, record.steering)
    return Totals(contents, record.metres, record.busy_seconds, record.worked_seconds, record.late_seconds)


@subkernel
def store_totals(record: Record, totals: Totals) -> None:
    record.size, record.load, record.steering = totals.contents
    _, record.metres, record.busy_seconds, record.worked_seconds, record.late_seconds = totals


_estimated_leg = outlined(estimated_leg)


@subkernel
def leg(day: DayArrays, origin: int, destination: int) -> Leg:
    if not len(day.metres):
        return Leg(*_estimated_leg(day.estimate, widened(origin), widened(destination)))
    return Leg(widened(day.metres[origin, destination]), widened(day.seconds[origin, destination]))


@subkernel
def pair_cost(day: DayArrays, index: int, team: int) -> float:
    cost = float(day.hours[index, day.teams[team].shift].cost)
    return cost + float(day.pair_costs[index, team]) if len(day.pair_costs) else cost


@subkernel
def with_one_more(contents: Contents, intervention: Record, cost: float) -> Contents:
    return Contents(contents.size + 1, contents.load + intervention.load, contents.steering + cost)


# One step


@subkernel
def _made(team: Record, so_far: Timetable, limits: Limits, ready: int, slot: Slot) -> Timetable:
    """Returns the timetable with one more step, made in that slot."""
    start, latest, end = slot
    waited = so_far.waited + start - ready
    room = (
        0 if limits.is_urgent else max(latest - start, 0)
    )  # urgent work never starts later for a late start
    return Timetable(
        so_far.late_seconds + max(start - latest, 0),
        start,
        end,
        waited,
        min(so_far.slack, waited + room),
        so_far.urgent_seconds + (start - team.day_start if limits.is_urgent else 0),
        so_far.break_step,
        so_far.break_start,
    )


@subkernel
def _after_the_break(
    day: DayArrays, team: Record, so_far: Timetable, limits: Limits, seconds: int
) -> Timetable:
    ready = max(so_far.end, so_far.break_start + team.break_seconds)
    return _made(team, so_far, limits, ready, first_slot(day, team, limits, ready, seconds, IMPOSSIBLE))


@subkernel
def _with_break(so_far: Timetable, step: int, start: int, waited: int, slack: int) -> Timetable:
    late, last_start, end, _, _, urgent_seconds, _, _ = so_far
    return Timetable(late, last_start, end, waited, slack, urgent_seconds, step, start)


@subkernel
def _better(one: Timetable, other: Timetable) -> Timetable:
    """The first, if they are equally good."""
    mine = one.late_seconds, one.end, one.urgent_seconds
    return other if (other.late_seconds, other.end, other.urgent_seconds) < mine else one


@subkernel
def _no_timetable() -> Timetable:
    return Timetable(IMPOSSIBLE, 0, 0, 0, 0, 0, 0, 0)


@subkernel
def _step(
    day: DayArrays, team: Record, both: tuple[Timetable, Timetable], limits: Limits, seconds: int, step: int
) -> tuple[Timetable, Timetable]:
    """Returns the best timetables after one more step: one with the break still to come, and one past it.

    A timetable that cannot exist is `IMPOSSIBLE` seconds late. The step can be made in four ways:

    1. The break was taken earlier. The step follows the timetable that is past it.
    2. The step ends by the break's last start. The break is still to come.
    3. The team takes the break first, and then makes the step. That is tried unless the step could begin
       before the break's first start, in way 2 or 4.
    4. The break interrupts the step: see `_across_the_break`.

    The best of 1, 3 and 4 is the new timetable past the break. A fixed break needs no case of its own: its
    first and last start are the same.
    """
    before, after = both
    if after.late_seconds < IMPOSSIBLE:
        after = _after_the_break(day, team, after, limits, seconds)
    if before.late_seconds == IMPOSSIBLE:
        return before, after
    first, last = widened(team.break_start), widened(team.break_latest_start)
    slot = first_slot(day, team, limits, before.end, seconds, IMPOSSIBLE)
    spare = last - max(slot.end, slot.start + 1)
    across = _no_timetable()
    if spare < 0 or has_gaps(team, limits):
        across = _across_the_break(day, team, before, limits, seconds, slot, step)
    if slot.start >= first or (spare < 0 and across.late_seconds == IMPOSSIBLE):
        pause = max(before.end, first)
        slack = min(before.slack, before.waited + last - before.end)
        rested = _with_break(before, step, pause, before.waited + pause - before.end, slack)
        after = _better(after, _after_the_break(day, team, rested, limits, seconds))
    if spare < 0:
        return _no_timetable(), _better(after, across)
    slot = Slot(slot.start, min(slot.latest_start, slot.start + spare), slot.end)
    return _made(team, before, limits, before.end, slot), _better(after, across)


@subkernel
def _across_the_break(
    day: DayArrays, team: Record, before: Timetable, limits: Limits, seconds: int, slot: Slot, step: int
) -> Timetable:
    """Returns the timetable in which the break interrupts a step that would otherwise have that slot.

    The break goes into the step's first gap within the break's span. With no such gap, it interrupts only a
    step that is under way from its first start to its last.
    """
    first, last = widened(team.break_start), widened(team.break_latest_start)
    gap = IMPOSSIBLE
    if has_gaps(team, limits):
        clock = max(first, slot.start)
        resumes, stops = next_stretch(day.spans, team, limits, clock, IMPOSSIBLE)
        gap = clock if resumes > clock else stops
    if gap <= last and gap < slot.end:
        pause, begins_by = gap, gap - 1
    elif slot.end > last:
        pause = first if slot.start < first and gap >= slot.end else last
        begins_by = min(first, last - 1)
    else:
        return _no_timetable()
    start, latest, end = first_slot(day, team, limits, before.end, seconds, pause)
    if start > begins_by:
        return _no_timetable()
    made = _made(team, before, limits, before.end, Slot(start, min(latest, begins_by), end))
    return _with_break(made, step, pause, made.waited, made.slack)


@subkernel
def _on_the_way(
    day: DayArrays, team: Record, both: tuple[Timetable, Timetable], seconds: int, step: int
) -> tuple[Timetable, Timetable]:
    """A drive or a set-up, which may be made at any time."""
    return (
        _step(day, team, both, Limits(0, IMPOSSIBLE, 0, 0, False, False), seconds, step) if seconds else both
    )


@subkernel
def _limits(day: DayArrays, team: Record, index: int, follows_routine_work: bool) -> Limits:
    """Urgent work leads its route, unless it starts at an opening, since it could start no sooner."""
    hours, intervention = day.hours[index, team.shift], day.interventions[index]
    opens, closes = widened(max(hours.window_start, team.free_at)), widened(hours.window_end)
    first_span, end_span = widened(hours.first_span), widened(hours.end_span)
    is_splittable = intervention.splittable and end_span - first_span > 1
    if intervention.urgent and follows_routine_work:
        limits = Limits(opens, closes, first_span, end_span, True, is_splittable)
        slot = first_slot(day, team, limits, opens, widened(intervention.seconds), IMPOSSIBLE)
        opening = _past_the_pause(team, slot.start)
        closes = min(closes, opening if opening > _past_the_pause(team, widened(team.free_at)) else opens - 1)
    return Limits(opens, closes, first_span, end_span, bool(intervention.urgent), is_splittable)


@subkernel
def _past_the_pause(team: Record, clock: int) -> int:
    resumes = widened(team.break_start + team.pause_seconds)
    return resumes if team.break_start <= clock < resumes else clock


# A whole route


@subkernel
def sets_off(day: DayArrays, team: Record, visits: Table) -> int:
    """Returns when it can leave for its next site. A team that turns round may be farther than it was."""
    has_work = len(visits) > 0
    site = day.interventions[visits[0].intervention].site if has_work else team.end_site
    if team.set_off_at == team.free_at:
        return widened(team.free_at if has_work else team.fixed_end)
    if site == team.heading_site:
        return widened(team.set_off_at)
    farther = leg(day, team.heading_site, site).seconds - leg(day, team.start_site, site).seconds
    driven = min(team.free_at - team.set_off_at, leg(day, team.start_site, team.heading_site).seconds)
    return widened(team.free_at + min(max(farther, 0), driven))


@subkernel
def _worked_between(team: Record, timetable: Timetable, start: int, end: int) -> int:
    resumes = min(timetable.break_start + team.break_seconds, end)
    return int(end - start - max(resumes - max(timetable.break_start, start), 0))


@subkernel
def _finished(team: Record, timetable: Timetable, origin: int) -> tuple[int, int]:
    """Its seconds late, and its seconds worked since `origin`."""
    worked = _worked_between(team, timetable, origin, timetable.end)
    return timetable.late_seconds + max(timetable.end - team.latest_end, 0), max(worked, 0)


@subkernel
def _walk(day: DayArrays, row: int, visits: Table, goes_back: bool, ready: int) -> Timed:
    """The best timetable for a team that sets off at `ready`."""
    team = day.teams[row]
    before = Timetable(0, ready, ready, 0, NEVER, 0, NEVER, widened(team.break_latest_start))
    after = _no_timetable()
    if ready > team.break_latest_start or not team.break_seconds:
        pause = widened(team.break_start) if team.break_seconds else 0
        before, after = after, _with_break(before, -1, pause, 0, NEVER)
    contents = Contents(0, 0.0, 0.0)
    metres, busy = team.fixed_metres, 0
    site = team.start_site
    has_routine_work = False
    for position in range(len(visits)):
        visit, step = visits[position], STEPS_PER_STOP * position
        intervention = day.interventions[visit.intervention]
        way = leg(day, site, intervention.site)
        before, after = _on_the_way(day, team, (before, after), way.seconds, step)
        visit.arrival_before, visit.arrival_after = before.end, after.end
        setup = widened(intervention.setup_seconds) if site != intervention.site else 0
        before, after = _on_the_way(day, team, (before, after), setup, step + 1)
        limits = _limits(day, team, visit.intervention, has_routine_work)
        before, after = _step(day, team, (before, after), limits, widened(intervention.seconds), step + 2)
        visit.start_before, visit.start_after = before.start, after.start
        visit.end_before, visit.end_after = before.end, after.end
        contents = with_one_more(contents, intervention, pair_cost(day, visit.intervention, row))
        metres, site = metres + way.metres, intervention.site
        busy += way.seconds + setup + intervention.seconds
        has_routine_work = has_routine_work or not intervention.urgent
    if goes_back:
        way = leg(day, site, team.end_site)
        before, after = _on_the_way(day, team, (before, after), way.seconds, STEPS_PER_STOP * len(visits))
        metres, busy = metres + way.metres, busy + way.seconds

    departure = widened(team.departure) if team.is_out or (team.has_left and len(visits)) else ready
    origin = min(max(departure, team.shift_start), team.latest_start)
    best = after if _finished(team, after, origin) < _finished(team, before, origin) else before
    late, worked = _finished(team, best, origin)
    steering = contents.steering + best.urgent_seconds * team.cost_per_urgent_second
    busy = max(busy + _worked_between(team, best, origin, ready), 0)
    totals = Totals(Contents(contents.size, contents.load, steering), metres, busy, worked, late)
    return Timed(totals, departure, best)


def _timed(day: DayArrays, row: int, visits: Table, is_whole: bool, short_enough: int) -> Timed:
    """Returns a route's totals, or those of its first stops, at the departure that makes the work shortest.

    It walks the route for one departure after another:

    1. A team that has left, or may not leave later, has one departure. One walk settles it.
    2. A route that is late at the first departure is late at all of them. That walk is returned.
    3. A walk keeps the rules. Leaving later uses up its waiting, until some step meets a limit. The next walk
       leaves a second after that, when the step moves to its next open span or past the break.
    4. A later walk is late, or delays urgent work. Only a departure after the break's span, which needs no
       break, could still do better. That is tried next.

    It stops once the time worked is `short_enough`, or has no waiting in it. The times in the timetable and
    the visits are then those of some walk. With `EXACT_TIMES`, a last walk makes them those of the best.
    """
    team, has_work = day.teams[row], len(visits) > 0
    goes_back = is_whole and (has_work or team.must_return)
    ready = sets_off(day, team, visits) if has_work or goes_back else widened(team.fixed_end)
    ready = widened(max(ready, team.earliest_start))
    best, urgent_seconds = NOT_TIMED, -1
    is_last_walk = team.has_left or ready >= team.latest_start
    while True:
        tried = _walk(day, row, visits, goes_back, ready)
        (contents, metres, busy, worked, late), departure, timetable = tried
        if is_last_walk or (late and urgent_seconds < 0):
            return tried
        if urgent_seconds < 0:
            best, urgent_seconds = tried, timetable.urgent_seconds
        if not late and timetable.urgent_seconds <= urgent_seconds:
            if timetable.break_step < 0:
                ready = max(ready, timetable.break_start + team.break_seconds)
            delay = max(min(timetable.waited, timetable.slack, team.latest_start - ready), 0)
            if worked - delay < best.totals.worked_seconds:
                totals = Totals(contents, metres, busy, worked - delay, 0)
                best = Timed(totals, ready + delay if delay else departure, timetable)
            ready += timetable.slack + 1
        else:  # only a team that leaves after the break's span, and so needs none, could still do better
            ready = widened(team.break_latest_start + 1 if ready <= team.break_latest_start else NEVER + 1)
        can_change = ready <= team.latest_start and (team.break_seconds or len(day.spans))
        if not can_change or best.totals.worked_seconds <= max(short_enough, best.totals.busy_seconds):
            if short_enough != EXACT_TIMES:
                return best
            ready, is_last_walk = best.departure, True


TIMED = Linked(_timed, NOT_TIMED)
timed = TIMED.call


@subkernel
def totals_of(day: DayArrays, row: int, visits: Table) -> Totals:
    """Of a whole route. Time that costs nothing may be counted, though a later departure would save it."""
    team = day.teams[row]
    return timed(day, row, visits, True, widened(min(team.regular_seconds, team.even_seconds))).totals


# Judging it


@subkernel
def past_longest_day(team: Record, totals: Totals) -> int:
    return int(max(totals.worked_seconds - team.longest_seconds, 0))


@subkernel
def overload(team: Record, totals: Totals) -> int:
    """A whole van too much counts as about the length of a day."""
    load = totals.contents.load
    return 1 + int(30_000 * (load - team.capacity) / load) if load > team.capacity else 0


@subkernel
def violation(team: Record, totals: Totals) -> int:
    """How far a route with new stops is from keeping the rules; 0 if it keeps them.

    Each rule adds a term, on about the scale of seconds. No term may shrink as a route is walked,
    since the methods give up on a route whose first part has a violation.
    """
    return totals.late_seconds + past_longest_day(team, totals) + overload(team, totals)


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
    cost = callout + travel + overtime + totals.contents.steering
    if totals.worked_seconds > team.even_seconds:
        cost += float(totals.worked_seconds - team.even_seconds) ** 2 * team.cost_per_square_second
    return cost


@subkernel
def cost_with_no_work(day: DayArrays, row: int, visits: Table) -> float:
    """A team that stays in costs nothing. One that is out already has its fixed stops and its way back."""
    return route_cost(day.teams[row], totals_of(day, row, visits[:0])) if day.teams[row].is_out else 0.0


@subkernel
def is_no_worse(one: Totals, other: Totals) -> bool:
    """Compares two starts of a route, through the same work to the same stop.

    The answer may be wrong for a team that can move its break or its departure.
    """
    is_no_dearer = one.metres <= other.metres and one.contents.steering <= other.contents.steering + 1e-9
    return is_no_dearer and one.worked_seconds <= other.worked_seconds
