"""What it would take each team to go out for one intervention alone."""

import numpy as np

from solver.kernels.arrays import DayArrays, Table, route_cost, window
from solver.kernels.jit import kernel
from solver.model.legs import NO_ROAD

TRIP = np.dtype(
    [
        ("team", "i8"),
        ("has_road", "?"),
        ("possible", "?"),
        ("arrival", "i8"),
        ("busy_seconds", "i8"),  # driving and working
        ("worked_seconds", "i8"),  # waiting too
        ("late_seconds", "i8"),  # past the window's end
        ("cost", "f8"),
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
    site = intervention.site
    for row in range(len(trips)):
        trip = trips[row]
        team = day.teams[trip.team]
        out, back = day.seconds[team.start_site, site], day.seconds[site, team.end_site]
        metres = day.metres[team.start_site, site] + day.metres[site, team.end_site]
        opens, closes = window(team, intervention)
        start = max(out, opens)
        trip.has_road = max(out, back) < NO_ROAD
        trip.arrival = out
        trip.busy_seconds = out + intervention.seconds + back
        trip.worked_seconds = start + intervention.seconds + back
        trip.late_seconds = max(start - closes, 0)
        trip.possible = start <= closes and trip.worked_seconds <= team.longest_seconds
        trip.cost = route_cost(team, metres, trip.worked_seconds)
