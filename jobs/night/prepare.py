"""What planning a day does to the input: unreported work is settled, and recurrences move on."""

from jobs.night.attempt import Attempt
from jobs.planning.day import Day
from jobs.planning.recurrences import advances
from jobs.runtime import log
from jobs.runtime.text import counted
from models.locks import writing
from models.queries.occurrences import dates_dealt_with, store_advance
from models.queries.reports import presume
from models.queries.snapshots import reading

_PRESUMED_OUTCOMES = {"replan": "missed", "done": "done"}


def bring_up_to_date(attempt: Attempt, day: Day) -> Day:
    outcome = _PRESUMED_OUTCOMES.get(day.settings.unreported)
    if outcome and day.snapshot.unreported:
        with writing(attempt.engine) as connection:
            presume(connection, outcome, day.date, day.now)
        day = attempt.read_day()
    with reading(attempt.engine) as session:
        steps = advances(day.snapshot, day.date, dates_dealt_with(session))
    if not steps:
        return day
    with writing(attempt.engine) as connection:
        for step in steps:
            store_advance(connection, step)
    raised, skipped = sum(bool(step.intervention) for step in steps), sum(len(step.skipped) for step in steps)
    message = f"Recurrences gave {counted(raised, 'intervention')}, and skipped {counted(skipped, 'date')}."
    log.info("occurrences_raised", message, raised=raised, skipped=skipped)
    return attempt.read_day()
