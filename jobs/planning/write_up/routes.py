"""Turns the solver's routes into the rows that are stored and printed. It works out no time or distance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import solver
from jobs.planning.day.begun_day import RouteSoFar, detour, routes_so_far
from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day, Work
from jobs.planning.problem.parts import Part
from models.tables import Assignment, Route, Site
from models.tables.rows import copy_of, new_row


@dataclass(frozen=True)
class SolvedDay:
    """A checked plan, with what went into it."""

    problem: solver.Problem
    plan: solver.Plan
    parts: Mapping[str, Part]
    by_hand: Mapping[str, str]

    @cached_property
    def interventions(self) -> dict[str, solver.Intervention]:
        return {each.code: each for each in self.problem.interventions}


def route_rows(day: Day, answer: SolvedDay) -> tuple[list[Route], list[Assignment]]:
    work, so_far = {each.code: each for each in day.candidates}, routes_so_far(day)
    crews = {crew.team.code: crew for crew in day.crews}
    routes, assignments = [], []
    for route in sorted(answer.plan.routes, key=lambda route: route.team):
        behind = so_far.get(route.team)
        figures = _figures(day, route) | (_way_so_far(behind, bool(route.stops)) if behind else {})
        if crew := crews.get(route.team):
            wages = crew.hourly_cost * crew.hours.regular_seconds / 3600
            routes.append(Route(**crew_columns(day, crew), **figures, wage_cost=wages))
            new = [_assignment(day, crew, work[stop.intervention], stop, answer) for stop in route.stops]
        else:  # it has dropped out
            routes.append(copy_of(so_far[route.team].route, **figures))
            new = []
        stops = [*map(copy_of, behind.fixed if behind else ()), *new]
        for position, stop in enumerate(stops, start=1):
            stop.position = position
        assignments += stops
    return routes, assignments


def what_and_where(work: Work) -> dict[str, Any]:
    """The columns that a stop and a postponement share."""
    return {
        "intervention": work.code,
        "priority": work.priority,
        "site": work.site.code,
        "site_name": _detail(work, "name"),
        "latitude": work.site.latitude,
        "longitude": work.site.longitude,
        "operation": work.operation.code,
        "operation_name": work.operation.name,
        "work_minutes": work.minutes,
    }


def stop_columns(day: Day, work: Work, crew: Crew) -> dict[str, Any]:
    """All that a stop copies from the input, for its sheet."""
    spans, text = day.calendar.open_spans(work.needs.opening_hours, crew.shift), day.clock.text
    return what_and_where(work) | {
        "address": _detail(work, "address"),
        "contact": _detail(work, "contact"),
        "site_notes": _detail(work, "notes"),
        "instructions": work.operation.instructions,
        "notes": work.intervention.notes,
        "window_start": work.intervention.window_start,
        "window_end": work.intervention.window_end,
        "is_appointment": work.intervention.appointment_date == day.date,
        "opening_hours": None
        if spans is None
        else ", ".join(f"{text(start)}-{text(end)}" for start, end in spans),
        "load": work.load,
        "follows": work.intervention.after,
        "part": work.progress.last_part + 1,
    }


def crew_columns(day: Day, crew: Crew) -> dict[str, Any]:
    """All that a route copies from the input, for its sheet."""
    away = [[day.clock.moment(each).isoformat() for each in span] for span in crew.hours.away]
    return {
        **({"away": away} if away else {}),
        "team": crew.team.code,
        "team_name": crew.team.name,
        "workers": [worker.name or worker.code for worker in crew.workers],
        "vehicle": crew.vehicle.code,
        **_terminus("start", day.sites[crew.team.start_site]),
        **_terminus("end", day.sites[crew.end_site]),
    }


def _detail(work: Work, name: str) -> str | None:
    """The work's own, or else its site's. An empty text of its own means that it has none."""
    own = getattr(work.intervention, f"site_{name}")
    detail: str | None = getattr(work.site, name) if own is None else own or None
    return detail


def _terminus(which: str, site: Site) -> dict[str, Any]:
    columns = {"site": site.code, "name": site.name, "latitude": site.latitude, "longitude": site.longitude}
    return {f"{which}_{name}": value for name, value in columns.items()}


def _assignment(day: Day, crew: Crew, work: Work, stop: solver.Stop, answer: SolvedDay) -> Assignment:
    columns, seconds = stop_columns(day, work, crew), answer.interventions[work.code].seconds
    columns["parts"] = columns["part"]
    if (part := answer.parts.get(work.code)) and (left := (work.minutes or 0) - seconds / 60) > 1 / 60:
        columns |= {"work_minutes": seconds / 60, "minutes_left": round(left, 6)}
        columns["parts"] += math.ceil(60 * left / part.usual_seconds)
    return new_row(
        Assignment,
        **columns,
        team=crew.team.code,
        by_hand=work.code in answer.by_hand,
        setup_minutes=stop.setup_seconds / 60,
        position=0,
        drive_km=stop.drive_metres / 1000,
        drive_minutes=stop.drive_seconds / 60,
        waiting_minutes=stop.waiting_seconds / 60,
        arrives_at=day.clock.moment(stop.arrival),
        starts_at=day.clock.moment(stop.start),
        ends_at=day.clock.moment(stop.end),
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
        **{name: None if clock is None else day.clock.moment(clock) for name, clock in clock_times.items()},
        "km": route.metres / 1000,
        "return_km": route.return_metres / 1000,
        "return_minutes": route.return_seconds / 60,
        "worked_minutes": route.worked_seconds / 60,
        "overtime_minutes": route.overtime_seconds / 60,
        "travel_cost": route.cost.travel,
        "overtime_cost": route.cost.overtime,
        "callout_cost": route.cost.callout,
    }


def _way_so_far(so_far: RouteSoFar, goes_on: bool) -> dict[str, Any]:
    """The drive back of a team that has returned becomes a detour if it goes out again."""
    route = so_far.route
    if so_far.is_back and not goes_on:
        return {
            "detours": so_far.detours or None,
            "return_km": route.return_km,
            "return_minutes": route.return_minutes,
        }
    back = [detour(route.end_site, route.return_km, route.returns_at)] * so_far.is_back
    return {"detours": [*so_far.detours, *back] or None}
