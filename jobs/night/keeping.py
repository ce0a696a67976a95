"""When a night keeps the plan that it finds."""

from dataclasses import replace

from jobs.night.attempt import Attempt
from jobs.planning.day import Day
from jobs.planning.digests import input_digests
from jobs.planning.notices import ABOUT_THE_SEARCH, input_notices, numbered
from jobs.runtime import log
from models.day_plan import DayPlan
from models.locks import writing
from models.queries.plans import replace_notices


def plan_in_use(attempt: Attempt, day: Day) -> DayPlan | None:
    """The plan of a begun day, unless a person has asked for another and there are teams for one."""
    may_be_replaced = day.crews and not attempt.request.is_scheduled
    return day.snapshot.standing if day.has_begun and not may_be_replaced else None


def plan_still_good(attempt: Attempt, day: Day) -> DayPlan | None:
    """The scheduler keeps a plan whose input has not changed. Only its notices are made anew."""
    standing = day.snapshot.standing
    if not (attempt.request.is_scheduled and standing and standing.plan.input_digests == input_digests(day)):
        return None
    of_the_search = [notice for notice in standing.notices if notice.kind in ABOUT_THE_SEARCH]
    kept = replace(standing, notices=numbered([*input_notices(day), *of_the_search]))
    with writing(attempt.engine) as connection:
        replace_notices(connection, kept)
    message = f"Nothing has changed since revision {kept.plan.revision} of {day.date}, so it stays."
    log.info("plan_kept", message, date=day.date, revision=kept.plan.revision)
    return kept
