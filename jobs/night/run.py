"""Read a snapshot, build the problem, solve, check, store, render, announce."""

from sqlalchemy import Engine

from jobs.alerts.heartbeat import beat
from jobs.alerts.outbox import Outbox
from jobs.night import messages
from jobs.night.attempt import Attempt, attempting
from jobs.night.decide import is_skipped
from jobs.night.keeping import plan_in_use
from jobs.night.prepare import bring_up_to_date
from jobs.night.request import Delivered, Request
from jobs.night.store import search_and_store
from jobs.runtime.signals import finishing_first
from jobs.settings import Settings
from jobs.sheets.printer import print_once
from jobs.sheets.publish import prune, publish
from models.day_plan import DayPlan


def run_night(engine: Engine, settings: Settings, outbox: Outbox, request: Request) -> Delivered | None:
    """None for a day that gets no plan."""
    with attempting(engine, settings, outbox, request) as attempt:
        day = attempt.read_day()
        if is_skipped(attempt, day):
            return None
        stored = plan_in_use(attempt, day) or search_and_store(attempt, bring_up_to_date(attempt, day))
        delivered = deliver(attempt, stored)
    beat(settings)
    prune(settings)
    return delivered


def deliver(attempt: Attempt, stored: DayPlan) -> Delivered:
    """Safe to repeat: a revision is printed and announced once."""
    engine, settings = attempt.engine, attempt.settings
    with finishing_first():
        attempt.plan_id = stored.plan.id
        attempt.announce(messages.needs_a_decision(stored))
        delivered = Delivered(stored, publish(engine, stored, settings, attempt.request.out))
        if settings.alert_summary:
            attempt.announce(messages.summary(delivered), quietly=True)
        print_once(engine, stored.plan, settings, delivered.folder)
    return delivered
