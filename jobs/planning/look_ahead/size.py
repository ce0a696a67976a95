"""Finds how many days ahead one search can take."""

from contextlib import suppress
from dataclasses import replace

import solver
from jobs.planning.day.day import Day
from jobs.planning.look_ahead import tuning
from jobs.planning.look_ahead.horizon import foreseen_work
from jobs.planning.problem.build import sites_needed


def within_limits(day: Day) -> tuple[Day, set[str]]:
    """Returns the day, looking as far ahead as one search can take, and the sites that need legs."""
    own = sites_needed(day)
    while day.later_days:
        work, later = [*day.work_ahead, *foreseen_work(day)], [day.on(each) for each in day.later_days]
        sites = own.union((each.site.code for each in work), *(each.bases for each in later))
        count, teams = len(day.candidates) + len(work), sum(len(each.crews) for each in (day, *later))
        with suppress(solver.TooLargeError):
            solver.check_size(count, teams, len(sites))
            if len(sites) <= max(tuning.MOST_SITES, len(own)) and count * teams <= tuning.MOST_PAIRS:
                return day, sites
        day = replace(day, most_days_ahead=len(day.later_days) - 1)
    return day, own
