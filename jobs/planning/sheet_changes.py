"""The edits that make a stored plan's sheets wrong: those that a sheet shows, or that break a rule."""

import math
from collections.abc import Iterator

from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from jobs.planning.digests import has_crew_changed
from jobs.planning.route_rows import stop_columns
from models.attention import is_pressing
from models.day_plan import DayPlan
from models.tables import Assignment


def sheet_changes(stored: DayPlan, day: Day) -> Iterator[str]:
    work, crews = {each.code: each for each in day.candidates}, {crew.team.code: crew for crew in day.crews}
    for stop in stored.assignments:
        if change := _change_of_stop(stop, work.get(stop.intervention), crews.get(stop.team), day):
            yield f"{stop.intervention} (team {stop.team}, stop {stop.position}) {change}."

    for team in sorted({stop.team for stop in stored.assignments}):
        if team not in crews:
            yield f"Team {team} cannot go out."
        elif has_crew_changed(stored.plan.input_digests, day, crews[team]):
            yield f"Team {team} has other people, hours or vehicle."

    known = {stop.intervention for stop in stored.assignments}
    known |= {left.intervention for left in stored.postponements if is_pressing(left)}
    for each in day.candidates:
        if is_pressing(each) and each.code not in known:
            yield f"{each.code} is {'urgent' if each.is_urgent else 'due'}, and on no sheet."


def _change_of_stop(stop: Assignment, work: Work | None, crew: Crew | None, day: Day) -> str | None:
    if stop.outcome:
        return f"is now {stop.outcome}"
    if work is None or work.intervention.appointment_date not in (None, day.date):
        return "no longer belongs on this day"
    if not all(_is_same(getattr(stop, name), value) for name, value in stop_columns(work).items()):
        return "has changed"
    if crew and not work.needs.are_met_by(crew.capability):
        return "now needs another team"
    return None


def _is_same(stored: object, value: object) -> bool:
    if isinstance(stored, float) and isinstance(value, float):
        return math.isclose(stored, value, rel_tol=1e-13)  # a stop keeps 15 digits, and a site may have more
    return stored == value
