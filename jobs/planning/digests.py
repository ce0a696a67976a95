"""Fingerprints of a day's input, to tell later what has changed since its plan was made."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

from sqlmodel import SQLModel

from jobs.planning.begun_day import progress_by_team
from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from jobs.settings import Settings
from models.day_plan import DayPlan

_PLANNING_SETTINGS = {
    *("company", "dispatcher_phone", "timezone", "currency", "holidays", "closed_days", "unreported"),
    *("max_postponements", "postpone_growth", "postpone_wage_factor", "detour_factor", "speed_kmh"),
    "osrm_max_snap_metres",
}


def planning_settings(settings: Settings) -> dict[str, Any]:
    """Named one by one, so that no secret can slip into a stored plan."""
    return settings.model_dump(mode="json", include=_PLANNING_SETTINGS) | {"by_road": bool(settings.osrm_url)}


def input_digests(day: Day) -> dict[str, str]:
    """What a sheet shows is kept apart from what only moves a price, which spoils no sheet."""
    sites = {work.site.code for work in day.candidates}
    sites.update(site for crew in day.crews for site in (crew.team.start_site, crew.end_site))
    travel = [leg for leg in day.snapshot.travel if leg.from_site in sites and leg.to_site in sites]
    progress = progress_by_team(day).values()
    return {
        **{_team_key(crew.team.code): _crew_digest(day, crew) for crew in day.crews},
        **{_work_key(work.code): _work_digest(work) for work in day.candidates},
        **{
            _price_key(work.code): _digest(work.history, work.is_due, work.intervention.postpone_cost)
            for work in day.candidates
        },
        "settings": _digest(planning_settings(day.settings)),
        "costs": _digest(
            [(crew.team, crew.workers, crew.vehicle) for crew in day.crews],
            sorted((fuel.code, fuel.unit_price) for fuel in day.snapshot.fuels),
            sorted((leg.from_site, leg.to_site, leg.km, leg.minutes) for leg in travel),
        ),
        "reports": _digest(
            sorted((stop.intervention, stop.outcome or "") for each in progress for stop in each.kept)
        ),
    }


def is_outdated(digests: Mapping[str, str], day: Day) -> bool:
    """Whether a plan made from that input must not be stored now. New routine work can wait a day."""
    fresh = input_digests(day)
    has_changed = any(fresh.get(key) != digest for key, digest in digests.items())
    return has_changed or any(
        work.is_pressing and _work_key(work.code) not in digests for work in day.candidates
    )


def wrong_on_the_sheets(stored: DayPlan, day: Day) -> Iterator[str]:
    old, new = stored.plan.input_digests, input_digests(day)
    planned = {stop.intervention for stop in stored.assignments}
    for stop in stored.assignments:
        key, place = (
            _work_key(stop.intervention),
            f"{stop.intervention} (team {stop.team}, stop {stop.position})",
        )
        if stop.outcome:
            yield f"{place} is now {stop.outcome}."
        elif new.get(key) != old.get(key):
            yield f"{place} has changed." if key in new else f"{place} no longer belongs on this day."
    for team in sorted({stop.team for stop in stored.assignments}):
        key = _team_key(team)
        if new.get(key) != old.get(key):
            yield (
                f"Team {team} has other people, hours or vehicle."
                if key in new
                else f"Team {team} cannot go out."
            )
    known = {left.intervention for left in stored.postponements if left.is_due or left.priority == "urgent"}
    for work in day.candidates:
        if work.is_pressing and work.code not in planned and work.code not in known:
            yield f"{work.code} is {'urgent' if work.is_urgent else 'due'}, and on no sheet."


def _crew_digest(day: Day, crew: Crew) -> str:
    return _digest(
        crew.team.model_dump(exclude={"overtime_factor", "callout_cost", "workdays"}),
        [worker.model_dump(exclude={"hourly_wage"}) for worker in crew.workers],
        crew.vehicle.model_dump(include={"code", "access"}),
        [day.sites[site] for site in (crew.team.start_site, crew.end_site)],
    )


def _work_digest(work: Work) -> str:
    return _digest(
        work.intervention.model_dump(exclude={"created_at", "postpone_cost"}), work.operation, work.site
    )


def _team_key(code: str) -> str:
    return f"team:{code}"


def _work_key(code: str) -> str:
    return f"intervention:{code}"


def _price_key(code: str) -> str:
    return f"price:{code}"


def _digest(*parts: object) -> str:
    text = json.dumps(
        parts,
        sort_keys=True,
        default=lambda part: part.model_dump() if isinstance(part, SQLModel) else str(part),
    )
    return hashlib.blake2s(text.encode(), digest_size=8).hexdigest()
