"""Hands the planner what it cannot fetch for itself: the legs, and a progress bar."""

from collections.abc import Callable
from dataclasses import replace

from sqlalchemy import Engine

import solver
from jobs.planning.day.day import Day
from jobs.planning.look_ahead.size import within_limits
from jobs.planning.planner import make_plan
from jobs.planning.problem.build import SiteLegs
from jobs.roads.legs import build_legs
from jobs.runtime import log
from jobs.runtime.errors import InputError
from jobs.runtime.failures import bug_in, explained
from jobs.runtime.progress_bar import showing_progress
from jobs.runtime.text import counted
from models.values.day_plan import DayPlan


def search(
    day: Day, options: solver.Options, road_cache: Engine | None = None, afresh: bool = False
) -> DayPlan:
    teams, work = len(day.crews), len(day.candidates)
    message = f"Planning {counted(work, 'intervention')} for {counted(teams, 'team')} on {day.date}."
    log.info("search_started", message, date=day.date, teams=teams, interventions=work)
    with showing_progress() as on_progress:
        return planned_with_fallback(
            day, lambda day, legs: make_plan(day, legs, options, on_progress, afresh), road_cache
        )


def planned_with_fallback(
    day: Day, plan: Callable[[Day, SiteLegs], DayPlan], road_cache: Engine | None
) -> DayPlan:
    """Looking ahead is a saving, so no failure of it may cost a night."""
    if day.later_days:
        try:
            return plan(*with_legs(day, road_cache))
        except InputError:  # too large for its method, or else the day alone is refused too
            day = replace(day, most_days_ahead=0)
        except Exception as error:
            log.error("look_ahead_failed", explained(error), bug_in(error), date=day.date)
            day = replace(day, most_days_ahead=0, failure_ahead=explained(error))
    return plan(*with_legs(day, road_cache))


def with_legs(day: Day, road_cache: Engine | None = None) -> tuple[Day, SiteLegs]:
    """The day may look fewer days ahead than before."""
    day, sites = within_limits(day)
    legs, trouble = build_legs(sites, day.bases, day.snapshot.travel, day.settings, road_cache)
    return day, SiteLegs({site.code: row for row, site in enumerate(sites)}, legs, trouble)
