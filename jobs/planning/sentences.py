"""Puts the facts about waiting work into words. Pages translate each sentence by its name."""

from datetime import date
from typing import Any

from jobs.planning.day.work import AppointmentPassed, BadData, BegunBy, Obstacle, TakenOff, WaitsFor, Work
from models.tables import Notice
from models.values.notices import notice, storable
from solver import Explanation, Reason

REASONS = {
    "no_length": "Neither it nor its operation {operation} has minutes. Give one of them a length.",
    "nothing_left": (
        "The parts that were done add up to its minutes. Report it done, or give it more minutes."
    ),
    "bad_hours": (
        "The opening_hours of site {site} cannot be read. Write them as Mo-Fr 08:00-12:30,14:00-17:00."
    ),
    "appointment_passed": "Its appointment on {day} has passed. Book a new one.",
    "after_open": "It comes after {earlier}, which is not done yet.",
    "after_wait": "It comes after {earlier}, and can be done from {day}.",
    "after_cancelled": (
        "It comes after {earlier}, which is cancelled. Cancel it too, or empty its column after."
    ),
    "begun_by": "Team {team} has begun it, and goes on with it on its next working day.",
    "expected_on": "It costs less on a later day, and is expected on {day}.",
    "expected_later": "It costs less to wait for other work nearby. It is due by {due}.",
    "no_spare_hours": "It has no date, so it waits for regular hours to spare.",
    "spare_hours_on": "It has no date, so it waits for regular hours to spare. It is expected on {day}.",
    "fits_later": "The hours of {day} could hold all of it.",
    "taken_off": "It was taken off this day by hand.",
}


def about_obstacle(work: Work, obstacle: Obstacle) -> Explanation:
    match obstacle:
        case BadData.NO_LENGTH:
            return _said(Reason.BAD_DATA, "no_length", operation=work.operation.code)
        case BadData.BAD_HOURS:
            return _said(Reason.BAD_DATA, "bad_hours", site=work.site.code)
        case BadData.NOTHING_LEFT:
            return _said(Reason.BAD_DATA, "nothing_left")
        case AppointmentPassed(day):
            return _said(Reason.APPOINTMENT_PASSED, "appointment_passed", day=day)
        case WaitsFor(earlier, until, is_cancelled):
            name = "after_cancelled" if is_cancelled else "after_wait" if until else "after_open"
            return _said(Reason.WAITS_FOR_OTHER, name, earlier=earlier, day=until)
        case BegunBy(team):
            return _said(Reason.NO_TEAM, "begun_by", team=team)
        case TakenOff():
            return _said(Reason.LEFT_OFF, "taken_off")


def about_waiting(due: date | None, expected: date | None) -> Explanation:
    """Explains why work waits for a later day, though nothing is wrong with it."""
    if expected:
        return _said(Reason.CHEAPER_LATER, "expected_on" if due else "spare_hours_on", day=expected)
    if due:
        return _said(Reason.CHEAPER_LATER, "expected_later", due=due)
    return _said(Reason.NO_TIME, "no_spare_hours")


def with_a_longer_day(cause: Explanation, day: date) -> Explanation:
    more = _said(cause.reason, "fits_later", day=day)
    detail, sentence = f"{cause.detail} {more.detail}", f"{cause.sentence} {more.sentence}"
    return Explanation(cause.reason, detail, sentence, {**cause.facts, **more.facts}, is_lasting=False)


def risk_notice(code: str, due: date, last_day: date, why: Explanation) -> Notice:
    """Returns the notice that work will miss its date, with the reason that it has on its last day."""
    names = ["at_risk"] if why.reason.is_lasting else ["at_risk", "on_last_day"]
    cause = {"sentence": why.sentence, "facts": dict(why.facts)}
    found = notice(*names, intervention=code, day=due, last_day=last_day, cause=cause)
    found.detail += f" {why.detail}"
    return found


def _said(reason: Reason, name: str, **facts: Any) -> Explanation:
    facts = {fact: value for fact, value in facts.items() if value is not None}
    return Explanation(reason, REASONS[name].format(**facts), name, storable(facts), reason.is_lasting)
