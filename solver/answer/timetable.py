"""A team's interventions, in order, laid out on the clock with their legs and costs."""

from collections.abc import Iterable

from solver.model.legs import Legs
from solver.model.plan import Cost, Route, Stop
from solver.model.problem import Intervention, Team


def lay_out(team: Team, interventions: Iterable[Intervention], legs: Legs) -> Route:
    stops: list[Stop] = []
    site, worked = team.start_site, 0
    for intervention in interventions:
        drive_metres, drive_seconds = _leg(legs, site, intervention.site)
        arrival = worked + drive_seconds
        starts_at = start_clock(team, arrival, intervention.window_start or 0)
        start = worked_by(team, starts_at)
        site, worked = intervention.site, start + intervention.seconds
        stops.append(
            Stop(
                intervention=intervention.code,
                drive_metres=drive_metres,
                drive_seconds=drive_seconds,
                arrival=max(clock_after(team, arrival), stops[-1].end if stops else 0),
                start=starts_at,
                end=max(clock_after(team, worked), starts_at),
                waiting_seconds=start - arrival,
            )
        )
    return_metres, return_seconds = _leg(legs, site, team.end_site) if stops else (0, 0)
    worked += return_seconds
    metres = return_metres + sum(stop.drive_metres for stop in stops)
    overtime = max(worked - team.regular_seconds, 0)
    return Route(
        team=team.code,
        stops=tuple(stops),
        return_metres=return_metres,
        return_seconds=return_seconds,
        finish=max(clock_after(team, worked), stops[-1].end if stops else 0),
        metres=metres,
        worked_seconds=worked,
        overtime_seconds=overtime,
        cost=Cost(
            travel=metres / 1000 * team.cost_per_km,
            overtime=overtime / 3600 * team.overtime_factor * team.hourly_cost,
            callout=team.callout_cost if stops else 0.0,
        ),
    )


def start_clock(team: Team, arrival_worked: int, window_start: int) -> int:
    """When work starts: once the team is there and the window open, and never during the break."""
    clock = max(clock_after(team, arrival_worked), window_start)
    begins, ends = _break(team)
    return ends if begins <= clock < ends else clock


def clock_after(team: Team, worked: int) -> int:
    """The first moment at which the team has worked that long."""
    begins, ends = _break(team)
    clock = team.shift_start + worked
    return clock + ends - begins if clock > begins else clock


def worked_by(team: Team, clock: int) -> int:
    """The seconds that the team has worked at a clock time; negative before its shift."""
    begins, ends = _break(team)
    return clock - team.shift_start - (min(max(clock, begins), ends) - begins)


def _break(team: Team) -> tuple[int, int]:
    if team.break_start is None:
        return 0, 0
    begins = max(team.break_start, team.shift_start)
    return begins, begins + team.break_seconds


def _leg(legs: Legs, origin: int, destination: int) -> tuple[int, int]:
    return int(legs.metres[origin, destination]), int(legs.seconds[origin, destination])
