"""Does to the input what planning a day does: it settles unreported work, and moves recurrences on."""

from datetime import date

from sqlalchemy import Connection, Engine

from jobs.office import Office
from jobs.planning.day.calendar import Calendar
from jobs.planning.day.day import Day
from jobs.planning.day.outcomes import hindrance, minutes_before_leaving, presumed_outcome
from jobs.planning.recurrences.occurrences import is_as_raised, recurrence_updates
from jobs.revising.read import read_day
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.text import counted
from models.database.locks import writing
from models.queries import outcomes
from models.queries.occurrences import raised_for_one_day, store_recurrence_update, take_back_occurrence
from models.values.recurrence_update import RecurrenceUpdate
from models.values.snapshot import StoredStop


def bring_up_to_date(office: Office, day: Day) -> Day:
    if day.snapshot.holds and _presume_outcomes(office.engine, day):
        day = read_day(office, day.date)
    steps = recurrence_updates(day)
    if not steps:
        return day
    store_recurrence_updates(office.engine, steps, day.date)
    raised, skipped = sum(bool(step.raised) for step in steps), sum(len(step.skipped) for step in steps)
    if raised or skipped:
        news = f"Recurrences gave {counted(raised, 'intervention')}, and skipped {counted(skipped, 'date')}."
        log.info("occurrences_raised", news, raised=raised, skipped=skipped)
    return read_day(office, day.date)


def store_recurrence_updates(engine: Engine, steps: list[RecurrenceUpdate], day: date | None) -> None:
    with writing(engine) as connection:
        for step in steps:
            store_recurrence_update(connection, step, day)
    for step in steps:
        for code, edit in step.edits.items():
            changes = ", ".join(
                f"{name} {value or 'empty'}" for name, value in edit.items() if name != "inherited"
            )
            if changes:
                log.info("occurrence_edited", f"{code} follows its recurrence: {changes}.", intervention=code)


def mark_stop(
    connection: Connection,
    stop: StoredStop,
    outcome: str,
    calendar: Calendar,
    presumed_for: date | None = None,
) -> None:
    """Gives a stop its outcome. Earlier parts that nobody could have made are first marked missed."""
    if outcome == "missed":
        outcomes.mark_stop_missed(connection, stop, now(), presumed_for)
        return
    for earlier in outcomes.stops_of_work(connection, [stop.intervention], now()) if stop.part > 1 else ():
        is_unreported = earlier.outcome is None and earlier.plan_date < stop.plan_date
        if is_unreported and hindrance(earlier, calendar, now()):
            mark_hindered(connection, earlier, calendar, earlier.plan_date)
    outcomes.mark_stop_done(connection, stop, now(), presumed_for)


def mark_hindered(
    connection: Connection, stop: StoredStop, calendar: Calendar, presumed_for: date
) -> float | None:
    """Frees a stop that could not have been made. It returns the minutes that count as done all the same."""
    minutes = minutes_before_leaving(stop, calendar, now())
    outcomes.mark_stop_missed(connection, stop, now(), presumed_for, minutes)
    return minutes


def undo_preparation(connection: Connection, day: date) -> None:
    """Undoes what planning a withdrawn day did to the input. An occurrence that somebody has edited stays."""
    held = {(stop.intervention, stop.part) for stop in outcomes.unreported_stops(connection, now())}
    for stop in outcomes.presumed_stops(connection, day, now()):
        has_closed_it = stop.outcome == stop.status == "done" and not stop.minutes_left
        if has_closed_it:
            outcomes.set_status(connection, [stop.intervention], "open")
        if (has_closed_it or stop.status == "open") and (stop.intervention, stop.part) not in held:
            outcomes.set_stop(
                connection, stop, outcome=None, reported_at=None, presumed_for=None, minutes_done=None
            )
    for occurrence in filter(is_as_raised, raised_for_one_day(connection, day)):
        take_back_occurrence(connection, occurrence, day)


def _presume_outcomes(engine: Engine, day: Day) -> bool:
    has_changed, policy = False, day.settings.unreported
    with writing(engine) as connection:
        days = {stop.plan_date for stop in outcomes.unreported_stops(connection, day.now)}
        # Each day is read in its turn, since its stops may rely on those of the day before.
        for earlier in sorted(each for each in days if each < day.date):
            for stop in outcomes.stops_of_day(connection, earlier, day.now):
                outcome = None if stop.outcome else presumed_outcome(stop, day.calendar, policy, day.now)
                if outcome == "missed" and policy == "done":
                    mark_hindered(connection, stop, day.calendar, day.date)
                elif outcome:
                    mark_stop(connection, stop, outcome, day.calendar, presumed_for=day.date)
                has_changed |= bool(outcome)
    return has_changed
