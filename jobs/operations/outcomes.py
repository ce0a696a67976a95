"""Takes reports of work that was done or missed, and reopens work. Each is all or nothing."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from typing import Literal

from sqlalchemy import Connection
from sqlmodel import Session

from jobs.office import Office
from jobs.planning.day.outcomes import Hindrance as Hindrance
from jobs.planning.day.outcomes import hindrance
from jobs.revising.prepare import mark_hindered, mark_stop
from jobs.revising.read import read_calendar
from jobs.runtime.clock import now
from jobs.runtime.remarks import Answer, RefusedError, Remark, refusal, warning
from models.database.locks import writing
from models.queries import outcomes
from models.queries.plans import current_plan
from models.text.spelling import did_you_mean
from models.values.snapshot import StoredStop

Outcome = Literal["done", "missed"]
Stops = dict[str, list[StoredStop]]

_MOST_SUGGESTIONS = 20


@dataclass
class Reported:
    outcome: Outcome
    codes: list[str] = field(default_factory=list)  # whose outcome is new
    left_open: dict[Hindrance, list[str]] = field(default_factory=lambda: defaultdict(list))
    minutes_counted: dict[str, float] = field(default_factory=dict)  # done before a team went home
    is_too_early: bool = False  # The day is today, and none of its teams has left.
    # The stop that each code was taken to mean, with that work's other unreported stops.
    stops_taken: list[tuple[StoredStop, list[StoredStop]]] = field(default_factory=list)


@dataclass(frozen=True)
class Reopened:
    code: str
    was_open: bool = False
    stays_on: StoredStop | None = None
    part_done: StoredStop | None = None  # the latest, which stays done


def report_day(office: Office, outcome: Outcome, day: date, team: str | None) -> Answer[Reported]:
    """Gives the outcome to the day's stops that nobody has reported. It overrules what was presumed."""
    reported, calendar, early = Reported(outcome), read_calendar(office), []
    with writing(office.engine) as connection, Session(connection) as session:
        _check_the_day(session, day, team, office.today)
        stops = [
            stop
            for stop in outcomes.stops_of_day(connection, day, now())
            if team in (None, stop.team) and stop.lacks_a_report and stop.status in ("open", stop.outcome)
        ]
        for stop in stops:
            if outcome == "done" and (found := hindrance(stop, calendar, now())):
                reported.left_open[found].append(stop.intervention)
                if found is Hindrance.NOT_LEFT:
                    continue
                if minutes := mark_hindered(connection, stop, calendar, stop.presumed_for or day):
                    reported.minutes_counted[stop.intervention] = minutes
                continue
            mark_stop(connection, stop, outcome, calendar)
            if stop.outcome != outcome:
                reported.codes.append(stop.intervention)
                if outcome == "done" and stop.starts_at > now():
                    early.append(stop.intervention)
    reported.is_too_early = (
        day == office.today and bool(stops) and all(stop.leaves_at > now() for stop in stops)
    )
    doubt = warning(
        "report_doubtful", "By their sheets, these have yet to begin: {codes:listed}.", codes=early
    )
    return Answer(reported, [doubt] if early else [])


def report_done(office: Office, codes: Sequence[str], day: date | None) -> Answer[Reported]:
    """Closes each code's stop on that day. Without a day it closes all of the work, whatever parts it has."""
    with writing(office.engine) as connection:
        status, stops = _looked_up(connection, codes, partial(_fault, "done", day))
        answer = Answer(Reported("done", [code for code in status if status[code] == "open"]))
        for code, its_stops in stops.items():
            silent = [stop for stop in its_stops if stop.is_current and stop.lacks_a_report]
            left = [stop for stop in silent if stop.leaves_at <= now()]
            if stop := _on(day, its_stops) if day else next(reversed(left or silent), None):
                outcomes.mark_stop_done(connection, stop, now())
            if day or status[code] != "open":
                continue
            planned = stop.plan_date if stop else None
            outcomes.set_status(connection, [code], "done", min(planned or date.max, office.today))
            if minutes := _minutes_after_the_last_part(connection, code):
                words = "All of {code} is closed, though {minutes:g} of its minutes were left for later days."
                answer.warnings.append(warning("closed_early", words, code=code, minutes=minutes))
            elif not left:
                where = "the sheet for {day}, whose team has not left" if stop else "no sheet"
                words = f"{{codes:listed}} was on {where}."
                answer.warnings.append(warning("report_doubtful", words, codes=[code], day=planned))
    return answer


def _minutes_after_the_last_part(connection: Connection, code: str) -> float:
    stops = outcomes.stops_of_work(connection, [code], now())
    made = [stop for stop in stops if stop.is_current and stop.outcome == "done" and stop.leaves_at <= now()]
    return made[-1].minutes_left if made else 0


def report_missed(
    office: Office, codes: Sequence[str], day: date | None, minutes_left: float | None
) -> Reported:
    reported = Reported("missed")
    with writing(office.engine) as connection:
        _, stops = _looked_up(connection, codes, partial(_fault, "missed", day))
        for code, its_stops in stops.items():
            stop = (day and _on(day, its_stops)) or _meant_as_missed(its_stops, minutes_left is not None)
            done = None if minutes_left is None else stop.work_minutes + stop.minutes_left - minutes_left
            outcomes.mark_stop_missed(connection, stop, now(), minutes_done=done)
            if stop.outcome != "missed" or done is not None:
                reported.codes.append(code)
            others = [each for each in its_stops if each.outcome is None and each is not stop]
            reported.stops_taken.append((stop, others))
    return reported


def reopen_work(office: Office, codes: Sequence[str]) -> list[Reopened]:
    """Opens the work again. A stop that has yet to begin holds it again, and a part that is over stays done.

    Any other last stop counts as missed.
    """
    with writing(office.engine) as connection:
        status, stops = _looked_up(connection, codes, lambda *_: None, suggests_open_work=False)
        return [_reopen(connection, code, status[code], its_stops) for code, its_stops in stops.items()]


def _reopen(connection: Connection, code: str, status: str, stops: list[StoredStop]) -> Reopened:
    stops = [stop for stop in stops if stop.is_current]
    if status == "open":  # Only a part that was counted as done can be undone.
        stops = [stop for stop in stops if stop.outcome == "done" and stop.presumed_for]
        if not stops:
            return Reopened(code, was_open=True)
    outcomes.set_status(connection, [code], "open")
    # That all of it was closed by mistake says nothing against a day's part.
    parts = [stop for stop in stops if status != "open" and stop.outcome == "done" and stop.minutes_left]
    part_done = next((stop for stop in reversed(parts) if stop.ends_at <= now()), None)
    if part_done:  # The trigger goes by the server's clock, and may have taken the report back.
        outcomes.set_stop(connection, part_done, outcome="done", reported_at=now())
    to_come = [
        stop
        for stop in stops
        if stop.outcome != "missed" and (stop.ends_at if stop in parts else stop.starts_at) > now()
    ]
    for stop in to_come:
        outcomes.set_stop(connection, stop, outcome=None, reported_at=None, presumed_for=None)
    if stops and not to_come and (last := stops[-1]) is not part_done:
        outcome = "cancelled" if last.outcome == "cancelled" else "missed"
        outcomes.set_stop(connection, last, outcome=outcome, reported_at=now(), presumed_for=None)
    return Reopened(code, stays_on=next(iter(to_come), None), part_done=part_done)


def _check_the_day(session: Session, day: date, team: str | None, today: date) -> None:
    stored, eve = current_plan(session, day), day - timedelta(1)
    if stored is None:
        is_a_slip = day == today and current_plan(session, eve)
        words = "{eve} has one: did you mean yesterday?" if is_a_slip else "Check the date."
        words = f"{{day}} has no plan, so there is nothing to report. {words}"
        raise refusal("nothing_to_report", words, day=day, eve=eve)
    if team is not None and team not in (teams := list(stored.stops_by_team())):
        hint = did_you_mean(team, teams)
        words = "The plan for {day} has no team {team:quoted}." + (
            "{hint}" if hint else " Its teams are {teams:listed}."
        )
        raise refusal("no_such_team", words, day=day, team=team, hint=hint, teams=teams)


def _looked_up(
    connection: Connection,
    codes: Sequence[str],
    fault_of: Callable[[str, str, list[StoredStop]], Remark | None],
    suggests_open_work: bool = True,
) -> tuple[dict[str, str], Stops]:
    """Returns the status and the stops of each code. It refuses them all if one is at fault."""
    stops: Stops = {code.strip(): [] for code in codes}
    status = outcomes.statuses(connection, stops)
    for stop in outcomes.stops_of_work(connection, stops, now()):
        stops[stop.intervention].append(stop)
    unknown = [code for code in stops if code not in status]
    suggests = 0 < len(unknown) <= _MOST_SUGGESTIONS
    known = outcomes.codes_of(connection, is_open=suggests_open_work) if suggests else []
    words = "There is no intervention {code:quoted}.{hint}"
    faults = [Remark("no_such_work", words, code=code, hint=did_you_mean(code, known)) for code in unknown]
    faults += filter(None, (fault_of(code, status[code], stops[code]) for code in stops if code in status))
    if faults:
        raise RefusedError(*faults, Remark("nothing_reported", "Nothing was reported."))
    return {code: status[code] for code in stops}, stops


def _fault(
    outcome: Outcome, day: date | None, code: str, status: str, stops: list[StoredStop]
) -> Remark | None:
    is_guessed = status == "done" and stops and stops[-1].outcome == "done" and stops[-1].presumed_for
    if status not in ("open", outcome) and not is_guessed:
        return Remark("work_closed", "{code:quoted} is {status}.", code=code, status=status)
    if day and not _on(day, stops):
        words = "{code:quoted} has no stop on {day}. It has been planned for " + (
            "{days:listed}." if stops else "no day."
        )
        return Remark("no_stop", words, code=code, day=day, days=sorted({stop.plan_date for stop in stops}))
    if outcome == "missed" and not stops:
        words = "{code:quoted} is in no plan, so it cannot be missed. It is open, and will be planned."
        return Remark("never_planned", words, code=code)
    return None


def _on(day: date, stops: list[StoredStop]) -> StoredStop | None:
    return next((stop for stop in reversed(stops) if stop.plan_date == day), None)


def _meant_as_missed(stops: list[StoredStop], was_begun: bool) -> StoredStop:
    """Returns the stop that a report with no day is about. It prefers the latest one that has ended."""
    done = [place for place, stop in enumerate(stops) if stop.outcome == "done" and not stop.presumed_for]
    since = stops[done[-1] + 1 :] if done else stops
    over = [
        stop for stop in since if stop.outcome or (stop.starts_at if was_begun else stop.ends_at) <= now()
    ]
    return over[-1] if over else since[0] if since else stops[-1]
