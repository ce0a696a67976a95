"""What it would take each team to do one intervention, and no other new work."""

import numpy as np

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.jit import kernel, subkernel
from solver.model.legs import NO_ROAD

TRIP = np.dtype(
    [
        ("team", "i8"),
        ("has_road", "?"),
        ("possible", "?"),
        ("cost", "f8"),  # more than with no new work, and without the pair's cost
        *timing.TOTALS,
    ],
    align=True,
)


def lone_trips(day: DayArrays, index: int, only_cheapest: bool = False) -> Table:
    """A row for each team that may do the intervention. `only_cheapest` leaves out most dearer trips."""
    teams = np.flatnonzero(day.able[index])
    trips = np.empty(len(teams), TRIP)
    return trips[: _drive(day, index, teams, only_cheapest, trips, np.zeros(1, timing.VISIT))]


@kernel
def _drive(day: DayArrays, index: int, teams: Table, only_cheapest: bool, trips: Table, visits: Table) -> int:
    site, visits[0].intervention = day.interventions[index].site, index
    count, least = 0, np.inf
    for number in range(len(teams)):
        team, trip = day.teams[teams[number]], trips[count]
        there = timing.leg(day, team.start_site, site)
        if only_cheapest and not team.is_out and there.metres * team.cost_per_metre > least:
            continue
        totals = timing.totals_of(day, teams[number], visits)
        timing.store_totals(trip, totals)
        trip.team, trip.possible = teams[number], timing.violation(team, totals) == 0
        trip.has_road = max(there.seconds, timing.leg(day, site, team.end_site).seconds) < NO_ROAD
        trip.cost = _added_money(day, trip.team, visits, totals)
        count, least = count + 1, min(least, trip.cost if trip.possible else np.inf)
    return count


@subkernel
def _added_money(day: DayArrays, row: int, visits: Table, totals: timing.Totals) -> float:
    """Part by part, so that a large call-out that is paid either way does not round the rest away."""
    team = day.teams[row]
    new = timing.cost_parts(team, totals)
    old = timing.cost_parts(team, timing.totals_of(day, row, visits[:0])) if team.is_out else (0.0, 0.0, 0.0)
    return (new[2] - old[2]) + (new[0] - old[0]) + (new[1] - old[1])
