"""Says what the later days are expected to hold, once the day's own routes are settled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta

import solver
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import AppointmentPassed, BadData, WaitsFor, first_date
from jobs.planning.look_ahead.horizon import Horizon, Piece, PieceKey, Routes, Turn
from jobs.planning.look_ahead.joint import solve_jointly, solver_codes
from jobs.planning.look_ahead.prices import DayPrices
from jobs.planning.look_ahead.search import Found
from jobs.planning.problem.build import intervention_for
from jobs.planning.sentences import about_waiting, risk_notice
from models.tables import Expectation, Notice, OutlookDay
from models.tables.rows import new_row
from models.values.notices import notice

Pieces = Mapping[PieceKey, Piece]


@dataclass(frozen=True)
class Outlook:
    days: list[OutlookDay] = field(default_factory=list)
    expectations: dict[str, Expectation] = field(default_factory=dict)
    by_choice: dict[str, solver.Explanation] = field(default_factory=dict)  # of work with nothing wrong
    notices: list[Notice] = field(default_factory=list)


def outlook_after(horizon: Horizon, found: Found) -> Outlook:
    if not horizon.looks_ahead:
        return Outlook()
    pieces, routes, left = _later_days(horizon, found)
    places = {key: (turn, position) for turn, keys in routes.items() for position, key in enumerate(keys, 1)}
    outlook, last_days = Outlook(), {}
    for terms in horizon.known_work:
        code, key = terms.work.code, PieceKey(terms.work.code)
        row = outlook.expectations[code] = _expectation(horizon, terms, places.get(key), left.get(key))
        if row.at_risk:
            last_days[key] = terms, _last_day_for(horizon, terms)
    for number in range(1, len(horizon.days)):
        at_risk = {key: terms for key, (terms, last) in last_days.items() if last == number}
        day, notices = _day_of(horizon, number, pieces, routes, at_risk)
        outlook.days.append(day)
        outlook.notices.extend(notices)
    for terms in horizon.known_work:
        work, key, row = terms.work, PieceKey(terms.work.code), outlook.expectations[terms.work.code]
        if key in places and _ends_too_late(horizon, terms, pieces):
            row.at_risk = True
            outlook.notices.append(notice("parts_at_risk", intervention=work.code, day=work.due_date))
        elif key in pieces and _waits_by_choice(horizon, pieces[key], row, left.get(key)):
            outlook.by_choice[work.code] = about_waiting(terms.last_day, row.expected_date)
    return outlook


def _later_days(horizon: Horizon, found: Found) -> tuple[Pieces, Routes, Mapping[PieceKey, solver.Reason]]:
    """Returns all pieces, all routes, and why other work has no day.

    Work that missed its own days, and work that follows other work, goes where there is room.
    """
    today = {turn: keys for turn, keys in found.routes.items() if not turn.day}
    done_today = {key for keys in today.values() for key in keys}
    waiting = {key: piece for key, piece in horizon.pieces.items() if key not in done_today}
    later = {turn: [key for key in keys if key in waiting] for turn, keys in found.routes.items() if turn.day}
    days = {key: turn.day for turn, keys in (today | later).items() for key in keys}
    followers = {piece.key: piece for piece in _followers(horizon, days)}
    pieces, waiting = horizon.pieces | followers, waiting | followers
    needs_a_day = {key for key, piece in waiting.items() if piece.is_forced or piece.is_undated}
    unplaced = needs_a_day - days.keys()
    if found.left is not None and not followers and not unplaced:
        return pieces, today | later, found.left

    prices, work = DayPrices(horizon), {}
    for key, piece in waiting.items():
        keeps_its_day = piece.part or piece.work.is_foreseen or piece.work.intervention.appointment_date
        is_freed = key in unplaced and not keeps_its_day
        work[key] = prices.as_soon_as_possible(piece) if is_freed else prices.intervention(piece)
    no_search = solver.Options(moves=0, threads=1)
    filled = solve_jointly(horizon.today.problem, horizon.later_teams, work, later, no_search)
    return pieces, today | filled.routes, filled.left


def _followers(horizon: Horizon, days: Mapping[PieceKey, int]) -> Iterator[Piece]:
    """Yields the work that waits for other work, once the last part of that has a day."""
    last_days = {key.code: days.get(key) for key in horizon.pieces}
    for terms in filter(_waits_for_open_work, horizon.known_work):
        row = terms.work.intervention
        if (number := last_days.get(row.after or "")) is not None:
            free_from = horizon.days[number].date + timedelta(1 + row.wait_days)
            yield from horizon.pieces_of(replace(terms, first_day=max(free_from, first_date(row))))


def _waits_for_open_work(terms: Terms) -> bool:
    return isinstance(terms.obstacle, WaitsFor) and not (terms.obstacle.until or terms.obstacle.is_cancelled)


def _expectation(
    horizon: Horizon, terms: Terms, place: tuple[Turn, int] | None, why: solver.Reason | None
) -> Expectation:
    row = new_row(Expectation, intervention=terms.work.code, due_date=terms.work.due_date)
    if place:
        (number, row.team), row.position = place
        row.expected_date = horizon.days[number].date
    if (due := terms.last_day) is None or due < horizon.day.date:
        return row
    if row.expected_date:
        row.at_risk = row.expected_date > due
    elif _waits_for_open_work(terms):
        row.at_risk = due <= horizon.days[1].date  # A longer chain is not followed.
    else:
        chance = horizon.day.calendar.next_working_day(horizon.day.horizon_end, terms.work.needs)
        is_stuck = isinstance(terms.obstacle, BadData | AppointmentPassed) or bool(why and why.is_lasting)
        row.at_risk = chance is None or chance > due or is_stuck
    return row


def _last_day_for(horizon: Horizon, terms: Terms) -> int:
    """Returns the number of the last day that is in time. It prefers one on which a team could go."""
    dates = first_date(terms.work.intervention), terms.last_day
    return max(horizon.possible_days(terms.work, *dates) or horizon.days_within(*dates) or [1])


def _ends_too_late(horizon: Horizon, terms: Terms, pieces: Pieces) -> bool:
    work, due = terms.work, terms.work.due_date
    if not (PieceKey(work.code, 1) in pieces and due and horizon.day.date <= due <= horizon.day.horizon_end):
        return False
    parts = (pieces.get(PieceKey(work.code, part)) for part in range(len(horizon.days)))
    in_time = sum(each.seconds for each in parts if each and horizon.days[each.last].date <= due)
    return in_time < work.seconds - 60


def _day_of(
    horizon: Horizon, number: int, pieces: Pieces, routes: Routes, at_risk: Mapping[PieceKey, Terms]
) -> tuple[OutlookDay, list[Notice]]:
    """Returns a later day's figures by its real hours. Work at risk is tried on it, to say what helps."""
    day = horizon.days[number]
    teams = {turn: team for turn, team in horizon.teams.items() if turn.day == number}
    stops = {key for turn in teams for key in routes.get(turn, ())}
    codes = solver_codes(sorted({*stops, *at_risk}))

    def visit(key: PieceKey, terms: Terms) -> solver.Intervention:
        found = intervention_for(day, replace(terms, team=terms.work.needs.team), horizon.legs)
        found = replace(found, code=codes[key], importance=terms.importance_when_due)
        return replace(found, seconds=pieces[key].seconds, set_aside=None) if key in stops else found

    work = [visit(key, at_risk.get(key) or pieces[key].terms) for key in codes]
    problem = replace(horizon.today.problem, teams=tuple(teams.values()), interventions=tuple(work))
    orders = {turn.team: [codes[key] for key in routes.get(turn, ())] for turn in teams}
    plan = solver.evaluate(replace(problem, clock_text=day.clock.text, gives_advice=True), orders).plan
    reasons = {left.intervention: left.why for left in plan.postponements}
    missed = {key: reasons[code] for key, code in codes.items() if code in reasons}
    notices = [
        risk_notice(key.code, at_risk[key].last_day or day.date, day.date, missed[key]) for key in missed
    ]
    pairs = zip(teams.values(), plan.routes, strict=True)
    row = OutlookDay(
        day=day.date,
        stops=len(stops),
        km=sum(route.metres for route in plan.routes) / 1000,
        hours=sum(team.regular_seconds for team in teams.values()) / 3600,
        hours_booked=sum(route.worked_seconds for route in plan.routes) / 3600,
        hours_free=sum(max(team.regular_seconds - route.worked_seconds, 0) for team, route in pairs) / 3600,
    )
    return row, notices


def _waits_by_choice(horizon: Horizon, piece: Piece, row: Expectation, why: solver.Reason | None) -> bool:
    """Says whether work that could go today waits only because a later day is better."""
    if piece.first or piece.work.is_urgent or row.at_risk or row.expected_date == horizon.day.date:
        return False
    if row.expected_date is None and why not in (solver.Reason.CHEAPER_LATER, solver.Reason.NO_TIME):
        return False
    if piece.is_undated:  # Work with a cost of its own, and no day, gets the reason that weighs that cost.
        return piece.work.intervention.postpone_cost is None or row.expected_date is not None
    return piece.terms.due_to is None
