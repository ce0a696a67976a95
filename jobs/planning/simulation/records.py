"""The snapshot after a plan has been carried out in full: what the database would hold, in memory."""

from dataclasses import replace

from models.tables.rows import copy_of
from models.values.attention import is_pressing
from models.values.day_plan import DayPlan
from models.values.snapshot import History, Snapshot, WorkDone


def carried_out(snapshot: Snapshot, made: DayPlan) -> Snapshot:
    day, history, progress = made.plan.plan_date, dict(snapshot.history), dict(snapshot.progress)
    for left in (left for left in made.postponements if left.ages):
        past = history.get(left.intervention, History())
        history[left.intervention] = History(
            past.times_postponed + 1, past.times_left_pressing + is_pressing(left)
        )
    for stop in (stop for stop in made.assignments if stop.minutes_left):
        so_far = progress.get(stop.intervention, WorkDone()).minutes_done
        progress[stop.intervention] = WorkDone(so_far + stop.work_minutes, stop.part, stop.team)
    done = {stop.intervention for stop in made.assignments if not stop.minutes_left}
    work = [
        copy_of(row, status="done", done_on=day) if row.code in done else row
        for row in snapshot.interventions
    ]
    return replace(
        snapshot,
        interventions=work,
        history=history,
        progress=progress,
        skipped=[],
        expectations=made.expectations,
    )
