"""Says what the later days are expected to hold, once the day's own routes are settled."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import solver
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import AppointmentPassed, BadData, Work, first_date
from jobs.planning.look_ahead.horizon import Horizon
from jobs.planning.look_ahead.joint import solve_jointly, solver_codes
from jobs.planning.look_ahead.pieces import Piece, PieceKey, Routes, Turn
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
        if key in pieces and pieces[key].is_a_part and _may_begin_later(horizon, terms):
            # Its first part was tried on one day only, so having no place says nothing yet.
            row.at_risk = row.at_risk and row.expected_date is not None
            if row.at_risk:
                outlook.notices.append(notice("parts_at_risk", intervention=code, day=terms.last_day))
        elif row.at_risk:
            last_days[key] = terms, _last_day_for(horizon, terms)
    for number in range(1, len(horizon.days)):
        at_risk = {key: terms for key, (terms, last) in last_days.items() if last == number}
        day, notices = _day_of(horizon, number, pieces, routes, at_risk)
        outlook.days.append(day)
        outlook.notices.extend(notices)
    for work, sentences in _with_no_room(horizon, pieces, routes):
        new = new_row(Expectation, intervention=work.code, due_date=work.due_date)
        if not (row := outlook.expectations.setdefault(work.code, new)).at_risk:
            row.at_risk, due = True, work.due_date or work.intervention.appointment_date
            outlook.notices.append(notice(*sentences, intervention=work.code, day=due))
    for terms in horizon.known_work:
        key, row = PieceKey(terms.work.code), outlook.expectations[terms.work.code]
        if key in pieces and _waits_by_choice(horizon, pieces[key], row, left.get(key)):
            outlook.by_choice[key.code] = about_waiting(terms.last_day, row.expected_date)
    return outlook


def _may_begin_later(horizon: Horizon, terms: Terms) -> bool:
    is_booked = terms.work.intervention.appointment_date and not terms.work.is_begun
    return not is_booked and terms.last_day != horizon.day.date


def _with_no_room(horizon: Horizon, pieces: Pieces, routes: Routes) -> Iterator[tuple[Work, list[str]]]:
    """Yields the work that cannot be done in time beside these routes, with the names of its sentences."""
    done, booked = {}, Counter[tuple[str, date]]()
    for turn, keys in routes.items():
        for piece in (pieces[key] for key in keys):
            if not (piece.is_a_part and turn.day):
                done[piece.work.code] = piece.seconds
            if turn.day and piece.is_forced and not piece.is_a_part:
                booked[turn.team, horizon.days[turn.day].date] += piece.seconds
    for work in horizon.backlog.at_risk(done, booked):
        is_long = PieceKey(work.code) in pieces and pieces[PieceKey(work.code)].is_a_part
        yield work, ["parts_at_risk"] if is_long else ["at_risk", "too_few_hours"]
    for terms in horizon.known_work:  # No later day is in time for the rest of this.
        work = terms.work
        if work.due_date == horizon.day.date and done.get(work.code, work.seconds) < work.seconds:
            yield work, ["parts_at_risk"]


def _later_days(horizon: Horizon, found: Found) -> tuple[Pieces, Routes, Mapping[PieceKey, solver.Reason]]:
    """Returns all pieces, all routes, and why other work has no day.

    Work that missed its own days goes where there is room. So does work whose pieces rested on a wrong guess.
    """
    today = {turn: keys for turn, keys in found.routes.items() if not turn.day}
    done_today = {key for keys in today.values() for key in keys}
    days = {key: turn.day for turn, keys in found.routes.items() for key in keys if key in horizon.pieces}
    anew = dict(_to_cut_anew(horizon, days | dict.fromkeys(done_today, 0)))
    pieces = {key: piece for key, piece in horizon.pieces.items() if key.code not in anew}
    later = {
        turn: [key for key in keys if key in pieces and key not in done_today]
        for turn, keys in found.routes.items()
        if turn.day
    }
    pieces |= {piece.key: piece for terms in anew.values() for piece in horizon.pieces_of(terms)}
    waiting = {key: piece for key, piece in pieces.items() if key not in done_today}
    needs_a_day = {key for key, piece in waiting.items() if piece.is_forced or piece.is_undated}
    unplaced = needs_a_day.difference(*later.values())
    if found.left is not None and not anew and not unplaced:
        return pieces, today | later, found.left

    prices, work = DayPrices(horizon), {}
    for key, piece in waiting.items():
        keeps_its_day = piece.is_a_part or piece.work.is_foreseen or piece.work.intervention.appointment_date
        is_freed = key in unplaced and not keeps_its_day
        work[key] = prices.as_soon_as_possible(piece) if is_freed else prices.intervention(piece)
    no_search = solver.Options(moves=0, threads=1)
    filled = solve_jointly(horizon.today.problem, horizon.later_teams, work, later, no_search)
    return pieces, today | filled.routes, filled.left


def _to_cut_anew(horizon: Horizon, days: Mapping[PieceKey, int]) -> Iterator[tuple[str, Terms]]:
    """Yields new terms for long work that did not begin today, and for followers that lack a day in order."""
    ends = {key.code: days.get(key) if piece.is_last else None for key, piece in horizon.pieces.items()}
    # The pieces stand in the order of their links, so earlier work is settled before its followers.
    guessed = [piece.terms for key, piece in horizon.pieces.items() if not key.part]
    others = (terms for terms in horizon.known_work if terms.work.code not in ends)
    for terms in (*guessed, *others):
        key, row, new = PieceKey(terms.work.code), terms.work.intervention, None
        piece = horizon.pieces.get(key)
        if piece and piece.is_a_part and not piece.first and key not in days:
            new = replace(terms, first_day=horizon.days[1].date)
        elif terms.waits_for_open_work:
            end = ends.get(row.after or "")
            first_day = None if end is None else horizon.day_after(end, row)
            is_in_order = piece and first_day and first_day <= horizon.days[days.get(key, piece.first)].date
            new = replace(terms, first_day=first_day) if (piece or first_day) and not is_in_order else None
        if new:
            ends[key.code] = None
            yield key.code, new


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
    elif terms.waits_for_open_work:
        row.at_risk = due <= horizon.days[1].date  # The work that it waits for is named, if that is at risk.
    else:
        chance = horizon.day.calendar.next_working_day(horizon.day.horizon_end, terms.work.needs)
        is_stuck = isinstance(terms.obstacle, BadData | AppointmentPassed) or bool(why and why.is_lasting)
        row.at_risk = chance is None or chance > due or is_stuck
    return row


def _last_day_for(horizon: Horizon, terms: Terms) -> int:
    """Returns the number of the last day that is in time. It prefers one on which a team could go."""
    dates = first_date(terms.work.intervention), terms.last_day
    return max(horizon.possible_days(terms.work, *dates) or horizon.days_within(*dates) or [1])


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
        found = replace(found, seconds=pieces[key].seconds) if key in pieces else found
        return replace(found, set_aside=None) if key in stops else found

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
