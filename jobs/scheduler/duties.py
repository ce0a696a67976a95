"""All that the scheduler does when it wakes. It goes by the tables alone, so a needless round is harmless."""

from datetime import date

from sqlalchemy import Engine

import solver
from jobs.alerts.lock_wait import watched_lock
from jobs.alerts.outbox import Outbox
from jobs.night.request import Request
from jobs.night.run import deliver, run_night
from jobs.revising import messages
from jobs.revising.attempt import attempting, bury_dead_runs
from jobs.runtime.clock import now, today
from jobs.scheduler.day_state import day_state
from jobs.scheduler.outdated_sheets import outdated_sheets
from jobs.settings import Settings
from jobs.sheets.folder import folder_of
from jobs.sheets.printer import awaits_printing
from jobs.sheets.publish import has_its_sheets, take_back
from models.database.locks import Lock, is_locked, reading
from models.queries.plans import current_plans_from
from models.queries.runs import has_unfinished_runs, record_run
from models.tables import Plan, Run


def record_lost_attempt(engine: Engine, settings: Settings, run: Run) -> None:
    """One that could not reach the database. It was no attempt if its night had run already."""
    with reading(engine) as session:
        was_due = day_state(session, run.plan_date, settings).is_night_due(run.started_at)
    if was_due:
        record_run(engine, run)


def plan_if_due(engine: Engine, settings: Settings, outbox: Outbox, day: date) -> None:
    with reading(engine) as session:
        state = day_state(session, day, settings)
    if state.is_night_due(now()):
        options = solver.Options(seconds=settings.seconds, threads=settings.threads)
        delivered = run_night(engine, settings, outbox, Request(day, options, "scheduler"))
        if delivered and "failed" in state.attempts:
            outbox.add(engine, messages.recovery(delivered))
    if state.is_withdrawn:
        with watched_lock(engine, settings, outbox), reading(engine) as session:
            if day_state(session, day, settings).is_withdrawn:
                take_back(settings, day)


def finish_what_others_left(engine: Engine, settings: Settings, outbox: Outbox) -> None:
    """A plan by hand may have been killed, or made on a machine with no printer."""
    with reading(engine) as session:
        if is_locked(session.connection(), Lock.PLANNING):
            return
        has_dead_runs = has_unfinished_runs(session)
        plans = current_plans_from(session, today(settings.zone))
    if has_dead_runs:
        with watched_lock(engine, settings, outbox):
            bury_dead_runs(engine, outbox)
    for plan in plans:
        if _is_undelivered(plan, settings):
            request = Request(plan.plan_date, solver.Options(), "redelivery")
            with attempting(engine, settings, outbox, request) as attempt:
                if standing := attempt.read_day().snapshot.standing:
                    deliver(attempt, standing)


def watch_the_sheets(engine: Engine, settings: Settings, outbox: Outbox) -> None:
    for outdated in outdated_sheets(engine, settings):
        outbox.add(engine, messages.wrong_sheets(*outdated))


def _is_undelivered(plan: Plan, settings: Settings) -> bool:
    is_written = has_its_sheets(plan, folder_of(settings.sheets_root, plan.plan_date))
    is_ahead = plan.begins_at is not None and plan.begins_at > now()
    return not is_written or (is_ahead and awaits_printing(plan, settings))
