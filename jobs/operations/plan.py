"""A night that a person asks for: which day is meant, and what they should be warned of."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

from sqlalchemy import Engine

import solver
from jobs.alerts.outbox import Outbox
from jobs.database import database
from jobs.database.settings_file import note_the_settings_file
from jobs.night.request import Delivered, Request
from jobs.night.run import run_night
from jobs.night.run_times import A_DAY, plans_the_same_day
from jobs.planning.day.calendar import Calendar
from jobs.revising.attempt import announce_failure
from jobs.runtime import log
from jobs.runtime.clock import now, today
from jobs.settings import Settings
from models.database.errors import DatabaseUnavailableError
from models.database.locks import reading
from models.queries.plans import current_revision, is_withdrawn
from models.queries.snapshots import read_company


def plan_by_hand(
    settings: Settings, day: date | None, options: solver.Options, force: bool, afresh: bool, out: Path | None
) -> tuple[date, Delivered | None]:
    outbox = Outbox(settings)
    with ExitStack() as stack:
        try:
            engine = stack.enter_context(database(settings))
        except DatabaseUnavailableError as error:
            announce_failure(None, outbox, day or today(settings.zone) + A_DAY, error, is_scheduled=False)
            raise
        note_the_settings_file(engine, settings)
        day = _chosen_day(engine, settings, day)
        return day, run_night(
            engine, settings, outbox, Request(day, options, force=force, afresh=afresh, out=out)
        )


def _chosen_day(engine: Engine, settings: Settings, asked: date | None) -> date:
    this_day = today(settings.zone)
    with reading(engine) as session:
        calendar = Calendar(read_company(session), settings)
        is_today_settled = bool(current_revision(session, this_day)) or is_withdrawn(session, this_day)
    first_shift = calendar.first_shift(this_day)
    is_today_ahead = first_shift is not None and now() < first_shift
    next_day = calendar.next_working_day(this_day)
    if asked is None and is_today_ahead and plans_the_same_day(settings):
        return this_day
    if asked is None and is_today_ahead and not is_today_settled:
        log.warning("today_unplanned", "Today has no plan yet. For that, run `crewroute plan --date today`.")
    if asked and next_day and asked > next_day:
        message = (
            f"{asked} is past the next working day, {next_day}. Work that this plan takes, urgent work too, "
            f"is not planned for earlier days. `crewroute withdraw --date {asked}` frees it."
        )
        log.warning("planning_ahead", message, date=asked)
    if asked and asked < this_day:
        log.warning("planning_the_past", f"{asked} is in the past.", date=asked)
    return asked or next_day or this_day + A_DAY
