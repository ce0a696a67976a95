"""Says what `done`, `missed` and `reopen` have changed."""

import shlex

from jobs.cli.output import say
from jobs.operations.outcomes import Hindrance, Reopened, Reported
from jobs.runtime.text import counted, listed

_LEFT_OPEN = {
    Hindrance.NOT_LEFT: "Left open, since their teams have not left yet",
    Hindrance.OTHER_DATE: "Left open and freed, since their dates no longer allow that day",
    Hindrance.ABSENT: "Left open and freed, since their teams were absent",
    Hindrance.TOO_SOON: "Left open and freed, since the work that they come after is not done",
}


def print_reported(reported: Reported, minutes_left: float | None = None) -> None:
    outcome, codes = reported.outcome, reported.codes
    if codes:
        say(f"Reported {counted(len(codes), 'intervention')} {outcome}: {listed(codes)}")
    elif reported.left_open:
        say(f"Nothing was reported {outcome}.")
    else:
        say("That had all been reported already.")
    for hindrance, left_open in reported.left_open.items():
        say(f"{_LEFT_OPEN[hindrance]}: {listed(left_open)}.")
    for code, minutes in reported.minutes_counted.items():
        command = shlex.join(["crewroute", "missed", code, "--left", "MINUTES"])
        say(f"{code}: the {minutes:g} minutes before its team left count as done. If not, run `{command}`.")
    if reported.left_open:
        say("If one of those was done, name it: `crewroute done CODE`.")
    if reported.is_too_early:
        say(f"No team has left yet today. Did you mean `crewroute {outcome} --date yesterday`?")
    for stop, others in reported.stops_taken:
        rest = f" {minutes_left:g} minutes are left to plan." if minutes_left else ""
        say(f"{stop.intervention}: took the stop of team {stop.team} on {stop.plan_date}.{rest}")
        for other in others:
            command = shlex.join(["crewroute", "missed", stop.intervention, "--date", str(other.plan_date)])
            place = f"team {other.team} on {other.plan_date}"
            say(f"  It stays with {place}. If you meant that stop, run `{command}`.")


def print_reopened(work: list[Reopened]) -> None:
    for each in work:
        if each.was_open:
            say(f"{each.code} is open already.")
        elif stop := each.stays_on:
            say(f"{each.code} is open again, and stays with team {stop.team} on {stop.plan_date}.")
        else:
            say(f"{each.code} is open again, and the next plan can take it.")
        if part := each.part_done:
            command = shlex.join(["crewroute", "missed", each.code, "--date", str(part.plan_date)])
            say(f"  Its part of {part.plan_date} stays done. If that is wrong, run `{command}`.")
