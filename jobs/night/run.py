"""Read a snapshot, decide, plan, store, render, announce."""

from datetime import timedelta

from sqlalchemy import Engine

from jobs.alerts.heartbeat import beat
from jobs.alerts.outbox import Outbox
from jobs.night.decide import Decision, decide
from jobs.night.request import Delivered, Request
from jobs.night.run_times import latest_day_due, run_moment
from jobs.planning.day.begun_day import kept_stops
from jobs.planning.day.day import Day
from jobs.revising import messages
from jobs.revising.attempt import Attempt, attempting
from jobs.revising.prepare import bring_up_to_date
from jobs.revising.store import search_and_store
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.runtime.signals import finishing_first
from jobs.runtime.text import first_few
from jobs.settings import Settings
from jobs.sheets.printer import print_once
from jobs.sheets.publish import prune, publish, take_back
from models.database.locks import reading, writing
from models.queries.plans import known_to_be_at_risk, retire_plan
from models.queries.runs import has_scheduled_runs, scheduled_statuses
from models.values.day_plan import DayPlan

_SCHEDULER_IN_USE_FOR = timedelta(30)  # after its last run; a company may have gone over to cron


def run_night(engine: Engine, settings: Settings, outbox: Outbox, request: Request) -> Delivered | None:
    """None for a day that gets no plan."""
    with attempting(engine, settings, outbox, request) as attempt:
        day = attempt.read_day()
        decision = decide(day, request)
        if decision is Decision.KEEP_IN_USE and day.snapshot.standing:
            stored = day.snapshot.standing
        elif decision in (Decision.PLAN, Decision.KEEP_UNCHANGED):
            if day.has_begun and not day.snapshot.standing and not day.is_past:
                message = (
                    f"The first shift of {day.date} has begun. The plan sends the teams out from now on."
                )
                log.warning("day_begun", message, date=day.date)
            _warn_of_assumed_stops(day)
            stored = search_and_store(attempt, bring_up_to_date(attempt, day))
        else:
            _skip(attempt, day, decision)
            return None
        delivered = deliver(attempt, stored, day.snapshot.standing)
    _beat(attempt)
    prune(settings)
    return delivered


def deliver(attempt: Attempt, stored: DayPlan, earlier: DayPlan | None = None) -> Delivered:
    """Safe to repeat: a revision is printed and announced once."""
    engine, settings = attempt.engine, attempt.settings
    with finishing_first():
        attempt.plan_id = stored.plan.id
        attempt.announce(messages.needs_a_decision(stored))
        with reading(engine) as session:
            known = known_to_be_at_risk(session, stored.plan)
        attempt.announce(messages.newly_at_risk(stored, known))
        attempt.announce(messages.changed_sheets(stored), quietly=not attempt.request.is_scheduled)
        delivered = Delivered(stored, publish(engine, stored, settings, attempt.request.out, earlier))
        if settings.alert_summary:
            attempt.announce(messages.summary(delivered), quietly=True)
        print_once(engine, stored, settings, delivered.folder)
    return delivered


def _warn_of_assumed_stops(day: Day) -> None:
    if codes := [
        stop.intervention for stop in kept_stops(day) if not stop.outcome and stop.ends_at <= day.now
    ]:
        message = (
            f"These have no report, and stay as their sheets have them: {', '.join(first_few(codes))}. "
            "If one was not done, report it with `crewroute missed`."
        )
        log.warning("day_begun", message, date=day.date)


def _skip(attempt: Attempt, day: Day, decision: Decision) -> None:
    because = attempt.skipped_because = messages.why_skipped(day, decision)
    if decision is Decision.NEEDS_FORCE:
        raise InputError(because)
    log.info("night_skipped", because, date=day.date)
    is_day_off = decision is Decision.SKIP_DAY_OFF
    attempt.announce(messages.day_off(day) if is_day_off else messages.unplanned(day.date, because))
    if is_day_off and day.snapshot.standing:
        with writing(attempt.engine) as connection:
            retire_plan(connection, day.date)
        take_back(day.settings, day.date, day.snapshot.standing.plan.sheets_folders)
    if decision is not Decision.SKIP_BEGUN:  # that night was lost, and the monitor should know
        _beat(attempt)


def _beat(attempt: Attempt) -> None:
    """A plan by hand must not tell the monitor that all is well while the scheduler is dead."""
    settings = attempt.settings
    if settings.heartbeat_url and not attempt.request.is_scheduled:
        day = latest_day_due(now(), settings)
        with reading(attempt.engine) as session:
            is_in_use = has_scheduled_runs(session, since=now() - _SCHEDULER_IN_USE_FOR)
            statuses = scheduled_statuses(session, day, run_moment(day, settings))
        if is_in_use and not {"succeeded", "skipped"} & set(statuses):
            message = (
                f"The scheduler has not run its night for {day}, so the heartbeat is not called. "
                "Check `crewroute run`."
            )
            log.warning("heartbeat_withheld", message, date=day)
            return
    beat(settings)
