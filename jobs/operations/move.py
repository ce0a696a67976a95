"""`crewroute move`: one intervention to a team, or off the day, and nothing else."""

from datetime import date
from pathlib import Path

from sqlalchemy import Engine

import solver
from jobs.alerts.outbox import Outbox
from jobs.night.request import Request
from jobs.night.run import deliver
from jobs.planning.day.day import Day
from jobs.planning.planner import make_move
from jobs.planning.replanning.hand_moves import Move
from jobs.revising.attempt import attempting
from jobs.revising.read import day_from_database
from jobs.revising.search import planned_with_fallback
from jobs.revising.store import store_if_current
from jobs.runtime.clock import now, today
from jobs.runtime.errors import InputError, JobError
from jobs.settings import Settings
from models.database.locks import reading
from models.queries.outcomes import stops_of_day, unreported_stops
from models.queries.plans import current_plans_from, days_with_teams_yet_to_leave
from models.values.day_plan import DayPlan

_TRIES = 3


def day_meant(engine: Engine, settings: Settings, code: str) -> date:
    """The day whose sheet has the work, or else the first planned day that is not over."""
    this_day = today(settings.zone)
    with reading(engine) as session:
        connection = session.connection()
        held = [
            stop
            for stop in unreported_stops(connection, now())
            if stop.intervention == code and not stop.has_passed
        ]
        planned = [plan.plan_date for plan in current_plans_from(session, this_day)]
        is_today_over = not days_with_teams_yet_to_leave(session, this_day, this_day, now()) and all(
            stop.ends_at <= now() for stop in stops_of_day(connection, this_day, now())
        )
    if held:
        return held[-1].plan_date
    if not planned:
        raise InputError(
            "There is no plan for today or later. Make one with `crewroute plan`, or name a day with --date."
        )
    return planned[1] if planned[0] == this_day and is_today_over and planned[1:] else planned[0]


def try_move(engine: Engine, settings: Settings, day: date, move: Move) -> tuple[DayPlan, DayPlan]:
    """The plan before and after. Nothing is stored."""
    return _moved(engine, day_from_database(engine, day, settings), move)


def store_move(engine: Engine, settings: Settings, day: date, move: Move) -> tuple[DayPlan, DayPlan, Path]:
    """The plan before and after, and the folder of its sheets."""
    request = Request(day, solver.Options(), force=True, is_a_night=False)
    with attempting(engine, settings, Outbox(settings), request) as attempt:
        for _ in range(_TRIES):
            read = attempt.read_day()
            try:
                before, after = _moved(engine, read, move)
            except InputError as refusal:
                attempt.skipped_because = str(refusal)
                raise
            if store_if_current(attempt, read, after):
                return before, after, deliver(attempt, after, before).folder
        raise JobError(f"The input for {day} kept changing. Try again when it is quieter.")


def _moved(engine: Engine, day: Day, move: Move) -> tuple[DayPlan, DayPlan]:
    standing = day.snapshot.standing
    if standing is None or not day.crews:
        lack = "no plan" if standing is None else "no team at work any more"
        raise InputError(f"{day.date} has {lack}. Run `crewroute plan --date {day.date}`.")
    return standing, planned_with_fallback(
        day, lambda day, legs: make_move(day, standing, legs, move), engine
    )
