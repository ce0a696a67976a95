"""The days that get no new plan."""

from jobs.alerts.heartbeat import beat
from jobs.night import messages
from jobs.night.attempt import Attempt
from jobs.planning.day import Day
from jobs.runtime import log
from jobs.runtime.errors import InputError
from jobs.sheets.publish import take_back
from models.locks import writing
from models.queries.plans import retire_plan

NO_TEAMS_YET = "There are no teams yet. `crewroute init` writes files to fill in and import."


def is_skipped(attempt: Attempt, day: Day) -> bool:
    """If so, all that such a day needs has been done."""
    standing, request = day.snapshot.standing, attempt.request
    if not request.is_scheduled:
        _mind_the_teams_out(attempt, day)
    if standing and day.has_begun and (request.is_scheduled or not day.crews):
        return False  # its plan stays, but may still lack its sheets
    if not day.crews:
        advice = "" if day.snapshot.teams else f" {NO_TEAMS_YET}"
        _skip(attempt, f"No team works on {day.date:%A} {day.date}, so there is no plan.{advice}")
        attempt.announce(messages.day_off(day))
        if standing:
            with writing(attempt.engine) as connection:
                retire_plan(connection, day.date)
            take_back(day.settings, day.date, standing.plan.sheets_folders)
        beat(day.settings)
    elif request.is_scheduled and day.snapshot.is_withdrawn:
        _skip(attempt, because := f"The plan for {day.date} was withdrawn, so it is not made again unasked.")
        attempt.announce(messages.unplanned(day.date, because))
        beat(day.settings)
    elif request.is_scheduled and day.has_begun:
        _skip(attempt, because := f"The first shift of {day.date} has begun, so it is not planned unasked.")
        attempt.announce(messages.unplanned(day.date, because))
    return attempt.skipped_because is not None


def _mind_the_teams_out(attempt: Attempt, day: Day) -> None:
    if day.has_begun and (day.snapshot.standing or day.snapshot.is_withdrawn) and not attempt.request.force:
        attempt.skipped_because = (
            f"The first shift of {day.date} has begun, and teams hold its sheets. "
            "Report what they have done, then add --force to plan the rest again."
        )
        raise InputError(attempt.skipped_because)
    if day.has_begun and not day.snapshot.standing:
        message = f"The first shift of {day.date} has begun. The plan starts each team at its usual time."
        log.warning("day_begun", message, date=day.date)


def _skip(attempt: Attempt, because: str) -> None:
    attempt.skipped_because = because
    log.info("night_skipped", because, date=attempt.request.day)
