"""`crewroute done`, `missed` and `reopen`: all reports are taken, or none. Each returns what to say."""

import shlex
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Literal

from sqlalchemy import Connection, Engine
from sqlmodel import Session

from jobs.planning.day.calendar import Calendar
from jobs.planning.day.outcomes import Hindrance, hindrance
from jobs.revising.prepare import mark_stop
from jobs.runtime import log
from jobs.runtime.clock import now, today
from jobs.runtime.errors import InputError
from jobs.runtime.text import counted, first_few
from jobs.settings import Settings
from models.database.locks import writing
from models.queries import outcomes
from models.queries.plans import current_plan
from models.queries.snapshots import read_company
from models.text.spelling import did_you_mean, quoted
from models.values.snapshot import StoredStop

Outcome = Literal["done", "missed"]

_MOST_SUGGESTIONS = 20
_LEFT_OPEN = {
    Hindrance.NOT_LEFT: "Left open, since their teams have not left yet: {}.",
    Hindrance.OTHER_DATE: "Left open and freed, since their dates no longer allow that day: {}.",
    Hindrance.ABSENT: "Left open and freed, since their teams were absent: {}.",
}


def report_day(
    engine: Engine, settings: Settings, outcome: Outcome, day: date, team: str | None
) -> list[str]:
    """Stops that somebody has already reported stay as they are. What was only presumed is overruled."""
    with writing(engine) as connection, Session(connection) as session:
        _check_the_day(session, day, team, today(settings.zone))
        calendar = Calendar(read_company(session), settings)
        stops = outcomes.stops_of_day(connection, day, now())
        stops = [
            stop
            for stop in stops
            if team in (None, stop.team) and stop.lacks_a_report and stop.status in ("open", stop.outcome)
        ]
        left_open = defaultdict(list)
        taken = []
        for stop in stops:
            if outcome == "done" and (found := hindrance(stop, calendar, now())):
                left_open[found].append(stop.intervention)
                if found is not Hindrance.NOT_LEFT and stop.outcome != "missed":
                    outcomes.mark_stop_missed(connection, stop, now(), presumed_for=day)
                continue
            mark_stop(connection, stop, outcome, calendar)
            taken += [stop] * (stop.outcome != outcome)
    said = [_LEFT_OPEN[found].format(_listed(codes)) for found, codes in left_open.items()]
    said += ["If one of those was done, name it: `crewroute done CODE`."] * bool(left_open)
    if day == today(settings.zone) and stops and all(stop.leaves_at > now() for stop in stops):
        said.append(f"No team has left yet today. Did you mean `crewroute {outcome} --date yesterday`?")
    if outcome == "done" and (early := [stop.intervention for stop in taken if stop.starts_at > now()]):
        _warn(f"By their sheets, these have yet to begin: {_listed(early)}.", early)
    return [_summary(outcome, [stop.intervention for stop in taken], bool(left_open)), *said]


def report_done(engine: Engine, settings: Settings, codes: Sequence[str], day: date | None) -> list[str]:
    """Without a day, all of each intervention is closed, whatever parts it has."""
    with writing(engine) as connection:
        status, stops = _looked_up(
            connection, codes, lambda code, status, stops: _fault("done", code, status, stops, day)
        )
        new = [code for code in status if status[code] == "open"]
        for code, its_stops in stops.items():
            silent = [stop for stop in its_stops if stop.is_current and stop.lacks_a_report]
            left = [stop for stop in silent if stop.leaves_at <= now()]
            if stop := _on(day, its_stops) if day else next(reversed(left or silent), None):
                outcomes.mark_stop_done(connection, stop, now())
            if day is None and code in new:
                outcomes.set_status(
                    connection,
                    [code],
                    "done",
                    min(stop.plan_date if stop else date.max, today(settings.zone)),
                )
                if not left:
                    where = (
                        f"on the sheet for {stop.plan_date}, whose team has not left"
                        if stop
                        else "on no sheet"
                    )
                    _warn(f"{code} was {where}.", [code])
    return [_summary("done", new)]


def report_missed(
    engine: Engine, codes: Sequence[str], day: date | None, minutes_left: float | None
) -> list[str]:
    with writing(engine) as connection:
        _, stops = _looked_up(
            connection, codes, lambda code, status, stops: _fault("missed", code, status, stops, day)
        )
        new, said = [], []
        for code, its_stops in stops.items():
            stop = (_on(day, its_stops) if day else None) or _meant_as_missed(
                its_stops, minutes_left is not None
            )
            done = None if minutes_left is None else stop.work_minutes + stop.minutes_left - minutes_left
            outcomes.mark_stop_missed(connection, stop, now(), minutes_done=done)
            new += [code] * (stop.outcome != "missed" or done is not None)
            said.append(f"{code}: took the stop of team {stop.team} on {stop.plan_date}.")
            said[-1] += f" {minutes_left:g} minutes are left to plan." if minutes_left else ""
            for other in (each for each in its_stops if each.outcome is None and each is not stop):
                command = shlex.join(["crewroute", "missed", code, "--date", str(other.plan_date)])
                said.append(
                    f"  It stays with team {other.team} on {other.plan_date}. "
                    f"If you meant that stop, run `{command}`."
                )
    return [_summary("missed", new), *said]


def reopen_work(engine: Engine, codes: Sequence[str]) -> list[str]:
    """A stop that has yet to begin holds the work again. Any other counts as missed."""
    with writing(engine) as connection:
        status, stops = _looked_up(connection, codes, lambda *_: None, suggests_open_work=False)
        said = []
        for code, its_stops in stops.items():
            last = next((stop for stop in reversed(its_stops) if stop.is_current), None)
            guessed = [
                stop for stop in its_stops if stop.is_current and stop.outcome == "done" and stop.presumed_for
            ]
            if status[code] == "open" and not guessed:
                said.append(f"{code} is open already.")
                continue
            last = guessed[-1] if status[code] == "open" else last
            outcomes.set_status(connection, [code], "open")
            if last and last.outcome != "missed" and last.starts_at > now():
                outcomes.set_stop(connection, last, outcome=None, reported_at=None, presumed_for=None)
                said.append(f"{code} is open again, and stays with team {last.team} on {last.plan_date}.")
                continue
            if last:
                outcome = "cancelled" if last.outcome == "cancelled" else "missed"
                outcomes.set_stop(connection, last, outcome=outcome, reported_at=now(), presumed_for=None)
            said.append(f"{code} is open again, and the next plan can take it.")
    return said


def _check_the_day(session: Session, day: date, team: str | None, this_day: date) -> None:
    stored = current_plan(session, day)
    if stored is None:
        hint = (
            f" {day - timedelta(1)} has one: did you mean yesterday?"
            if day == this_day and current_plan(session, day - timedelta(1))
            else " Check the date."
        )
        raise InputError(f"{day} has no plan, so there is nothing to report.{hint}")
    routes = stored.stops_by_team()
    if team is not None and team not in routes:
        hint = did_you_mean(team, routes) or f" Its teams are {_listed(list(routes))}."
        raise InputError(f"The plan for {day} has no team {quoted(team)}.{hint}")


def _looked_up(
    connection: Connection,
    codes: Sequence[str],
    fault_of: Callable[[str, str, list[StoredStop]], str | None],
    suggests_open_work: bool = True,
) -> tuple[dict[str, str], dict[str, list[StoredStop]]]:
    """The status and the stops of each code."""
    stops: dict[str, list[StoredStop]] = {code.strip(): [] for code in codes}
    status = outcomes.statuses(connection, stops)
    for stop in outcomes.stops_of_work(connection, stops, now()):
        stops[stop.intervention].append(stop)
    unknown = [code for code in stops if code not in status]
    known = (
        outcomes.codes_of(connection, is_open=suggests_open_work)
        if 0 < len(unknown) <= _MOST_SUGGESTIONS
        else []
    )
    faults = [f"There is no intervention {quoted(code)}.{did_you_mean(code, known)}" for code in unknown]
    faults += [
        fault for code in stops if code in status and (fault := fault_of(code, status[code], stops[code]))
    ]
    if faults:
        raise InputError("\n".join([*first_few(faults), "Nothing was reported."]))
    return {code: status[code] for code in stops}, stops


def _fault(outcome: Outcome, code: str, status: str, stops: list[StoredStop], day: date | None) -> str | None:
    is_guessed = status == "done" and stops and stops[-1].outcome == "done" and stops[-1].presumed_for
    if status not in ("open", outcome) and not is_guessed:
        return (
            f"{quoted(code)} is {status}. If that is wrong, reopen it: "
            f"{shlex.join(['crewroute', 'reopen', code])}"
        )
    if day and not _on(day, stops):
        days = _listed(sorted({str(stop.plan_date) for stop in stops})) or "no day"
        return f"{quoted(code)} has no stop on {day}. It has been planned for {days}."
    if outcome == "missed" and not stops:
        return f"{quoted(code)} is in no plan, so it cannot be missed. It is open, and will be planned."
    return None


def _on(day: date, stops: list[StoredStop]) -> StoredStop | None:
    return next((stop for stop in reversed(stops) if stop.plan_date == day), None)


def _meant_as_missed(stops: list[StoredStop], was_begun: bool) -> StoredStop:
    """The latest that is over. One that has yet to end is taken only if no other could be meant."""
    done = [place for place, stop in enumerate(stops) if stop.outcome == "done" and not stop.presumed_for]
    since = stops[done[-1] + 1 :] if done else stops
    over = [
        stop for stop in since if stop.outcome or (stop.starts_at if was_begun else stop.ends_at) <= now()
    ]
    return over[-1] if over else since[0] if since else stops[-1]


def _warn(doubt: str, codes: list[str]) -> None:
    command = shlex.join(["crewroute", "reopen", *codes])
    log.warning("report_doubtful", f"{doubt} If that is a slip, run `{command}`.")


def _summary(outcome: Outcome, codes: list[str], has_exceptions: bool = False) -> str:
    if codes:
        return f"Reported {counted(len(codes), 'intervention')} {outcome}: {_listed(codes)}"
    return f"Nothing was reported {outcome}." if has_exceptions else "That had all been reported already."


def _listed(codes: list[str]) -> str:
    return ", ".join(first_few(codes))
