"""Lists what a new revision changes on the sheets that teams hold."""

from collections.abc import Iterator
from datetime import datetime
from zoneinfo import ZoneInfo

from jobs.planning.changes.sheet_columns import SHOWN_OF_A_PLAN, SHOWN_OF_A_ROUTE, SHOWN_OF_A_STOP, shows
from models.tables import Assignment, Notice, Route
from models.values.attention import Attention
from models.values.day_plan import DayPlan
from models.values.notices import notice

_TIMES_OF_A_ROUTE = ("leaves_at", "returns_at", "break_starts_at", "break_ends_at")


def compare_revisions(old: DayPlan, new: DayPlan) -> list[Notice]:
    """Returns a notice for each change. It also sets `replaces` in the new plan, and each `same_since`."""
    new.plan.replaces = old.plan.revision
    notices = list(_stop_notices(old, new))
    told = {team for each in notices for team in (each.team, each.former_team)}
    old_routes, stops = {route.team: route for route in old.routes}, new.stops_by_team()
    road_warnings = {
        any(each.kind == Attention.ROAD_SERVER_DOWN for each in day.notices) for day in (old, new)
    }
    has_the_same_head = len(road_warnings) == 1 and _are_alike(old.plan, new.plan, SHOWN_OF_A_PLAN)
    for route in new.routes:
        was, route.same_since = old_routes.get(route.team), None
        if was is None or route.team in told:
            continue
        if has_the_same_head and _is_same_route(was, route, bool(stops[route.team])):
            route.same_since = was.same_since or old.plan.revision
        elif stops[route.team]:
            notices.append(notice("team_edited", team=route.team))
    return notices


def _stop_notices(old: DayPlan, new: DayPlan) -> Iterator[Notice]:
    before, after = ({stop.intervention: stop for stop in each.assignments} for each in (old, new))
    zone = ZoneInfo(new.plan.timezone)
    for code in sorted(before.keys() | after.keys()):
        was, now = before.get(code), after.get(code)
        if not (was and now and was.team == now.team):
            yield _move_notice("moved" if was and now else "removed" if was else "added", was, now, zone)
            continue
        if not _are_alike(was, now, SHOWN_OF_A_STOP):
            yield notice("stop_edited", intervention=code, team=now.team)
        if _minute(was.starts_at) != _minute(now.starts_at):
            yield _move_notice("retimed", was, now, zone)


def _move_notice(name: str, was: Assignment | None, now: Assignment | None, zone: ZoneInfo) -> Notice:
    facts: dict[str, object] = {}
    for stop, team, start in ((was, "former_team", "was"), (now, "team", "start")):
        if stop:
            facts |= {"intervention": stop.intervention, "site": stop.site_label, "position": stop.position}
            facts |= {team: stop.team, start: f"{stop.starts_at.astimezone(zone):%H:%M}"}
    return notice(name, **facts)


def _is_same_route(old: Route, new: Route, has_stops: bool) -> bool:
    times = ((getattr(old, name), getattr(new, name)) for name in _TIMES_OF_A_ROUTE if has_stops)
    return _are_alike(old, new, SHOWN_OF_A_ROUTE) and all(_minute(was) == _minute(now) for was, now in times)


def _are_alike(old: object, new: object, names: tuple[str, ...]) -> bool:
    return shows(old, {name: getattr(new, name) for name in names})


def _minute(moment: datetime | None) -> float | None:
    return moment.timestamp() // 60 if moment else None
