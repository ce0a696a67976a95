"""Makes a revision with no transaction open, and stores it only if its input still stands."""

from collections.abc import Callable

from sqlalchemy.exc import IntegrityError

from jobs.office import Office
from jobs.planning.changes.digests import input_digests, is_outdated
from jobs.planning.day.day import Day
from jobs.revising.messages import in_short
from jobs.revising.read import read_day
from jobs.roads.courses import note_courses
from jobs.runtime import log
from jobs.runtime.errors import JobError
from models.database.locks import PlanningLock, writing
from models.queries.plans import store_plan
from models.values.day_plan import DayPlan

TRIES = 5


def store_revision(
    office: Office, day: Day, revise: Callable[[Day], DayPlan], lock: PlanningLock | None = None
) -> DayPlan:
    """Stores and returns what `revise` makes of the day. If the input changes meanwhile, it asks again.

    `revise` may return a revision that is stored already, to keep it.
    """
    for _ in range(TRIES):
        made = revise(day)
        if made.plan.id:
            return made
        note_courses(made, day.snapshot.travel, day.settings)
        if lock:
            lock.renew()
        if _store_if_current(office, day, made):
            message = f"Stored revision {made.plan.revision} of {day.date}: {in_short(made)}."
            log.info("plan_stored", message, date=day.date, revision=made.plan.revision)
            return made
        log.info("input_changed", "The input changed during the search, so it starts again.", date=day.date)
        day = read_day(office, day.date)
    raise JobError(f"The input for {day.date} kept changing during the search. Try again when it is quieter.")


def _store_if_current(office: Office, day: Day, made: DayPlan) -> bool:
    try:
        with writing(office.engine) as connection:
            if _has_changed(office, day):
                return False
            store_plan(connection, made)
    except IntegrityError:
        if _has_changed(office, day):  # A row was deleted or renamed after the first look.
            return False
        raise
    return True


def _has_changed(office: Office, day: Day) -> bool:
    """Says whether the input differs from when the day was read. It fails if a new try would be wrong too."""
    fresh = read_day(office, day.date)
    if not fresh.crews:
        raise JobError(f"The last team of {day.date} dropped out during the search. Nothing was stored.")
    if fresh.snapshot.is_withdrawn and not day.snapshot.is_withdrawn:
        raise JobError(f"{day.date} was withdrawn during the search. Nothing was stored.")
    if fresh.snapshot.standing and fresh.has_begun and not day.has_begun:
        raise JobError(f"The first shift of {day.date} began during the search, so its plan stays as it was.")
    return _revisions_of(fresh) != _revisions_of(day) or is_outdated(input_digests(day), fresh)


def _revisions_of(day: Day) -> list[int | None]:
    return [each.plan.id for each in (day.snapshot.standing, day.snapshot.known_to_teams) if each]
