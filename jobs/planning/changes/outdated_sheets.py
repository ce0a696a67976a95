"""The edits that make a stored plan's sheets wrong: those that a sheet shows, or that break a rule."""

from collections.abc import Iterator

from jobs.planning.changes.digests import has_crew_changed
from jobs.planning.changes.revisions import is_same_value
from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day, Work
from jobs.planning.day.outcomes import dates_allow
from jobs.planning.recurrences.occurrences import advanced
from jobs.planning.write_up.routes import stop_columns
from models.tables import Assignment
from models.values.attention import is_pressing
from models.values.day_plan import DayPlan
from solver import Reason


def sheet_changes(stored: DayPlan, day: Day) -> Iterator[str]:
    """Of the teams that have yet to leave."""
    day, waiting = advanced(day), {route.team for route in stored.routes if route.leaves_at > day.now}
    work, crews = {each.code: each for each in day.candidates}, {crew.team.code: crew for crew in day.crews}
    stops = [stop for stop in stored.assignments if stop.team in waiting]
    for stop in stops:
        if change := _change_of_stop(stop, work.get(stop.intervention), crews.get(stop.team), day):
            yield f"{stop.intervention} (team {stop.team}, stop {stop.position}) {change}."

    for team in sorted({stop.team for stop in stops}):
        if team not in crews:
            yield f"Team {team} cannot go out."
        elif has_crew_changed(stored.plan.input_digests, day, crews[team]):
            yield f"Team {team} has other people, hours or vehicle."

    known = {stop.intervention for stop in stored.assignments if stop.outcome is None or stop.team in waiting}
    for left in stored.postponements:
        has_stopped_waiting = (
            left.reason == Reason.WAITS_FOR_OTHER
            and left.intervention in work
            and not work[left.intervention].obstacle
        )
        known |= {left.intervention} if is_pressing(left) and not has_stopped_waiting else set()
    known |= {
        stop.intervention for stop in stored.assignments if stop.outcome == "done" and stop.minutes_left
    }
    at_hand = [crew.capability for team, crew in crews.items() if team in waiting]
    for each in day.candidates:
        is_within_reach = not day.has_begun or any(map(each.needs.are_met_by, at_hand))
        if is_pressing(each) and each.code not in known and is_within_reach:
            yield f"{each.code} is {'urgent' if each.is_urgent else 'due'}, and on no sheet."


def _change_of_stop(stop: Assignment, work: Work | None, crew: Crew | None, day: Day) -> str | None:
    if stop.outcome:
        return f"is now {stop.outcome}"
    if work is None or not dates_allow(None, work.intervention.appointment_date, day.date, stop.part):
        return "no longer belongs on this day"
    if work.obstacle and work.obstacle.reason == Reason.WAITS_FOR_OTHER:
        return f"now has to wait for {work.obstacle.facts['earlier']}"
    if crew is None:
        return None
    shown = stop.model_dump() | {"work_minutes": round(stop.work_minutes + stop.minutes_left, 5)}
    wanted = stop_columns(day, work, crew) | {"work_minutes": work.minutes and round(work.minutes, 5)}
    is_set_up_alike = (stop.setup_minutes == 0 and stop.drive_km == 0) or abs(
        stop.setup_minutes - work.site.setup_minutes
    ) < 1 / 60
    if not is_set_up_alike or not all(is_same_value(shown[name], value) for name, value in wanted.items()):
        return "has changed"
    return None if work.needs.are_met_by(crew.capability) else "now needs another team"
