"""`crewroute status`: whether all is well."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from sqlalchemy import Engine
from sqlmodel import Session

from jobs.alerts.outbox import WORTH_SENDING_FOR
from jobs.database import server_in_use, stuck_lock
from jobs.night.run_times import latest_day_due, next_run, run_moment
from jobs.planning.day.calendar import Calendar
from jobs.planning.write_up.notices import input_notices, plan_notices
from jobs.revising.messages import HEADINGS, NO_TEAMS_YET
from jobs.revising.read import day_from_database
from jobs.runtime.clock import now
from jobs.runtime.text import counted, first_few
from jobs.scheduler.day_state import DayState, day_state
from jobs.scheduler.outdated_sheets import outdated_sheets
from jobs.settings import Settings
from jobs.sheets.publish import has_its_sheets
from models.database.locks import Lock, is_locked, reading
from models.queries.alerts import unsent_subjects
from models.queries.outcomes import unreported_stops
from models.queries.plans import (
    current_notices_from,
    first_planned_day,
    plan_made_last,
    postponed_interventions,
)
from models.queries.runs import last_run
from models.queries.snapshots import read_company
from models.tables import Notice, Run
from models.values.attention import Attention, needing_attention

_MOST_CODES = 8
_AS_PLANNED = (Attention.ROAD_SERVER_DOWN, Attention.SKIPPED, Attention.LATE, Attention.LOOK_AHEAD)


@dataclass(frozen=True)
class Status:
    day: date  # of the latest night that should have run
    is_healthy: bool
    verdict: str  # on that day
    last_run: Run | None
    next_run: datetime
    attention: list[str]
    database: str


def read_status(engine: Engine, settings: Settings) -> Status:
    with reading(engine) as session:
        is_planning = is_locked(session.connection(), Lock.PLANNING)
        state = _day_that_matters(session, settings)
        run = last_run(session)
        database = server_in_use(session.connection(), settings)
        attention = [
            *_about_the_last_run(run, is_planning),
            *_about_the_plans(engine, session, settings, state.day),
        ]
        if is_planning and (stuck := _held_up(session, settings, state, run)):
            is_planning = False
            attention.append(stuck)
    for plan, changes in outdated_sheets(engine, settings):
        attention.append(
            f"The sheets for {plan.plan_date} are out of date. {' '.join(first_few(changes, 3))}"
        )
    is_healthy, verdict = _verdict(state, is_planning)
    return Status(state.day, is_healthy, verdict, run, next_run(now(), settings), attention, database)


def _day_that_matters(session: Session, settings: Settings) -> DayState:
    """The latest night's, unless the company has only just begun, with the day after it."""
    latest = day_state(session, latest_day_due(now(), settings), settings)
    if latest.lacks_a_plan and latest.has_begun(now()):
        following = Calendar(read_company(session), settings).next_working_day(latest.day)
        if following and following == first_planned_day(session):
            return day_state(session, following, settings)
    return latest


def _verdict(state: DayState, is_planning: bool) -> tuple[bool, str]:
    day = state.day
    if state.plan and any(has_its_sheets(state.plan, Path(each)) for each in state.plan.sheets_folders):
        return True, f"{day} has its plan, revision {state.plan.revision}, and its sheets."
    if not state.plan and not state.lacks_a_plan:
        return (
            True,
            f"The plan for {day} was withdrawn." if state.is_withdrawn else f"No team works on {day}.",
        )
    if is_planning and not state.has_begun(now()):
        return True, f"{day} is not ready yet, but planning is under way."
    if state.plan:
        return False, f"{day} has a plan but no sheets. Run `crewroute sheets --date {day}`."
    return (
        False,
        f"{day} has no plan. Run `crewroute plan --date {day}`, and see that `crewroute run` is running.",
    )


def _held_up(session: Session, settings: Settings, state: DayState, run: Run | None) -> str | None:
    if run and run.status == "running":
        return stuck_lock(session.connection(), settings, run.started_at)
    since = run_moment(state.day, settings)
    return stuck_lock(session.connection(), settings, since) if state.lacks_a_plan else None


def _about_the_last_run(run: Run | None, is_planning: bool) -> Iterator[str]:
    if run and run.status == "failed":
        yield f"The last attempt, for {run.plan_date}, failed. {run.detail}"
    if run and run.status == "running" and not is_planning:
        yield f"The last attempt, for {run.plan_date}, never finished."


def _about_the_plans(engine: Engine, session: Session, settings: Settings, day: date) -> Iterator[str]:
    if not read_company(session).teams:
        yield NO_TEAMS_YET
    waiting = postponed_interventions(session.connection())
    # The input is looked at as it stands now, and not as it stood when a plan was made.
    coming = day_from_database(engine, day, settings)
    notices = [each for each in input_notices(coming) if each.kind != Attention.UNREPORTED]
    notices += plan_notices(coming, coming.snapshot.standing) if coming.snapshot.standing else []
    notices += [each for each in current_notices_from(session, day) if each.kind in _AS_PLANNED]
    if (latest := plan_made_last(session)) and latest.plan.plan_date >= day:
        still_open = {row.code for row in coming.open_work}
        notices += [each for each in latest.at_risk if each.intervention in still_open]
    for kind, rows in needing_attention(waiting, notices).items():
        if isinstance(rows[0], Notice):
            details = list(dict.fromkeys(notice.detail for notice in rows))
            yield f"{HEADINGS[kind]}: {' '.join(first_few(details, 3))}"
        else:
            codes = first_few([row.intervention for row in rows], _MOST_CODES)
            yield f"{HEADINGS[kind]}: {', '.join(codes)} (see `crewroute postponed`)"
    unreported = Counter(
        stop.plan_date for stop in unreported_stops(session.connection(), now()) if stop.has_passed
    )
    for past, count in unreported.items():
        yield f"{past} has {counted(count, 'stop')} with no report. See `crewroute done --help`."
    if settings.alert_urls and (unsent := unsent_subjects(session, now() - WORTH_SENDING_FOR)):
        yield f"{counted(len(unsent), 'alert')} could not be sent. Check the setting alert_urls."
