"""Gives one intervention to a team, or takes it off the day. Work can come from a later day's plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from jobs.office import Office
from jobs.planning.day.day import Day
from jobs.planning.planner import make_move, make_without
from jobs.planning.replanning.hand_moves import HandMove as HandMove
from jobs.planning.simulation.records import with_plan
from jobs.revising.delivery import deliver_day
from jobs.revising.read import read_day
from jobs.revising.search import planned_with_fallback
from jobs.revising.store import store_revisions
from jobs.runtime.clock import now
from jobs.runtime.remarks import refusal
from models.database.locks import reading
from models.queries.outcomes import stops_of_day, unreported_stops
from models.queries.plans import current_plans_from, days_with_teams_yet_to_leave
from models.values.day_plan import DayPlan
from models.values.snapshot import StoredStop

Holds = dict[str, list[StoredStop]]


@dataclass(frozen=True)
class Moved:
    before: DayPlan
    after: DayPlan
    taken_from: "Moved | None" = None  # the later day that had the work


def move(
    office: Office, asked: HandMove, day: date | None, revision: int | None = None, dry_run: bool = False
) -> Moved:
    """Stores a revision with the move, and returns. It takes no planning lock, so no night holds it up.

    If the caller names the `revision` that it saw, the move is refused on any other. Sheets and alerts follow
    with `deliver_move`, or else in whichever process comes next.
    """
    read = read_day(office, day or _day_meant(office, asked.intervention))
    days = [read, *(read_day(office, later) for later in _day_to_take_from(read, asked))]
    before: list[DayPlan] = []

    def revise(days: list[Day]) -> list[DayPlan]:
        # A colleague may have stored a newer revision meanwhile.
        before[:] = [_standing_plan(days[0], revision), *(_standing_plan(day, None) for day in days[1:])]
        return _revisions(office, days, before, asked)

    after = revise(days) if dry_run else store_revisions(office, days, revise)
    return Moved(before[0], after[0], Moved(before[1], after[1]) if after[1:] else None)


def deliver_move(office: Office, moved: Moved) -> Path | None:
    """Returns the folder of the day's sheets, or None if the day has since been withdrawn."""
    delivered = deliver_day(office, moved.after.plan.plan_date, "hand")
    return delivered.folder if delivered else None


def _day_to_take_from(day: Day, asked: HandMove) -> list[date]:
    """Returns the later day that holds the work, if just one does and its team has not left."""
    holds = [hold for hold in day.snapshot.holds.get(asked.intervention, ()) if hold.plan_date >= day.date]
    is_free = len(holds) == 1 and holds[0].plan_date > day.date and holds[0].leaves_at > day.now
    return [holds[0].plan_date] if asked.team and is_free else []


def _revisions(office: Office, days: list[Day], standing: list[DayPlan], asked: HandMove) -> list[DayPlan]:
    def planned(make: Callable[..., DayPlan], day: Day, held: DayPlan, holds: Holds) -> DayPlan:
        day = replace(day, snapshot=replace(day.snapshot, holds=holds))
        return planned_with_fallback(day, lambda day, legs: make(day, held, legs, asked), office.engine)

    day, holds = days[0], dict(days[0].snapshot.holds)
    if [later.date for later in days[1:]] != _day_to_take_from(day, asked):
        words = "Another day's plan has just taken or dropped {code}. Nothing was changed."
        raise refusal("moved_meanwhile", words, code=asked.intervention)
    if not days[1:]:
        return [planned(make_move, day, standing[0], holds)]
    holds[asked.intervention] = holds[asked.intervention][:-1]
    made = planned(make_move, day, standing[0], holds)
    return [
        made,
        planned(
            make_without, days[1], standing[1], with_plan(replace(day.snapshot, holds=holds), made).holds
        ),
    ]


def _standing_plan(day: Day, revision: int | None) -> DayPlan:
    standing = day.snapshot.standing
    if standing is None:
        raise refusal("no_plan", "{day} has no plan.", day=day.date)
    if not day.crews:
        raise refusal("no_team_left", "{day} has no team at work any more.", day=day.date)
    if revision not in (None, standing.plan.revision):
        words = "The plan for {day} is at revision {current}, not {seen}. Nothing was changed."
        raise refusal("stale_revision", words, day=day.date, current=standing.plan.revision, seen=revision)
    return standing


def _day_meant(office: Office, code: str) -> date:
    """Returns the day whose sheet has the work, or else the first planned day that is not over."""
    today = office.today
    with reading(office.engine) as session:
        stops = unreported_stops(session.connection(), now())
        planned = [plan.plan_date for plan in current_plans_from(session, today)]
        has_ended = all(stop.ends_at <= now() for stop in stops_of_day(session.connection(), today, now()))
        is_today_over = has_ended and not days_with_teams_yet_to_leave(session, today, today, now())
    if held := [stop for stop in stops if stop.intervention == code and not stop.has_passed]:
        return held[-1].plan_date
    if not planned:
        raise refusal("no_coming_plan", "There is no plan for today or later.")
    return planned[1] if planned[0] == today and is_today_over and planned[1:] else planned[0]
