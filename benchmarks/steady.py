"""What planning a day again changes: with nothing new, and with one more urgent job.

python -m benchmarks.steady
python -m benchmarks.steady DATE FOLDER ...
"""

import random
import sys
import time
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import median

import solver
from benchmarks.companies import FIRST_DAY, Kind, made_up_company
from benchmarks.tables import print_head, print_row
from jobs.operations.what_if import company_from_files
from jobs.planning.day.day import Day
from jobs.planning.planner import make_plan
from jobs.planning.simulation.records import with_plan
from jobs.revising.search import with_legs
from jobs.settings import Settings
from models.tables.rows import copy_of
from models.values.day_plan import DayPlan
from models.values.snapshot import Snapshot

SETTINGS = Settings(timezone="UTC")
CALLS = 5


def planned(day: Day, afresh: bool = False) -> DayPlan:
    """A search from nothing gets a fixed effort, and a mending one its default time."""
    is_whole = afresh or day.snapshot.standing is None
    options = (
        solver.Options(moves=3000 * len(day.candidates), threads=1) if is_whole else solver.Options(threads=1)
    )
    return make_plan(*with_legs(day), options, afresh=afresh)


def holding(day: Day, made: DayPlan) -> Day:
    made.plan.revision = 1
    return replace(day, snapshot=with_plan(day.snapshot, made))


def with_a_call(day: Day, made: DayPlan, seed: int) -> Day:
    """It is like one of the planned stops, at the site of another."""
    like, at = random.Random(seed).sample(made.assignments, 2)
    row = next(row for row in day.snapshot.interventions if row.code == like.intervention)
    free = dict.fromkeys(("team", "window_start", "window_end", "appointment_date", "due_date"))
    call = copy_of(row, code="CALL", site=at.site, priority="urgent", **free)
    return replace(day, snapshot=replace(day.snapshot, interventions=[*day.snapshot.interventions, call]))


def moved(before: DayPlan, after: DayPlan) -> list[tuple[str, str]]:
    now = {stop.intervention: stop.team for stop in after.assignments}
    return [
        (stop.intervention, stop.team)
        for stop in before.assignments
        if now.get(stop.intervention) != stop.team
    ]


def sheets(after: DayPlan) -> int:
    return sum(not route.same_since for route in after.routes)


def row(name: str, snapshot: Snapshot, date_: date) -> list[str]:
    day = Day(
        date_, snapshot, SETTINGS, datetime.combine(date_, datetime.min.time(), UTC) - timedelta(hours=6)
    )
    day = holding(day, first := planned(day))
    unchanged = planned(day)
    evening, morning, seconds = [], [], []
    half_past_ten = day.now + timedelta(hours=16.5)
    for seed in range(CALLS):
        began = time.perf_counter()
        evening.append(planned(with_a_call(day, first, seed)))
        seconds.append(time.perf_counter() - began)
        morning.append(planned(replace(with_a_call(day, first, seed), now=half_past_ten)))
    in_hand = {
        (stop.intervention, stop.team) for stop in first.assignments if stop.starts_at <= half_past_ten
    }
    afresh = [planned(with_a_call(day, first, seed), afresh=True) for seed in range(CALLS)]
    extra = [
        one.plan.total_cost / other.plan.total_cost - 1 for one, other in zip(evening, afresh, strict=True)
    ]
    return [
        name,
        f"{len(moved(first, unchanged))}, {sheets(unchanged)}",
        *(
            f"{median(len(moved(first, each)) for each in plans)}, {median(map(sheets, plans))}"
            for plans in (evening, morning)
        ),
        str(sum(len(in_hand.intersection(moved(first, each))) for each in morning)),
        f"{median(extra):+.1%} ({max(extra):+.1%})",
        f"{max(seconds):.1f}",
    ]


if __name__ == "__main__":
    print_head(
        "Day",
        "No change",
        "A call the evening before",
        "A call at 10:30",
        "Moved in hand",
        "Cost against `--afresh`",
        "Seconds",
    )
    for folder in map(Path, sys.argv[2:]):
        print_row(
            *row(folder.name, company_from_files([folder], SETTINGS).value, date.fromisoformat(sys.argv[1]))
        )
    for count in () if sys.argv[1:] else (150, 500):
        company = made_up_company(Kind(teams=count // 5, weeks=0, backlog=count))
        print_row(*row(f"{count} interventions", company, FIRST_DAY))
