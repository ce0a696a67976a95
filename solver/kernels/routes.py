"""Routes as a search edits them: each a ring of stops that runs through its team's depot.

Stop `i` is intervention `i`, and the depots follow the interventions. Each stop also sums up
the route before and after the leg that leaves it, so that an insertion there is priced in
constant time. A route may be late: see `refresh`.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, DayArrays, Table, route_cost, window
from solver.kernels.jit import subkernel

POSTPONED = -1  # the team of an intervention that is in no route

STOP = np.dtype(
    [
        ("team", "i2"),
        ("urgent", "?"),
        ("previous", "u2"),
        ("next", "u2"),
        ("site", "u2"),
        ("entry_site", "u2"),  # differs from `site` only at a depot, which is entered at the end site
        ("seconds", "i4"),
        ("opens", "i4"),
        ("closes", "i4"),
        # The leg that leaves the stop.
        ("next_site", "u2"),
        ("leg_metres", "i4"),
        ("leg_seconds", "i4"),
        # The route before that leg, and after it.
        ("finish", "i4"),
        ("latest_arrival", "i4"),  # at the next stop, without making anything later
        ("rest_seconds", "i8"),  # from that arrival to the route's end, if there is no waiting
        ("earliest_end", "i8"),  # of the route, however early that arrival
        ("late_seconds", "i8"),  # on both sides, whatever happens on the leg
    ],
    align=True,
)
ROUTE = np.dtype(
    [
        ("depot", "u2"),
        ("last_urgent", "u2"),  # the depot, if no stop is urgent
        ("size", "i4"),
        ("metres", "i8"),
        ("busy_seconds", "i8"),  # driving and working
        ("late_seconds", "i8"),  # past windows and past the longest day
        ("cost", "f8"),
    ],
    align=True,
)


class Routes(NamedTuple):
    stops: Table
    of_team: Table


def empty_routes(day: DayArrays) -> Routes:
    count, teams = len(day.interventions), np.arange(len(day.teams))
    stops, of_team = np.zeros(count + len(teams), STOP), np.zeros(len(teams), ROUTE)
    work, depots = stops[:count], stops[count:]
    work["team"] = POSTPONED
    work["site"] = work["entry_site"] = day.interventions["site"]
    work["seconds"] = day.interventions["seconds"]
    work["urgent"] = day.interventions["urgent"]
    depots["team"] = teams
    depots["site"] = day.teams["start_site"]
    depots["entry_site"] = depots["next_site"] = day.teams["end_site"]
    depots["latest_arrival"] = NEVER
    depots["previous"] = depots["next"] = of_team["depot"] = of_team["last_urgent"] = count + teams
    return Routes(stops, of_team)


@subkernel
def _join(day: DayArrays, routes: Routes, first: int, second: int) -> None:
    stop, following = routes.stops[first], routes.stops[second]
    stop.next, stop.next_site, following.previous = second, following.entry_site, first
    goes_out = first != second
    stop.leg_metres = day.metres[stop.site, stop.next_site] * goes_out
    stop.leg_seconds = day.seconds[stop.site, stop.next_site] * goes_out


@subkernel
def link(day: DayArrays, routes: Routes, index: int, after: int) -> None:
    """Put an intervention behind a stop. The route's sums are stale until `refresh`."""
    stop = routes.stops[index]
    stop.team = routes.stops[after].team
    stop.opens, stop.closes = window(day.teams[stop.team], day.interventions[index])
    _join(day, routes, index, routes.stops[after].next)
    _join(day, routes, after, index)


@subkernel
def unlink(day: DayArrays, routes: Routes, index: int) -> None:
    """Take an intervention out of its route. The route's sums are stale until `refresh`."""
    stop = routes.stops[index]
    stop.team = POSTPONED
    _join(day, routes, stop.previous, stop.next)


@subkernel
def refresh(day: DayArrays, routes: Routes, team: int) -> None:
    """Recount a route.

    A team that misses a window is counted late by the difference, and carries on as if it had
    just made it (Nagata's time warp). So one delay is not charged again at every later stop.
    """
    route = routes.of_team[team]
    stop, last_urgent = routes.stops[route.depot], route.depot
    size, metres, busy, late, clock = 0, stop.leg_metres, stop.leg_seconds, 0, stop.leg_seconds
    stop.late_seconds = 0
    while stop.next != route.depot:
        index = stop.next
        stop = routes.stops[index]
        start = max(clock, stop.opens)
        late += max(start - stop.closes, 0)
        finish = min(start, stop.closes) + stop.seconds
        stop.finish, stop.late_seconds = finish, late
        clock = finish + stop.leg_seconds
        size, metres, busy = size + 1, metres + stop.leg_metres, busy + stop.seconds + stop.leg_seconds
        last_urgent = index if stop.urgent else last_urgent
    route.size, route.metres, route.busy_seconds, route.last_urgent = size, metres, busy, last_urgent
    route.late_seconds = late + max(clock - day.teams[team].longest_seconds, 0)
    route.cost = route_cost(day.teams[team], metres, clock) if size else 0.0
    _sum_backwards(routes, team)


@subkernel
def _sum_backwards(routes: Routes, team: int) -> None:
    route = routes.of_team[team]
    stop = routes.stops[route.depot]
    latest, rest, earliest_end, late = NEVER, 0, 0, 0
    for _ in range(route.size + 1):
        stop = routes.stops[stop.previous]
        stop.latest_arrival, stop.rest_seconds, stop.earliest_end = latest, rest, earliest_end
        stop.late_seconds += late
        span = stop.seconds + stop.leg_seconds
        unavoidable = max(stop.opens + span - latest, 0)
        rest += span - unavoidable
        late += unavoidable
        earliest_end = max(stop.opens + rest, earliest_end)
        latest = max(min(stop.closes, latest - span), stop.opens)


@subkernel
def copy_route(source: Routes, target: Routes, team: int) -> None:
    target.of_team[team] = source.of_team[team]
    index = source.of_team[team].depot
    for _ in range(source.of_team[team].size + 1):
        target.stops[index] = source.stops[index]
        index = source.stops[index].next
