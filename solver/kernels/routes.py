"""Routes as a search edits them: each a ring of stops that runs through its team's depot.

Stop `i` is intervention `i`, and the depots follow the interventions. Each stop also sums up
the route before and after the leg that leaves it, so that an insertion there is priced in
constant time. A route may break rules, and then its `violation` is above 0.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels import summaries, timing
from solver.kernels.arrays import NEVER, DayArrays, Record, Table
from solver.kernels.jit import subkernel, widened
from solver.kernels.summaries import Tail, Window
from solver.kernels.timing import TOTALS, VISIT, Contents, Leg, Totals

POSTPONED = -1  # the team of an intervention that is in no route

STOP = np.dtype(
    [
        ("team", "i2"),
        ("previous", "u2"),
        ("next", "u2"),
        ("site", "u2"),
        ("entry_site", "u2"),  # differs from `site` only at a depot, which is entered at the end site
        # The leg that leaves the stop.
        ("next_site", "u2"),
        ("leg_metres", "i4"),
        ("leg_seconds", "i4"),
        # The window, on its team's clock.
        ("opens", "i4"),
        ("closes", "i4"),
        # As that leg begins: the team's clock, its seconds busy, and how much later it could have left.
        ("finish", "i4"),
        ("busy_seconds", "i4"),
        ("delay", "i4"),
        # The `Tail` after it.
        ("latest_arrival", "i4"),
        ("late_seconds", "i4"),  # on both sides of the leg, whatever happens on it
        ("tail_seconds", "i8"),
        ("earliest_end", "i8"),
    ],
    align=True,
)
ROUTE = np.dtype(
    [
        ("depot", "u2"),
        ("last_urgent", "u2"),  # of the stops before any routine one; the depot, if there are none
        ("last_leading", "u2"),  # routine work must come after this stop
        ("needs_walk", "?"),
        ("violation", "i8"),
        ("cost", "f8"),
        *TOTALS,  # with no stops they leave out the way back, which an insertion would replace
    ],
    align=True,
)


class Routes(NamedTuple):
    stops: Table
    of_team: Table
    visits: Table  # room for one route to be walked


def bare_routes(day: DayArrays) -> Routes:
    """With no stops. Their sums are stale until `refresh`."""
    count, teams = len(day.interventions), np.arange(len(day.teams))
    stops, of_team = np.zeros(count + len(teams), STOP), np.zeros(len(teams), ROUTE)
    work, depots = stops[:count], stops[count:]
    work["team"] = POSTPONED
    work["site"] = work["entry_site"] = day.interventions["site"]
    depots["team"] = teams
    depots["site"] = day.teams["start_site"]
    depots["entry_site"] = depots["next_site"] = day.teams["end_site"]
    depots["previous"] = depots["next"] = of_team["depot"] = count + teams
    return Routes(stops, of_team, np.zeros(count + 1, VISIT))


@subkernel
def leg_after(stop: Record) -> Leg:
    return Leg(widened(stop.leg_metres), widened(stop.leg_seconds))


@subkernel
def tail_after(stop: Record) -> Tail:
    return Tail(
        widened(stop.latest_arrival), stop.tail_seconds, stop.earliest_end, widened(stop.late_seconds)
    )


@subkernel
def times_at(stop: Record) -> Totals:
    """The route up to the leg that leaves the stop. Only its times are filled in."""
    return Totals(Contents(0, 0.0, 0.0), 0, widened(stop.busy_seconds), widened(stop.finish), 0)


@subkernel
def _note_times(stop: Record, so_far: Totals, delay: int) -> None:
    stop.finish, stop.late_seconds = so_far.worked_seconds, min(so_far.late_seconds, NEVER)
    stop.busy_seconds, stop.delay = min(so_far.busy_seconds, NEVER), max(delay, 0)


@subkernel
def _window_of(stop: Record) -> Window:
    return Window(widened(stop.opens), widened(stop.closes))


@subkernel
def _join(day: DayArrays, routes: Routes, first: int, second: int) -> None:
    stop, following = routes.stops[first], routes.stops[second]
    stop.next, stop.next_site, following.previous = second, following.entry_site, first
    has_stops, way = first != second, timing.leg(day, stop.site, stop.next_site)
    stop.leg_metres, stop.leg_seconds = way.metres * has_stops, way.seconds * has_stops


@subkernel
def link(day: DayArrays, routes: Routes, index: int, after: int) -> None:
    """Put an intervention behind a stop. The route's sums are stale until `refresh`."""
    stop = routes.stops[index]
    stop.team = routes.stops[after].team
    stop.opens, stop.closes = summaries.window(day, day.teams[stop.team], index)
    _join(day, routes, index, routes.stops[after].next)
    _join(day, routes, after, index)


@subkernel
def unlink(day: DayArrays, routes: Routes, index: int) -> None:
    """Take an intervention out of its route. The route's sums are stale until `refresh`."""
    stop = routes.stops[index]
    stop.team = POSTPONED
    _join(day, routes, stop.previous, stop.next)


@subkernel
def walked(day: DayArrays, routes: Routes, row: int, extra: int, after: int) -> Totals:
    """A team's route, with one more intervention behind a stop if the route has that stop."""
    depot, count = widened(routes.of_team[row].depot), 0
    index = depot
    while True:
        if index == after:
            routes.visits[count].intervention, count = extra, count + 1
        index = widened(routes.stops[index].next)
        if index == depot:
            return timing.totals_of(day, row, routes.visits[:count])
        routes.visits[count].intervention, count = index, count + 1


@subkernel
def refresh(day: DayArrays, routes: Routes, row: int) -> None:
    """Go through a team's route both ways, and bring all its sums up to date."""
    team, route = day.teams[row], routes.of_team[row]
    stop, totals, needs_walk = routes.stops[route.depot], summaries.at_start(team), team.needs_walk
    route.last_urgent = route.last_leading = route.depot
    delay = summaries.longest_delay(team)
    while True:
        _note_times(stop, totals, delay)
        totals, index = summaries.drive(totals, leg_after(stop)), stop.next
        if index == route.depot:
            break
        stop, intervention = routes.stops[index], day.interventions[index]
        delay = min(delay, stop.closes - totals.busy_seconds)
        totals = summaries.visit(totals, intervention, _window_of(stop), timing.pair_cost(day, index, row))
        needs_walk |= summaries.needs_walk(team, intervention)
        if intervention.urgent:
            route.last_leading = index if intervention.leads else route.last_leading
            if stop.previous == route.last_urgent:
                route.last_urgent = index
            else:
                needs_walk = True
    route.needs_walk = needs_walk
    if totals.contents.size:
        if needs_walk:
            totals = walked(day, routes, row, POSTPONED, POSTPONED)
        else:
            worked, late = summaries.with_tail(team, totals, delay, summaries.at_end(team))
            totals = Totals(totals.contents, totals.metres, totals.busy_seconds, worked, late)
        route.violation, route.cost = timing.violation(team, totals), timing.route_cost(team, totals)
    else:  # fixed stops are facts, so they break no rule
        route.violation, route.cost = 0, timing.cost_with_no_work(day, row, routes.visits)
    timing.store_totals(route, totals)
    _sum_backwards(day, routes, routes.stops[route.depot].previous, summaries.at_end(team), route.depot)


@subkernel
def insert_priced(day: DayArrays, routes: Routes, index: int, after: int, totals: Totals) -> None:
    """As `link` and `refresh`, for a place that keeps the rules and gives those totals.

    Only the clocks behind the stop and the tails before it change, which is several times less work.
    """
    stop, row = routes.stops[after], routes.stops[after].team
    team, route, intervention = day.teams[row], routes.of_team[row], day.interventions[index]
    link(day, routes, index, after)
    if (
        route.needs_walk
        or route.violation
        or intervention.needs_walk
        or intervention.urgent
        or not route.size
    ):
        refresh(day, routes, row)
        return
    route.cost = timing.route_cost(team, totals)
    timing.store_totals(route, totals)
    tail, so_far, delay = tail_after(stop), times_at(stop), widened(stop.delay)
    while stop.next != route.depot:
        so_far = summaries.drive(so_far, leg_after(stop))
        stop, intervention = routes.stops[stop.next], day.interventions[stop.next]
        delay = min(delay, stop.closes - so_far.busy_seconds)
        so_far = summaries.visit(so_far, intervention, _window_of(stop), 0.0)
        _note_times(stop, so_far, delay)
    _sum_backwards(day, routes, index, tail, route.depot)


@subkernel
def _sum_backwards(day: DayArrays, routes: Routes, last: int, tail: Tail, depot: int) -> None:
    index = widened(last)
    while True:
        stop = routes.stops[index]
        stop.latest_arrival, stop.tail_seconds, stop.earliest_end, late = tail
        stop.late_seconds += min(late, NEVER)
        if index == depot:
            return
        tail = summaries.visit_backwards(tail, day.interventions[index], _window_of(stop), stop.leg_seconds)
        index = widened(stop.previous)


@subkernel
def copy_route(source: Routes, target: Routes, team: int) -> None:
    target.of_team[team] = source.of_team[team]
    index = source.of_team[team].depot
    for _ in range(source.of_team[team].size + 1):
        target.stops[index] = source.stops[index]
        index = source.stops[index].next
