"""What planning itself has to say, by name. Pages translate it by that name."""

from datetime import date
from typing import Any

import solver
from models.tables import Notice
from models.values.attention import Attention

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
    "taken_off": "It was taken off this day by hand.",
}
NOTICES = {
    Attention.AT_RISK: {
        "at_risk": "{intervention} has to be done by {day}, and as things stand it will not be.",
        "on_last_day": "On {last_day}:",
        "parts_at_risk": (
            "{intervention} has to be done by {day}, and there are too few working days for its parts. "
            "Give it a later due_date, or split it between teams."
        ),
    },
    Attention.LOOK_AHEAD: {
        "look_ahead_shortened": (
            "So much work is too large for one search, so this plan looks {days} days ahead, not {asked}."
        ),
        "look_ahead_failed": "Looking ahead failed, so this is a plan for one day alone. {error}",
    },
    Attention.BLOCKED: {
        "earlier_cancelled": (
            "{intervention} comes after {earlier}, which is cancelled. "
            "Cancel it too, or empty its column after."
        ),
        "earlier_unplanned": "{intervention} comes after {earlier}, which cannot be planned as it stands.",
        "team_away": (
            "{intervention} was begun by team {team}, which cannot go on with it in the next {days} days. "
            "To hand it over, name another team in its column team."
        ),
    },
    Attention.IMPOSSIBLE_DATE: {
        "appointment_unstaffed": (
            "{intervention} is booked for {day}, when no team that could do it works or its site is closed. "
            "Book another day."
        ),
        "appointment_after_due": "{intervention} is booked for {day}, after its due date of {due}.",
        "no_day_in_time": (
            "{intervention} has to be done from {day} to {due}, when no team that could do it works "
            "or its site is closed. Change a date."
        ),
    },
    Attention.LATE: {"planned_late": "{intervention} was due on {due}, and is done late."},
    Attention.SKIPPED: {"date_skipped": "The recurrence {recurrence} gets no visit for {day}."},
    Attention.DOUBTFUL: {
        "half_a_break": (
            "Team {team} gets no break, since it has {given} and no {missing}. Give both, or neither."
        ),
        "shift_unused": (
            "Team {team} has a row in shifts for {day}, which is not one of its workdays. "
            "Add that day to its workdays, or give dates."
        ),
        "end_before_start": "Team {team} starts at {start}, so its latest_end of {end} means the next day.",
        "reused_code": (
            "{code} is {status}, but a file gives it as new work: {operation} at {site}. "
            "That is not planned. "
            "Import it under a new code, or with --reopen. "
            "If the row is wrong, run `crewroute settle {quoted}`."
        ),
        "row_skipped": (
            "The import of {file} skipped {code}: {fault} "
            "If it is not needed, run `crewroute settle {quoted}`."
        ),
        "address_doubtful": (
            "Site {code} was put at {found}, but the match for {address} is doubtful: {why}. "
            "If that is wrong, give its coordinates. If it is right, run `crewroute settle -- {quoted}`."
        ),
        "absence_corrected": (
            "{who} is now away from {new_first}, and is still away from {old_first} to {old_last} too. "
            "If those days have moved, run `crewroute sql {deletion}`. "
            "If both are right, run `crewroute settle {quoted}`."
        ),
    },
}


def reason(kind: solver.Reason, name: str, **facts: Any) -> solver.Explanation:
    return solver.Explanation(kind, REASONS[name].format(**facts), name, _storable(facts))


def notice(name: str, **facts: Any) -> Notice:
    kind = next(kind for kind, sentences in NOTICES.items() if name in sentences)
    columns: dict[str, Any] = {column: facts.get(column) for column in ("intervention", "team", "recurrence")}
    day = facts["day"] if isinstance(facts.get("day"), date) else None
    detail = NOTICES[kind][name].format(**facts)
    return Notice(kind=kind.value, detail=detail, sentence=name, facts=_storable(facts), day=day, **columns)


def _storable(facts: dict[str, Any]) -> dict[str, Any]:
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in facts.items()}
