"""Turns the solver's routes into the rows that are stored and printed."""

from dataclasses import replace
from typing import Any

import solver
from jobs.planning.begun_day import Progress
from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from jobs.planning.problem import Question
from models.rows import copy_of
from models.tables import Assignment, Route, Site
from solver.answer.timetable import clock_after, worked_by


def route_rows(day: Day, question: Question, answer: solver.Plan) -> tuple[list[Route], list[Assignment]]:
    work = {each.code: each for each in day.candidates}
    routes, assignments = [], []
    for crew, rest, route in zip(day.crews, question.problem.teams, answer.routes, strict=True):
        team, progress = question.whole_days[rest.code], question.progress.get(rest.code, Progress())
        ahead = [_assignment(day, team.code, work[stop.intervention], stop) for stop in route.stops]
        if progress.behind:
            route = _with_stops_behind(route, team, rest, progress, question.problem.legs)
        leaves = rest.shift_start if ahead and not progress.behind else team.shift_start
        routes.append(_route(day, crew, team, route, leaves, is_out=bool(ahead or progress.behind)))
        assignments += _in_order(progress, ahead)
    for former in day.snapshot.standing.routes if day.snapshot.standing else ():
        progress = question.progress.get(former.team, Progress())
        if former.team not in question.whole_days and progress.kept:
            routes.append(_cut_short(former, progress))
            assignments += _in_order(progress, [])
    return sorted(routes, key=lambda route: route.team), assignments


def what_and_where(work: Work) -> dict[str, Any]:
    """The columns that a stop and a postponement share."""
    return {
        "intervention": work.code,
        "priority": work.intervention.priority,
        "site": work.site.code,
        "site_name": work.site.name,
        "latitude": work.site.latitude,
        "longitude": work.site.longitude,
        "operation": work.operation.code,
        "operation_name": work.operation.name,
        "work_minutes": work.minutes,
    }


def _assignment(day: Day, team: str, work: Work, stop: solver.Stop) -> Assignment:
    return Assignment(
        **what_and_where(work),
        team=team,
        position=0,
        address=work.site.address,
        contact=work.site.contact,
        site_notes=work.site.notes,
        instructions=work.operation.instructions,
        notes=work.intervention.notes,
        window_start=work.intervention.window_start,
        window_end=work.intervention.window_end,
        is_appointment=work.intervention.appointment_date is not None,
        drive_km=stop.drive_metres / 1000,
        drive_minutes=stop.drive_seconds / 60,
        waiting_minutes=stop.waiting_seconds / 60,
        arrives_at=day.moment(stop.arrival),
        starts_at=day.moment(stop.start),
        ends_at=day.moment(stop.end),
    )


def _route(day: Day, crew: Crew, team: solver.Team, route: solver.Route, leaves: int, is_out: bool) -> Route:
    finish = route.finish if is_out else leaves
    break_times: dict[str, Any] = {}
    if team.break_start is not None and leaves <= team.break_start < finish:
        break_times["break_starts_at"] = day.moment(team.break_start)
        break_times["break_ends_at"] = day.moment(team.break_start + team.break_seconds)
    return Route(
        team=team.code,
        team_name=crew.team.name,
        workers=[worker.name or worker.code for worker in crew.workers],
        vehicle=crew.vehicle.code,
        **_terminus("start", day.sites[crew.team.start_site]),
        **_terminus("end", day.sites[crew.end_site]),
        leaves_at=day.moment(leaves),
        returns_at=day.moment(finish),
        regular_ends_at=day.moment(clock_after(team, team.regular_seconds)),
        **break_times,
        km=route.metres / 1000,
        return_km=route.return_metres / 1000,
        return_minutes=route.return_seconds / 60,
        worked_minutes=route.worked_seconds / 60,
        overtime_minutes=route.overtime_seconds / 60,
        travel_cost=route.cost.travel,
        overtime_cost=route.cost.overtime,
        callout_cost=route.cost.callout,
        wage_cost=team.hourly_cost * team.regular_seconds / 3600,
    )


def _terminus(which: str, site: Site) -> dict[str, Any]:
    columns = {"site": site.code, "name": site.name, "latitude": site.latitude, "longitude": site.longitude}
    return {f"{which}_{name}": value for name, value in columns.items()}


def _with_stops_behind(
    route: solver.Route, team: solver.Team, rest: solver.Team, progress: Progress, legs: solver.Legs
) -> solver.Route:
    """The whole day's figures, for a team of which the solver saw only the rest."""
    way_home = rest.start_site, rest.end_site
    if not route.stops and legs.metres[way_home] != solver.NO_ROAD:
        metres, seconds = int(legs.metres[way_home]), int(legs.seconds[way_home])
        finish = clock_after(rest, seconds)
        route = replace(route, return_metres=metres, return_seconds=seconds, metres=metres, finish=finish)
    metres = route.metres + round(1000 * sum(stop.drive_km for stop in progress.behind))
    worked = worked_by(team, route.finish)
    overtime = max(worked - team.regular_seconds, 0)
    cost = solver.Cost(
        travel=metres / 1000 * team.cost_per_km,
        overtime=overtime / 3600 * team.overtime_factor * team.hourly_cost,
        callout=team.callout_cost,
    )
    return replace(route, metres=metres, worked_seconds=worked, overtime_seconds=overtime, cost=cost)


def _cut_short(former: Route, progress: Progress) -> Route:
    """The route of a team that has dropped out ends at its last reported stop."""
    km = sum(stop.drive_km for stop in progress.behind)
    ends_at = progress.behind[-1].ends_at if progress.behind else former.leaves_at
    changes = {
        **dict.fromkeys(("return_km", "return_minutes", "overtime_minutes", "overtime_cost"), 0),
        **dict.fromkeys(("break_starts_at", "break_ends_at")),
        "km": km,
        "travel_cost": former.travel_cost * km / former.km if former.km else 0,
        "returns_at": ends_at,
        "worked_minutes": sum(
            stop.drive_minutes + stop.waiting_minutes + stop.work_minutes for stop in progress.behind
        ),
    }
    return copy_of(former, **changes)


def _in_order(progress: Progress, ahead: list[Assignment]) -> list[Assignment]:
    behind = [copy_of(stop) for stop in progress.behind]
    no_visit = dict.fromkeys(("drive_km", "drive_minutes", "waiting_minutes"), 0)
    stops = behind + ahead
    for stop in progress.called_off:
        stops.insert(stop.position - 1, copy_of(stop, **no_visit))
    for position, stop in enumerate(stops, start=1):
        stop.position = position
    return stops
