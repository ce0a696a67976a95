"""Lists what a sheet shows of the input. A plan copies these, and a sheet is wrong once one differs."""

import math
from collections.abc import Callable
from typing import Any

from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day
from jobs.planning.day.work import Work

# A postponement copies these too.
_OF_THE_WORK: dict[str, Callable[[Work], Any]] = {
    "intervention": lambda work: work.code,
    "priority": lambda work: work.priority,
    "site": lambda work: work.site.code,
    "site_name": lambda work: _detail(work, "name"),
    "latitude": lambda work: work.site.latitude,
    "longitude": lambda work: work.site.longitude,
    "operation": lambda work: work.operation.code,
    "operation_name": lambda work: work.operation.name,
    "work_minutes": lambda work: work.minutes,
}
_OF_THE_STOP: dict[str, Callable[[Day, Work, Crew], Any]] = {
    "address": lambda day, work, crew: _detail(work, "address"),
    "contact": lambda day, work, crew: _detail(work, "contact"),
    "site_notes": lambda day, work, crew: _detail(work, "notes"),
    "instructions": lambda day, work, crew: work.operation.instructions,
    "notes": lambda day, work, crew: work.intervention.notes,
    "window_start": lambda day, work, crew: work.intervention.window_start,
    "window_end": lambda day, work, crew: work.intervention.window_end,
    "is_appointment": lambda day, work, crew: work.intervention.appointment_date == day.date,
    "opening_hours": lambda day, work, crew: _opening_hours(day, work, crew),
    "load": lambda day, work, crew: work.load,
    "follows": lambda day, work, crew: work.intervention.after,
    "part": lambda day, work, crew: work.progress.last_part + 1,
}
_OF_THE_ROUTE: dict[str, Callable[[Day, Crew], Any]] = {
    "team": lambda day, crew: crew.team.code,
    "team_name": lambda day, crew: crew.team.name,
    "workers": lambda day, crew: [worker.name or worker.code for worker in crew.workers],
    "vehicle": lambda day, crew: crew.vehicle.code,
    "away": lambda day, crew: day.stored(crew.hours.away),
    "start_site": lambda day, crew: crew.team.start_site,
    "start_name": lambda day, crew: day.sites[crew.team.start_site].name,
    "start_latitude": lambda day, crew: day.sites[crew.team.start_site].latitude,
    "start_longitude": lambda day, crew: day.sites[crew.team.start_site].longitude,
    "end_site": lambda day, crew: crew.end_site,
    "end_name": lambda day, crew: day.sites[crew.end_site].name,
    "end_latitude": lambda day, crew: day.sites[crew.end_site].latitude,
    "end_longitude": lambda day, crew: day.sites[crew.end_site].longitude,
}
# The last two of a stop follow from its route.
SHOWN_OF_A_STOP = (*_OF_THE_WORK, *_OF_THE_STOP, "setup_minutes", "minutes_left")
SHOWN_OF_A_ROUTE = tuple(_OF_THE_ROUTE)
SHOWN_OF_A_PLAN = ("company", "dispatcher_phone", "timezone")  # These are settings of the same names.


def work_columns(work: Work) -> dict[str, Any]:
    return {name: value_of(work) for name, value_of in _OF_THE_WORK.items()}


def stop_columns(day: Day, work: Work, crew: Crew) -> dict[str, Any]:
    return work_columns(work) | {name: value_of(day, work, crew) for name, value_of in _OF_THE_STOP.items()}


def route_columns(day: Day, crew: Crew) -> dict[str, Any]:
    return {name: value_of(day, crew) for name, value_of in _OF_THE_ROUTE.items()}


def shows(row: object, columns: dict[str, Any]) -> bool:
    """Says whether a stored row has those values. The database keeps 15 digits of a number."""

    def is_same(stored: object, value: object) -> bool:
        if isinstance(stored, int | float) and isinstance(value, int | float):
            return math.isclose(stored, value, rel_tol=1e-13, abs_tol=1e-9)
        return stored == value

    return all(is_same(getattr(row, name), value) for name, value in columns.items())


def _detail(work: Work, name: str) -> str | None:
    """Returns the work's own detail, or else its site's. An empty text of its own means that it has none."""
    own = getattr(work.intervention, f"site_{name}")
    detail: str | None = getattr(work.site, name) if own is None else own or None
    return detail


def _opening_hours(day: Day, work: Work, crew: Crew) -> str | None:
    spans, text = day.calendar.open_spans(work.needs.opening_hours, crew.shift), day.clock.text
    return None if spans is None else ", ".join(f"{text(start)}-{text(end)}" for start, end in spans)
