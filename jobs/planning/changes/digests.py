"""Fingerprints of a day's input, to tell later what has changed since its plan was made.

A value at its default is left out. So a release that adds a column or a setting changes no digest.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from sqlmodel import SQLModel

from jobs.planning.changes import release_1_digests
from jobs.planning.changes.release_1_digests import digest
from jobs.planning.day.begun_day import kept_stops
from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day, Work, first_date
from jobs.planning.write_up.routes import crew_columns
from jobs.settings import Settings
from models.tables.columns import specs_of
from models.values.attention import is_pressing
from models.values.day_plan import DayPlan

_PLANNING_SETTINGS = {
    *("company", "dispatcher_phone", "timezone", "currency", "holidays", "closed_days", "unreported"),
    *("max_postponements", "postpone_growth", "postpone_wage_factor", "detour_factor", "speed_kmh"),
    *("osrm_max_snap_metres", "urgent_wait_cost", "balance", "look_ahead_days"),
    *("leg_minutes", "town_km", "town_speed_kmh"),
}
_PRICE_SETTINGS = (
    "postpone_growth",
    "postpone_wage_factor",
    "detour_factor",
    "speed_kmh",
    "leg_minutes",
    "town_km",
    "town_speed_kmh",
    "urgent_wait_cost",
    "balance",
    "look_ahead_days",
)
# These only decide who works, what is a candidate and what is due. Those results are in the digests.
_CALENDAR_COLUMNS = ("workdays", "earliest_date", "due_date", "recurrence", "known_on")
_TEAM_PRICES = ("overtime_factor", "callout_cost")
_AHEAD = "ahead"
_FORMAT = {"format": "2"}


@dataclass(frozen=True)
class Changes:
    """What is new or different in a day's input, or gone from it."""

    teams: set[str]
    work: set[str]
    is_everything: bool
    later_days: bool = False

    def __bool__(self) -> bool:
        return bool(self.teams or self.work or self.is_everything or self.later_days)


def planning_settings(settings: Settings) -> dict[str, Any]:
    """Named one by one, so that no secret can slip into a stored plan."""
    return settings.model_dump(mode="json", include=_PLANNING_SETTINGS) | {"by_road": bool(settings.osrm_url)}


def input_digests(day: Day) -> dict[str, str]:
    fuels = {fuel.code: fuel.unit_price for fuel in day.snapshot.fuels}
    return {
        **_FORMAT,
        **{_team_key(crew.team.code): _crew_digest(day, crew) for crew in day.crews},
        **{work_key(work.code): _work_digest(work) for work in day.candidates},
        "settings": digest(_changed_settings(day.settings)),
        **{f"prices:{crew.team.code}": _prices_digest(crew, fuels[crew.vehicle.fuel]) for crew in day.crews},
        **(_digests_of_later_days(day) if day.settings.look_ahead_days else {}),
        "legs": digest(day.given_legs),
        "fixed": digest(sorted((stop.intervention, stop.outcome or "") for stop in kept_stops(day))),
    }


def digests_like(stored: Mapping[str, str], day: Day) -> dict[str, str]:
    """The day's digests, in the format of those stored."""
    if _has_our_format(stored):
        return input_digests(day)
    return release_1_digests.input_digests(day, _release_1_settings(day.settings))


def changes_since(standing: DayPlan, day: Day) -> Changes:
    """New legs alone are none: they matter only where they break a route."""
    stored = standing.plan.input_digests
    fresh = digests_like(stored, day)
    differing = [
        key.partition(":") for key in stored.keys() | fresh.keys() if stored.get(key) != fresh.get(key)
    ]
    reported = {stop.intervention for stop in kept_stops(day)}
    now = planning_settings(day.settings)
    return Changes(
        teams={code for kind, _, code in differing if kind in ("team", "prices")},
        work={code for kind, _, code in differing if kind in ("intervention", "price")} - reported,
        # Work that has gone takes no room from other work.
        later_days=any(stored.get(key) != new for key, new in fresh.items() if key.startswith(_AHEAD)),
        is_everything=any(
            standing.plan.settings.get(name, Settings.model_fields[name].default) != now[name]
            for name in _PRICE_SETTINGS
        ),
    )


def is_outdated(digests: Mapping[str, str], day: Day) -> bool:
    """Whether a plan made from that input must not be stored now. New routine work can wait a day."""
    fresh = input_digests(day)
    has_changed = any(fresh.get(key) != old for key, old in digests.items() if not key.startswith(_AHEAD))
    return has_changed or any(
        is_pressing(work) and work_key(work.code) not in digests for work in day.candidates
    )


def has_crew_changed(stored: Mapping[str, str], day: Day, crew: Crew) -> bool:
    crew_digest = _crew_digest if _has_our_format(stored) else release_1_digests.crew_digest
    return stored.get(_team_key(crew.team.code)) != crew_digest(day, crew)


def _has_our_format(stored: Mapping[str, str]) -> bool:
    return _FORMAT.items() <= stored.items()


def _team_key(code: str) -> str:
    return f"team:{code}"


def work_key(code: str) -> str:
    return f"intervention:{code}"


def _crew_digest(day: Day, crew: Crew) -> str:
    """Only what its sheet shows or its times rest on. Its prices have a digest of their own."""
    return digest(
        crew_columns(day, crew), _values(crew.team, *_TEAM_PRICES), asdict(crew.hours), crew.vehicle.capacity
    )


def _digests_of_later_days(day: Day) -> dict[str, str]:
    """Urgent work for the day itself asks nothing of them."""
    crews = [
        (crew.team.code, asdict(crew.hours), sorted(crew.capability.skills))
        for later in day.later_days
        for crew in day.calendar.crews(later)
    ]
    last = max(day.later_days, default=day.date)
    return {_AHEAD: digest(day.later_days, crews)} | {
        f"{_AHEAD}:{row.code}": digest(first_date(row), row.due_date)
        for row in day.open_work
        if first_date(row) <= last and not (row.priority == "urgent" and first_date(row) <= day.date)
    }


def _prices_digest(crew: Crew, fuel_price: float) -> str:
    return digest(
        [_values(row) for row in (crew.team, crew.vehicle, *crew.workers)],
        sorted(crew.capability.skills),
        fuel_price,
    )


def _work_digest(work: Work) -> str:
    history = {name: count for name, count in asdict(work.history).items() if count}
    standing = (
        work.priority,
        work.due_to,
        work.minutes,
        work.needs.team,
        work.obstacle and work.obstacle.detail,
    )
    return digest(*map(_values, (work.intervention, work.operation, work.site)), history, standing)


def _release_1_settings(settings: Settings) -> dict[str, Any]:
    """Release 1.0.0 had no town speed, and it bears on nothing without `town_km`."""
    return planning_settings(settings) | ({} if settings.town_km else {"town_speed_kmh": None})


def _changed_settings(settings: Settings) -> dict[str, Any]:
    fields = Settings.model_fields
    return {
        name: value
        for name, value in planning_settings(settings).items()
        if name not in fields or getattr(settings, name) != fields[name].default
    }


def _values(row: SQLModel, *left_out: str) -> dict[str, Any]:
    return {
        name: value
        for name, spec in specs_of(type(row)).items()
        if name not in (*_CALENDAR_COLUMNS, *left_out) and (value := getattr(row, name)) != spec.default
    }
