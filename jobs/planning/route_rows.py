"""Turns the solver's routes into the rows that are stored and printed. It works out no time or distance."""

from typing import Any

import solver
from jobs.planning.begun_day import RouteSoFar, routes_so_far
from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from models.rows import copy_of
from models.tables import Assignment, Route, Site


def route_rows(day: Day, answer: solver.Plan) -> tuple[list[Route], list[Assignment]]:
    work, so_far = {each.code: each for each in day.candidates}, routes_so_far(day)
    crews = {crew.team.code: crew for crew in day.crews}
    routes, assignments = [], []
    for route in sorted(answer.routes, key=lambda route: route.team):
        if crew := crews.get(route.team):
            wages = crew.hourly_cost * crew.team.regular_minutes / 60
            routes.append(Route(**crew_columns(day, crew), **_figures(day, route), wage_cost=wages))
        else:  # it has dropped out
            routes.append(copy_of(so_far[route.team].route, **_figures(day, route)))
        new = [_assignment(day, route.team, work[stop.intervention], stop) for stop in route.stops]
        assignments += _in_order(so_far.get(route.team), new)
    return routes, assignments


def what_and_where(work: Work) -> dict[str, Any]:
    """The columns that a stop and a postponement share."""
    return {
        "intervention": work.code,
        "priority": work.priority,
        "site": work.site.code,
        "site_name": work.site.name,
        "latitude": work.site.latitude,
        "longitude": work.site.longitude,
        "operation": work.operation.code,
        "operation_name": work.operation.name,
        "work_minutes": work.minutes,
    }


def stop_columns(work: Work) -> dict[str, Any]:
    """All that a stop copies from the input, for its sheet."""
    return what_and_where(work) | {
        "address": work.site.address,
        "contact": work.site.contact,
        "site_notes": work.site.notes,
        "instructions": work.operation.instructions,
        "notes": work.intervention.notes,
        "window_start": work.intervention.window_start,
        "window_end": work.intervention.window_end,
        "is_appointment": work.intervention.appointment_date is not None,
    }


def crew_columns(day: Day, crew: Crew) -> dict[str, Any]:
    """All that a route copies from the input, for its sheet."""
    return {
        "team": crew.team.code,
        "team_name": crew.team.name,
        "workers": [worker.name or worker.code for worker in crew.workers],
        "vehicle": crew.vehicle.code,
        **_terminus("start", day.sites[crew.team.start_site]),
        **_terminus("end", day.sites[crew.end_site]),
    }


def _terminus(which: str, site: Site) -> dict[str, Any]:
    columns = {"site": site.code, "name": site.name, "latitude": site.latitude, "longitude": site.longitude}
    return {f"{which}_{name}": value for name, value in columns.items()}


def _assignment(day: Day, team: str, work: Work, stop: solver.Stop) -> Assignment:
    return Assignment(
        **stop_columns(work),
        team=team,
        position=0,
        drive_km=stop.drive_metres / 1000,
        drive_minutes=stop.drive_seconds / 60,
        waiting_minutes=stop.waiting_seconds / 60,
        arrives_at=day.moment(stop.arrival),
        starts_at=day.moment(stop.start),
        ends_at=day.moment(stop.end),
    )


def _figures(day: Day, route: solver.Route) -> dict[str, Any]:
    pause = route.breaks[0] if route.breaks else None
    clock_times = {
        "leaves_at": route.departure,
        "returns_at": route.finish,
        "regular_ends_at": route.regular_end,
        "break_starts_at": pause.start if pause else None,
        "break_ends_at": pause.end if pause else None,
    }
    return {
        **{name: None if clock is None else day.moment(clock) for name, clock in clock_times.items()},
        "km": route.metres / 1000,
        "return_km": route.return_metres / 1000,
        "return_minutes": route.return_seconds / 60,
        "worked_minutes": route.worked_seconds / 60,
        "overtime_minutes": route.overtime_seconds / 60,
        "travel_cost": route.cost.travel,
        "overtime_cost": route.cost.overtime,
        "callout_cost": route.cost.callout,
    }


def _in_order(so_far: RouteSoFar | None, new: list[Assignment]) -> list[Assignment]:
    stops = [*map(copy_of, so_far.fixed), *new] if so_far else new
    no_visit = dict.fromkeys(("drive_km", "drive_minutes", "waiting_minutes"), 0)
    for stop in so_far.called_off if so_far else ():
        stops.insert(stop.position - 1, copy_of(stop, **no_visit))
    for position, stop in enumerate(stops, start=1):
        stop.position = position
    return stops
