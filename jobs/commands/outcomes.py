"""`crewroute done` and `missed`: all of the reports are taken, or none."""

import shlex
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Literal

from sqlalchemy import Connection, Engine
from sqlmodel import Session

from jobs.runtime.clock import now
from jobs.runtime.errors import InputError
from jobs.runtime.text import first_few
from models.locks import writing
from models.queries.plans import current_plan
from models.queries.reports import latest_outcomes, mark_done, mark_missed, open_codes, statuses
from models.spelling import did_you_mean, quoted

Outcome = Literal["done", "missed"]

_MOST_SUGGESTIONS = 20


def report_work(engine: Engine, outcome: Outcome, codes: Sequence[str]) -> list[str]:
    """Returns the codes that had not been reported so before."""
    codes = list(dict.fromkeys(code.strip() for code in codes))
    with writing(engine) as connection:
        status, stops = statuses(connection, codes), latest_outcomes(connection, codes)
        if faults := list(_faults(connection, outcome, codes, status, stops)):
            raise InputError("\n".join([*first_few(faults), "Nothing was reported."]))
        new = [code for code in codes if status[code] == "open" and (outcome == "done" or not stops[code])]
        _mark(connection, outcome, new)
    return new


def report_day(engine: Engine, outcome: Outcome, day: date, team: str | None) -> list[str]:
    """Stops that somebody has already reported stay as they are."""
    with writing(engine) as connection, Session(connection) as session:
        stored = current_plan(session, day)
        if stored is None:
            raise InputError(f"{day} has no plan, so there is nothing to report. Check the date.")
        routes = stored.stops_by_team()
        if team is not None and team not in routes:
            hint = did_you_mean(team, routes) or f" Its teams are {', '.join(first_few(list(routes)))}."
            raise InputError(f"The plan for {day} has no team {quoted(team)}.{hint}")
        stops = stored.assignments if team is None else routes[team]
        # A late report beats the setting's guess, or the work would be done twice.
        unreported = [
            stop.intervention
            for stop in stops
            if not stop.outcome or (stop.presumed_for and outcome == "done")
        ]
        status = statuses(connection, unreported)
        codes = [code for code in unreported if status[code] == "open"]
        _mark(connection, outcome, codes)
    return codes


def _faults(
    connection: Connection,
    outcome: Outcome,
    codes: Sequence[str],
    status: dict[str, str],
    stops: dict[str, str | None],
) -> Iterator[str]:
    unknown = [code for code in codes if code not in status]
    known = open_codes(connection) if 0 < len(unknown) <= _MOST_SUGGESTIONS else []
    for code in codes:
        if code not in status:
            yield f"There is no intervention {quoted(code)}.{did_you_mean(code, known)}"
        elif status[code] not in ("open", outcome):
            yield f"{quoted(code)} is {status[code]}. If that is wrong, reopen it: {_reopening_command(code)}"
        elif outcome == "missed" and code not in stops:
            yield f"{quoted(code)} is in no plan, so it cannot be missed. It is open, and will be planned."


def _reopening_command(code: str) -> str:
    literal = code.replace("'", "''")
    statement = f"UPDATE interventions SET status = 'open' WHERE code = '{literal}'"
    is_plain = not set(code) & set('"$`\\!')
    return f'crewroute sql "{statement}"' if is_plain else f"crewroute sql {shlex.quote(statement)}"


def _mark(connection: Connection, outcome: Outcome, codes: Sequence[str]) -> None:
    if outcome == "done":
        mark_done(connection, codes)
    else:
        mark_missed(connection, codes, now())
