"""The digests that release 1.0.0 stored, so that its plans can still be compared with the input.

They must come out the same for ever. A later column counts only where it is not at its default.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from sqlmodel import SQLModel

from jobs.planning.day.begun_day import kept_stops
from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day
from jobs.planning.day.shift_hours import usual_hours
from models.tables.columns import specs_of

_COLUMNS = {
    "teams": "code start_site name end_site shift_start regular_minutes max_overtime_minutes overtime_factor "
    "callout_cost break_start break_minutes workdays active",
    "workers": "code team hourly_wage name skills active",
    "vehicles": "code team fuel consumption_per_100km wear_per_km access active",
    "sites": "code latitude longitude name address contact notes access",
    "operations": "code name skills minutes instructions",
    "interventions": "code site operation minutes priority earliest_date due_date appointment_date "
    "window_start window_end team postpone_cost status notes recurrence",
}
_SETTINGS = (
    *("company", "dispatcher_phone", "timezone", "currency", "holidays", "closed_days", "unreported"),
    *("max_postponements", "postpone_growth", "postpone_wage_factor", "detour_factor", "speed_kmh"),
    *("osrm_max_snap_metres", "by_road"),
)


def digest(*parts: object) -> str:
    text = json.dumps(parts, sort_keys=True, default=str)
    return hashlib.blake2s(text.encode(), digest_size=8).hexdigest()


def input_digests(day: Day, settings: Mapping[str, Any]) -> dict[str, str]:
    digests = {
        "settings": digest({name: value for name, value in settings.items() if name in _SETTINGS or value}),
        "costs": digest(
            [(_row(crew.team), list(map(_row, crew.workers)), _row(crew.vehicle)) for crew in day.crews],
            sorted((fuel.code, fuel.unit_price) for fuel in day.snapshot.fuels),
            day.given_legs,
        ),
        "reports": digest(sorted((stop.intervention, stop.outcome or "") for stop in kept_stops(day))),
    }
    for crew in day.crews:
        digests[f"team:{crew.team.code}"] = crew_digest(day, crew)
    for work in day.candidates:
        row, past = work.intervention, work.history
        history = (
            f"History(times_postponed={past.times_postponed}, times_left_pressing={past.times_left_pressing})"
        )
        digests[f"price:{work.code}"] = digest(history, work.is_due, row.postpone_cost)
        digests[f"intervention:{work.code}"] = digest(
            _row(row, "postpone_cost"), _row(work.operation), _row(work.site)
        )
    return digests


def crew_digest(day: Day, crew: Crew) -> str:
    is_usual = crew.hours == usual_hours(crew.team, crew.shift)
    return digest(
        _row(crew.team, "overtime_factor", "callout_cost", "workdays"),
        [_row(worker, "hourly_wage") for worker in crew.workers],
        {"code": crew.vehicle.code, "access": crew.vehicle.access},
        [_row(day.sites[site]) for site in (crew.team.start_site, crew.end_site)],
        *([] if is_usual else [asdict(crew.hours)]),
    )


def _row(row: SQLModel, *left_out: str) -> dict[str, Any]:
    released = _COLUMNS[str(row.__tablename__)].split()
    return {
        name: getattr(row, name)
        for name, spec in specs_of(type(row)).items()
        if name not in (*left_out, "known_on") and (name in released or getattr(row, name) != spec.default)
    }
