"""How many days ahead one search can take."""

from contextlib import suppress
from dataclasses import replace

import solver
from jobs.planning.day.day import Day
from jobs.planning.look_ahead.horizon import foreseen_work
from jobs.planning.problem.build import sites_needed
from models.tables import Site

# These two keep a night within 2 GB.
MOST_SITES = 13_000
MOST_PAIRS = 50_000_000  # of work and teams


def within_limits(day: Day) -> tuple[Day, list[Site]]:
    """The day, looking as far ahead as one search can take, and the sites that its legs must cover."""
    own = {site.code for site in sites_needed(day)}
    while day.later_days:
        work = [*day.work_ahead, *foreseen_work(day)]
        crews = [crew for later in day.later_days for crew in day.calendar.crews(later)]
        codes = (
            own
            | {each.site.code for each in work}
            | {site for crew in crews for site in (crew.team.start_site, crew.end_site)}
        )
        count = len(day.candidates) + len(work)
        with suppress(solver.TooLargeError):
            solver.check_size(count, len(day.crews) + len(crews), len(codes))
            if (
                len(codes) <= max(MOST_SITES, len(own))
                and count * (len(day.crews) + len(crews)) <= MOST_PAIRS
            ):
                return day, [day.sites[code] for code in sorted(codes)]
        day = replace(day, most_days_ahead=len(day.later_days) - 1)
    return day, [day.sites[code] for code in sorted(own)]
