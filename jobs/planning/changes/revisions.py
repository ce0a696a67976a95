"""What a new revision changes on the sheets that teams hold."""

import math
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from models.tables import Assignment, Notice, Route
from models.values.day_plan import DayPlan

_SHOWN_OF_A_STOP = (
    *("priority", "site", "site_name", "address", "latitude", "longitude", "contact", "site_notes"),
    *("operation", "operation_name", "instructions", "notes", "window_start", "window_end", "is_appointment"),
    *("work_minutes", "opening_hours", "setup_minutes", "load", "follows", "part", "minutes_left"),
)
_SHOWN_OF_A_ROUTE = (
    *("team_name", "workers", "vehicle", "away"),
    *("start_site", "start_name", "end_site", "end_name"),
)
_TIMES_OF_A_ROUTE = ("leaves_at", "returns_at", "break_starts_at", "break_ends_at")
_SHOWN_OF_A_PLAN = ("company", "dispatcher_phone", "timezone")


def compare_revisions(old: DayPlan, new: DayPlan) -> list[Notice]:
    """Also notes, on each route whose sheet stays good, the revision that it comes from."""
    notices = list(_stop_notices(old, new))
    told = {team for notice in notices for team in (notice.team, notice.former_team)}
    old_routes, stops = {route.team: route for route in old.routes}, new.stops_by_team()
    warns_of_roads = {any(each.kind == "road_server_down" for each in day.notices) for day in (old, new)}
    has_the_same_head = len(warns_of_roads) == 1 and not _differ(old.plan, new.plan, _SHOWN_OF_A_PLAN)
    for route in new.routes:
        was, route.same_since = old_routes.get(route.team), None
        if was is None or route.team in told:
            continue
        if has_the_same_head and _is_same_route(was, route, bool(stops[route.team])):
            route.same_since = was.same_since or old.plan.revision
        elif stops[route.team]:
            notices.append(
                Notice(
                    kind="edited", team=route.team, detail=f"Team {route.team} has other details or hours."
                )
            )
    return notices


def _stop_notices(old: DayPlan, new: DayPlan) -> Iterator[Notice]:
    before, after = ({stop.intervention: stop for stop in each.assignments} for each in (old, new))
    for code in sorted(before.keys() | after.keys()):
        was, now = before.get(code), after.get(code)
        stays = was is not None and now is not None and was.team == now.team
        if was and now and stays and _differ(was, now, _SHOWN_OF_A_STOP):
            yield Notice(
                kind="edited",
                intervention=code,
                team=now.team,
                detail=f"{code} has new details, for team {now.team}.",
            )
        if not (was and now and stays and _minute(was.starts_at) == _minute(now.starts_at)):
            yield _move_notice(code, was, now, ZoneInfo(new.plan.timezone))


def _move_notice(code: str, was: Assignment | None, now: Assignment | None, zone: ZoneInfo) -> Notice:
    stop = now or was
    assert stop, "it is in one of the revisions"
    facts = {"site": stop.site_label, "position": stop.position}
    facts |= {
        name: f"{each.starts_at.astimezone(zone):%H:%M}"
        for name, each in (("was", was), ("start", now))
        if each
    }
    if was and now and was.team == now.team:
        detail = f"{code} stays with team {now.team}, at a new time."
    elif was and now:
        detail = f"{code} moved from team {was.team} to team {now.team}."
    else:
        detail = f"{code} was {'taken off' if was else 'added to'} team {stop.team}."
    teams: dict[str, Any] = {"former_team": was.team if was else None, "team": now.team if now else None}
    return Notice(kind="moved", intervention=code, detail=detail, facts=facts, **teams)


def _is_same_route(old: Route, new: Route, has_stops: bool) -> bool:
    times = _TIMES_OF_A_ROUTE if has_stops else ()
    return not _differ(old, new, _SHOWN_OF_A_ROUTE) and all(
        _minute(getattr(old, name)) == _minute(getattr(new, name)) for name in times
    )


def _differ(old: object, new: object, names: tuple[str, ...]) -> bool:
    return not all(is_same_value(getattr(old, name), getattr(new, name)) for name in names)


def is_same_value(stored: object, value: object) -> bool:
    if isinstance(stored, int | float) and isinstance(value, int | float):
        return math.isclose(stored, value, rel_tol=1e-13, abs_tol=1e-9)  # a stop keeps 15 digits
    return stored == value


def _minute(moment: datetime | None) -> float | None:
    return moment.timestamp() // 60 if moment else None
