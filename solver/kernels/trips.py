"""What it would take each team to do one intervention, and no other new work."""

import numpy as np

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Record, Table
from solver.kernels.jit import kernel, subkernel
from solver.model.legs import NO_ROAD

TRIP = np.dtype(
    [
        ("team", "i8"),
        ("has_road", "?"),
        ("possible", "?"),
        ("free_seconds", "i8"),  # worked before it can leave
        ("start", "i8"),  # clock time of the work
        ("cost", "f8"),  # more than with no new work, and without the pair's cost
        *timing.TOTALS,
    ],
    align=True,
)


def lone_trips(day: DayArrays, index: int) -> Table:
    """A row for each team that may do the intervention."""
    teams = np.flatnonzero(day.able[index])
    trips = np.empty(len(teams), TRIP)
    trips["team"] = teams
    _drive(day, index, trips)
    return trips


@kernel
def _drive(day: DayArrays, index: int, trips: Table) -> None:
    intervention = day.interventions[index]
    for row in range(len(trips)):
        trip = trips[row]
        team = day.teams[trip.team]
        out = timing.leg(day, team.start_site, intervention.site)
        back = timing.leg(day, intervention.site, team.end_site)
        ready, hours = timing.at_start(team), timing.window(team, intervention)
        arrived = timing.drive(ready, out)
        totals = timing.drive(timing.visit(arrived, intervention, hours, 0.0), back)
        timing.store_totals(trip, totals)
        trip.has_road = max(out.seconds, back.seconds) < NO_ROAD
        trip.possible = timing.violation(team, totals) == 0
        trip.free_seconds = ready.worked_seconds
        trip.start = timing.clock_of_start(team, timing.start_of_work(arrived, hours))
        trip.cost = _added_money(day, team, totals)


@subkernel
def _added_money(day: DayArrays, team: Record, totals: timing.Totals) -> float:
    """Part by part, so that a large call-out that is paid either way does not round the rest away."""
    new = timing.cost_parts(team, totals)
    old = timing.cost_parts(team, timing.with_no_work(day, team)) if team.is_out else (0.0, 0.0, 0.0)
    return (new[2] - old[2]) + (new[0] - old[0]) + (new[1] - old[1])
