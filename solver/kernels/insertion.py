"""Where an intervention could go in the routes as they stand, and at what cost."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.kernels import summaries, timing
from solver.kernels.arrays import NEVER, DayArrays, Record
from solver.kernels.jit import kernel, subkernel, widened
from solver.kernels.routes import POSTPONED, Routes, leg_after, link, refresh, tail_after, times_at, walked
from solver.kernels.timing import Leg, Totals

NOWHERE = -1


class SideTrip(NamedTuple):
    """The driving for a call at some site, behind a stop."""

    there: Leg
    on: Leg
    detour: Leg  # what the two add to the route


class Offer(NamedTuple):
    team: int  # NOWHERE, if no longer day would make room for the intervention
    after: int  # the stop that it would follow
    excess_seconds: int  # past the team's longest day; it fits if this is 0
    cost: float  # added to the route's


@subkernel
def legs_open_to(routes: Routes, route: Record, intervention: Record) -> tuple[int, int]:
    """The first and last stop that the intervention can follow, given that urgent work leads its route."""
    first = route.depot if intervention.urgent else route.last_leading
    return first, route.last_urgent if intervention.leads else routes.stops[route.depot].previous


@subkernel
def best_case(day: DayArrays, routes: Routes, index: int, row: int) -> Totals:
    """A team's route with the intervention, before any place is chosen: see `summaries.at_best`."""
    totals = timing.totals_in(routes.of_team[row])
    return summaries.at_best(totals, day.interventions[index], timing.pair_cost(day, index, row))


@subkernel
def side_trip(day: DayArrays, stop: Record, site: int) -> SideTrip:
    there, on, old = timing.leg(day, stop.site, site), timing.leg(day, site, stop.next_site), leg_after(stop)
    return SideTrip(
        there, on, Leg(there.metres + on.metres - old.metres, there.seconds + on.seconds - old.seconds)
    )


@subkernel
def summed_with(
    day: DayArrays, team: Record, stop: Record, index: int, trip: SideTrip, best: Totals
) -> Totals:
    """A route with the intervention behind `stop`, by its summaries. `best` is its `best_case`."""
    intervention, hours = day.interventions[index], summaries.window(day, team, index)
    contents, metres, busy, _, _ = summaries.drive(best, trip.detour)
    so_far = summaries.drive(times_at(stop), trip.there)
    delay = min(stop.delay, hours.closes - so_far.busy_seconds)
    so_far = summaries.drive(summaries.visit(so_far, intervention, hours, 0.0), trip.on)
    worked, late = summaries.with_tail(team, so_far, delay, tail_after(stop))
    return Totals(contents, metres, busy, max(worked, busy), late)


@subkernel
def exact_totals(day: DayArrays, routes: Routes, index: int, after: int, summed: Totals) -> Totals:
    """The totals that `summed_with` gave, or a walk where those are only a bound."""
    row = widened(routes.stops[after].team)
    if routes.of_team[row].needs_walk or summaries.needs_walk(day.teams[row], day.interventions[index]):
        return walked(day, routes, row, widened(index), widened(after))
    return summed


def best_offer(day: DayArrays, routes: Routes, index: int, is_hasty: bool = False) -> Offer:
    """The cheapest place that fits, or else the one that least exceeds its team's longest day.

    A hasty offer trusts that no stop is a short cut, and looks only for places that fit.
    """
    return _best_offer(day, routes, index, is_hasty)


@kernel
def _best_offer(day: DayArrays, routes: Routes, index: int, is_hasty: bool) -> Offer:
    intervention = day.interventions[index]
    offer = Offer(NOWHERE, NOWHERE, NEVER // 2, np.inf)
    for row in range(len(day.teams)):
        if not day.able[index, row]:
            continue
        team, route, best = day.teams[row], routes.of_team[row], best_case(day, routes, index, row)
        if is_hasty and _is_hopeless(day, team, route, intervention.site, best, offer):
            continue
        after, last = legs_open_to(routes, route, intervention)
        while True:
            stop = routes.stops[after]
            totals = summed_with(day, team, stop, index, side_trip(day, stop, intervention.site), best)
            if not (totals.late_seconds or timing.overload(team, totals)):
                totals = exact_totals(day, routes, index, after, totals)
            excess = timing.past_longest_day(team, totals)
            if timing.violation(team, totals) == excess and excess <= offer.excess_seconds:
                cost = timing.route_cost(team, totals) - route.cost
                if excess < offer.excess_seconds or cost < offer.cost:
                    offer = Offer(row, widened(after), excess, cost)
            if after == last:
                break
            after = stop.next
    return offer


@subkernel
def _is_hopeless(day: DayArrays, team: Record, route: Record, site: int, best: Totals, offer: Offer) -> bool:
    if timing.violation(team, best):
        return True
    if offer.excess_seconds:
        return False
    lone_trip = timing.leg(day, team.start_site, site).metres + timing.leg(day, site, team.end_site).metres
    least = summaries.drive(best, Leg(max(team.fixed_metres + lone_trip - best.metres, 0), 0))
    return bool(timing.route_cost(team, least) - route.cost >= offer.cost)


def pays(day: DayArrays, index: int, offer: Offer) -> bool:
    """Whether it fits, and costs less than leaving the intervention out."""
    return offer.excess_seconds == 0 and bool(offer.cost < day.interventions["price"][index])


def fill(
    day: DayArrays, routes: Routes, report: Callable[[], None] = lambda: None, is_hasty: bool = False
) -> None:
    """Insert whatever fits and pays, the dearest to leave out first, until nothing does."""
    waiting = np.lexsort((-day.interventions["price"], -day.interventions["rank"]))
    while True:
        waiting = waiting[routes.stops["team"][waiting] == POSTPONED]
        inserted = False
        for index in waiting:
            offer = best_offer(day, routes, index, is_hasty)
            if pays(day, index, offer):
                insert(day, routes, index, offer.after)
                inserted = True
            report()
        if not inserted:
            return


@kernel
def insert(day: DayArrays, routes: Routes, index: int, after: int) -> None:
    link(day, routes, index, after)
    refresh(day, routes, routes.stops[index].team)
