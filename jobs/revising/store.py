"""Searches with no transaction open, and stores the plan only if its input still stands."""

from dataclasses import replace

from sqlalchemy.exc import IntegrityError

from jobs.night.decide import Decision, decide
from jobs.planning.changes.digests import input_digests, is_outdated
from jobs.planning.day.day import Day
from jobs.planning.write_up.notices import ABOUT_THE_SEARCH, input_notices, numbered, plan_notices
from jobs.revising.attempt import Attempt
from jobs.revising.messages import in_short
from jobs.revising.search import search
from jobs.roads.courses import note_courses
from jobs.runtime import log
from jobs.runtime.errors import JobError
from models.database.locks import writing
from models.queries.plans import replace_notices, store_plan
from models.values.day_plan import DayPlan

# Each new search is shorter than the last, so that one of them fits between two changes.
_SHARES_OF_THE_LAST_SEARCH = (0.5, 0.2, 0.2, 0.5, 0.5)
_LEAST_SECONDS = 0.1


def search_and_store(attempt: Attempt, day: Day) -> DayPlan:
    options = attempt.request.options
    for share in _SHARES_OF_THE_LAST_SEARCH:
        # Asked again, since preparing the day, or an edit during a search, may have changed the answer.
        if decide(day, attempt.request) is Decision.KEEP_UNCHANGED and day.snapshot.standing:
            return _kept(attempt, day, day.snapshot.standing)
        made = search(day, options, attempt.engine, attempt.request.afresh)
        if store_if_current(attempt, day, made):
            return made
        log.info("input_changed", "The input changed during the search, so it starts again.", date=day.date)
        day = attempt.read_day()
        if options.moves is None:
            options = replace(options, seconds=max(made.plan.search_seconds * share, _LEAST_SECONDS))
    raise JobError(f"The input for {day.date} kept changing during the search. Try again when it is quieter.")


def _kept(attempt: Attempt, day: Day, standing: DayPlan) -> DayPlan:
    """Only its notices are made anew."""
    of_the_search = [notice for notice in standing.notices if notice.kind in ABOUT_THE_SEARCH]
    kept = replace(
        standing, notices=numbered([*input_notices(day), *plan_notices(day, standing), *of_the_search])
    )
    with writing(attempt.engine) as connection:
        replace_notices(connection, kept)
    message = f"Nothing has changed since revision {kept.plan.revision} of {day.date}, so it stays."
    log.info("plan_kept", message, date=day.date, revision=kept.plan.revision)
    return kept


def store_if_current(attempt: Attempt, day: Day, made: DayPlan) -> bool:
    """False if the input has changed since the day was read."""
    note_courses(made, day.snapshot.travel, day.settings)
    attempt.lock.renew()
    try:
        with writing(attempt.engine) as connection:
            fresh = attempt.read_day()
            _refuse_if_overtaken(day, fresh)
            if _standing_id(fresh) != _standing_id(day) or is_outdated(input_digests(day), fresh):
                return False
            store_plan(connection, made)
    except IntegrityError:  # a row was deleted or renamed after the check
        return False
    message = f"Stored revision {made.plan.revision} of {day.date}: {in_short(made)}."
    log.info("plan_stored", message, date=day.date, revision=made.plan.revision)
    return True


def _refuse_if_overtaken(day: Day, fresh: Day) -> None:
    if not fresh.crews:
        raise JobError(f"The last team of {day.date} dropped out during the search. Nothing was stored.")
    if fresh.snapshot.is_withdrawn and not day.snapshot.is_withdrawn:
        raise JobError(f"{day.date} was withdrawn during the search. Nothing was stored.")
    if fresh.snapshot.standing and fresh.has_begun and not day.has_begun:
        raise JobError(f"The first shift of {day.date} began during the search, so its plan stays as it was.")


def _standing_id(day: Day) -> int | None:
    return day.snapshot.standing.plan.id if day.snapshot.standing else None
