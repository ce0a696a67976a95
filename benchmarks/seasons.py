"""Looking five days ahead against one day at a time, over made-up seasons, and on one very large night.

python -m benchmarks.seasons [NAME ...]
python -m benchmarks.seasons size
"""

import random
import resource
import sys
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import solver
from benchmarks.companies import FIRST_DAY, Kind, made_up_company
from benchmarks.tables import print_head, print_row
from jobs.planning.day.day import Day
from jobs.planning.planner import make_plan
from jobs.planning.simulation.replay import Replay, replayed
from jobs.revising.search import with_legs
from jobs.settings import Settings
from models.tables.rows import copy_of
from models.values.day_plan import DayPlan
from models.values.season import Season

SEARCH = solver.Options(moves=50_000, threads=1)
KINDS = {
    "usual": Kind(),
    "three teams": Kind(teams=3),
    "little slack": Kind(days_allowed=(0, 2)),
    "on overtime": Kind(jobs_a_day=7, weeks=4, days_allowed=(3, 12)),
    "too much work": Kind(jobs_a_day=10, weeks=4, days_allowed=(3, 12)),
    "backlog": Kind(jobs_a_day=3.6, undated_share=0.3, backlog=200),
    "no dates": Kind(undated_share=1),
    "missed stops": Kind(missed_share=0.1),
    "missed, less slack": Kind(missed_share=0.1, days_allowed=(1, 7)),
    "scarce": Kind(is_scarce=True, jobs_a_day=3.4, days_allowed=(12, 35)),
    "closure": Kind(jobs_a_day=3.4, closed=tuple(FIRST_DAY + timedelta(14 + days) for days in range(12))),
}


def lived(kind: Kind, days_ahead: int) -> Season:
    def night(day: Day) -> DayPlan:
        day = replace(day, snapshot=replace(day.snapshot, missed_share=kind.missed_share))
        made = make_plan(*with_legs(day), SEARCH)
        done = [
            stop
            for stop in made.assignments
            if random.Random(f"{stop.intervention} {day.date}").random() >= kind.missed_share
        ]
        return replace(made, assignments=done)

    closed = ",".join(map(str, kind.closed))
    settings = Settings.model_validate(
        {"look_ahead_days": days_ahead, "timezone": "UTC", "closed_days": closed}
    )
    return replayed(Replay("made up", made_up_company(kind), settings, FIRST_DAY, None), night)


def season_row(name: str) -> list[str]:
    alone, ahead = (lived(KINDS[name], days) for days in (0, 5))
    one, other = alone.summary, ahead.summary
    return [
        name,
        f"{one['spent']:,.0f}",
        f"{other['spent'] / one['spent'] - 1:+.0%}",
        *(f"{one[key]} → {other[key]}" for key in ("late", "left")),
        f"{len(alone.days)} → {len(ahead.days)}",
    ]


def size_row() -> list[str]:
    """Six days' work is known, and is due over those days."""
    company = made_up_company(Kind(teams=400, weeks=2, jobs_a_day=5, days_allowed=(0, 0)))
    work = [
        copy_of(row, known_on=None)
        for row in company.interventions
        if row.known_on and row.known_on < FIRST_DAY + timedelta(7)
    ]
    now = datetime.combine(FIRST_DAY - timedelta(1), datetime.min.time(), UTC)
    work = [row for row in work if row.due_date] + [row for row in work if not row.due_date][:150]
    day = Day(
        FIRST_DAY, replace(company, interventions=work), Settings(look_ahead_days=5, timezone="UTC"), now
    )
    began = time.perf_counter()
    made = make_plan(*with_legs(day), solver.Options(seconds=60))
    outside = time.perf_counter() - began - made.plan.search_seconds
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    figures = (
        len(work),
        len(made.assignments),
        len(made.outlook),
        len(made.at_risk),
        peak,
        made.plan.search_seconds,
        outside,
    )
    return [f"{figure:,.0f}" for figure in figures]


if __name__ == "__main__":
    if sys.argv[1:] == ["size"]:
        print_head(
            "Open work",
            "Stops that day",
            "Days ahead",
            "At risk",
            "Peak memory, MB",
            "Search, s",
            "Outside it, s",
        )
        print_row(*size_row())
    else:
        print_head("Season", "Spent, one day at a time", "Looking ahead", "Late", "Left", "Working days")
        for season in sys.argv[1:] or KINDS:
            print_row(*season_row(season))
