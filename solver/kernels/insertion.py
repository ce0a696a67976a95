"""Where an intervention could go in the routes as they stand, and at what cost."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.kernels.arrays import NEVER, DayArrays, Record, route_cost, window
from solver.kernels.jit import kernel, subkernel, widened
from solver.kernels.routes import POSTPONED, Routes, link, refresh

NOWHERE = -1


class Offer(NamedTuple):
    team: int  # NOWHERE, if the intervention would miss a window wherever it went
    after: int  # the stop that it would follow
    excess_seconds: int  # past the team's longest day; it fits if this is 0
    cost: float  # added to the route's


@subkernel
def legs_open_to(routes: Routes, route: Record, intervention: Record) -> tuple[int, int]:
    """The first and last stop that the intervention may follow, given that urgent work comes first."""
    if intervention.urgent:
        return route.depot, route.last_urgent
    return route.last_urgent, routes.stops[route.depot].previous


@subkernel
def metres_with(day: DayArrays, route: Record, stop: Record, site: int) -> int:
    """The route's length with a call at `site` behind `stop`."""
    detour = day.metres[stop.site, site] + day.metres[site, stop.next_site] - stop.leg_metres
    return int(route.metres + detour)


@subkernel
def detour_seconds(day: DayArrays, stop: Record, site: int) -> int:
    return int(day.seconds[stop.site, site] + day.seconds[site, stop.next_site] - stop.leg_seconds)


@subkernel
def timing_with(
    day: DayArrays, stop: Record, intervention: Record, hours: tuple[int, int]
) -> tuple[int, int]:
    """The route's seconds worked, and seconds past windows, with the intervention behind `stop`."""
    opens, closes = hours
    start = max(stop.finish + day.seconds[stop.site, intervention.site], opens)
    arrival = min(start, closes) + intervention.seconds + day.seconds[intervention.site, stop.next_site]
    worked = max(min(arrival, stop.latest_arrival) + stop.rest_seconds, stop.earliest_end)
    return worked, stop.late_seconds + max(start - closes, 0) + max(arrival - stop.latest_arrival, 0)


@kernel
def best_offer(day: DayArrays, routes: Routes, index: int) -> Offer:
    """The cheapest place that fits, or else the one that least exceeds its team's longest day."""
    intervention = day.interventions[index]
    best = Offer(NOWHERE, NOWHERE, NEVER // 2, np.inf)
    for team_index in range(len(day.teams)):
        if not day.able[index, team_index]:
            continue
        team, route = day.teams[team_index], routes.of_team[team_index]
        hours = window(team, intervention)
        after, last = legs_open_to(routes, route, intervention)
        while True:
            stop = routes.stops[after]
            worked, late = timing_with(day, stop, intervention, hours)
            excess = max(worked - team.longest_seconds, 0)
            if late == 0 and excess <= best.excess_seconds:
                cost = route_cost(team, metres_with(day, route, stop, intervention.site), worked) - route.cost
                if excess < best.excess_seconds or cost < best.cost:
                    best = Offer(team_index, widened(after), excess, cost)
            if after == last:
                break
            after = stop.next
    return best


def fill(day: DayArrays, routes: Routes, report: Callable[[], None] = lambda: None) -> None:
    """Insert whatever fits and pays, the dearest to leave out first, until nothing does."""
    waiting = np.argsort(-day.interventions["price"], kind="stable")
    while True:
        waiting = waiting[routes.stops["team"][waiting] == POSTPONED]
        inserted = False
        for index in waiting:
            inserted |= _insert_if_it_pays(day, routes, index)
            report()
        if not inserted:
            return


def _insert_if_it_pays(day: DayArrays, routes: Routes, index: int) -> bool:
    offer = best_offer(day, routes, index)
    pays = offer.excess_seconds == 0 and offer.cost < day.interventions["price"][index]
    if pays:
        insert(day, routes, index, offer.after)
    return bool(pays)


@kernel
def insert(day: DayArrays, routes: Routes, index: int, after: int) -> None:
    link(day, routes, index, after)
    refresh(day, routes, routes.stops[index].team)
