"""What the later days are expected to hold, once the day's own routes are settled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

import solver
from jobs.planning.day.day import Work
from jobs.planning.look_ahead.horizon import Horizon, Item
from jobs.planning.look_ahead.search import LookAhead, within
from jobs.planning.problem.build import free_work, intervention_for
from jobs.planning.problem.one_route import Orders, orders_of
from jobs.planning.sentences import notice, reason
from models.tables import Expectation, Notice, OutlookDay
from models.tables.rows import new_row
from models.values.attention import LASTING_REASONS


@dataclass(frozen=True)
class Outlook:
    days: list[OutlookDay]
    expectations: dict[str, Expectation]
    by_choice: dict[str, solver.Explanation]  # for the work that waits though nothing is wrong with it
    notices: list[Notice]


def outlook_after(ahead: LookAhead, problem: solver.Problem, today: Orders) -> Outlook:
    horizon = ahead.horizon
    later, left = _later_days(ahead, problem, today)
    places: dict[str, tuple[int, str, int]] = {
        code: (*horizon.day_and_team(team), position)
        for team, codes in (today | later).items()
        for position, code in enumerate(codes, 1)
    }
    considered = [*free_work(horizon.day), *horizon.day.work_ahead]
    expectations = {
        work.code: _expectation(horizon, work, places.get(work.code), left.get(work.code))
        for work in considered
    }
    plans = [
        _day_of(horizon, problem, number, later, considered, expectations)
        for number in range(1, len(horizon.days))
    ]
    notices = [each for _, found in plans for each in found]
    for work in (work for work in considered if _ends_too_late(horizon, work, places)):
        expectations[work.code].at_risk = True
        notices.append(notice("parts_at_risk", intervention=work.code, day=work.due_date))
    by_choice = dict(_waiting_by_choice(horizon, problem, expectations, left))
    return Outlook([row for row, _ in plans], expectations, by_choice, notices)


def risk_notice(code: str, due: date, last_day: date, why: solver.Explanation) -> Notice:
    found = notice("at_risk", intervention=code, day=due, last_day=last_day)
    parts = [] if why.reason in LASTING_REASONS else [notice("on_last_day", last_day=last_day)]
    found.detail = " ".join([found.detail, *(each.detail for each in parts), why.detail])
    found.sentence = " ".join([found.sentence, *(each.sentence for each in parts), why.sentence])
    if why.facts.keys() & found.facts.keys():  # the two cannot share their figures, so it stays in English
        found.sentence = "in_english"
    found.facts = {**why.facts, **found.facts}
    return found


def _later_days(
    ahead: LookAhead, problem: solver.Problem, today: Orders
) -> tuple[Orders, dict[str, solver.Reason]]:
    """Their routes, and why other work has none. Work that missed its days goes where there is room."""
    horizon, plan = ahead.horizon, ahead.plan
    done_today = {code for codes in today.values() for code in codes}
    items = [item for item in horizon.items.values() if item.code not in done_today]
    later = {
        team: [code for code in codes if code in horizon.items and code not in done_today]
        for team, codes in ahead.later.items()
    }
    days = {code: horizon.day_and_team(team)[0] for team, codes in (later | today).items() for code in codes}
    followers = list(_followers(horizon, days))
    horizon.items.update((item.code, item) for item in followers)
    is_as_searched = done_today == ahead.chosen
    if (
        plan
        and is_as_searched
        and not followers
        and all(item.code in days for item in items if item.is_forced or item.is_undated)
    ):
        return later, {left.intervention: left.why.reason for left in plan.postponements}

    work = []
    for item in (*items, *followers):
        has_no_place = item.code not in days and (item.is_forced or item.is_undated)
        if has_no_place and not (item.is_foreseen or item.work.intervention.appointment_date):
            work.append(ahead.prices.as_soon_as_possible(item))
        else:
            work.append(ahead.prices.intervention(item, None))
    whole = replace(
        problem,
        teams=tuple(horizon.later_teams()),
        interventions=tuple(work),
        company=None,
        pair_costs=None,
        gives_advice=False,
        balance=0,
    )
    filled = solver.solve(whole, solver.Options(moves=0, threads=1), None, within(whole, later))
    return orders_of(filled), {left.intervention: left.why.reason for left in filled.postponements}


def _followers(horizon: Horizon, days: Mapping[str, int]) -> Iterator[Item]:
    """Work that waits for other work, once that has a day."""
    last_days: dict[str, int | None] = {}
    for item in horizon.items.values():
        last_days[item.work.code] = days.get(item.code)
    for work in (*horizon.day.candidates, *horizon.day.work_ahead):
        number = last_days.get(work.intervention.after or "")
        if work.obstacle and work.obstacle.sentence == "after_open" and number is not None:
            yield from horizon.items_of(
                work, horizon.days[number].date + timedelta(1 + work.intervention.wait_days)
            )


def _expectation(
    horizon: Horizon, work: Work, place: tuple[int, str, int] | None, why: solver.Reason | None
) -> Expectation:
    number, team, position = place or (None, None, None)
    expected = None if number is None else horizon.days[number].date
    due = _date_of(work)
    if due is None or due < horizon.day.date:
        at_risk = False
    elif expected:
        at_risk = expected > due
    elif work.obstacle and work.obstacle.sentence == "after_open":
        at_risk = due <= horizon.days[min(1, len(horizon.days) - 1)].date  # a longer chain is not followed
    else:
        chance = horizon.day.calendar.next_working_day(horizon.days[-1].date, work.needs)
        at_risk = (
            chance is None
            or chance > due
            or (
                why in LASTING_REASONS
                or (work.obstacle is not None and work.obstacle.reason in LASTING_REASONS)
            )
        )
    return new_row(
        Expectation,
        intervention=work.code,
        expected_date=expected,
        team=team,
        position=position,
        due_date=work.due_date,
        at_risk=at_risk,
    )


def _date_of(work: Work) -> date | None:
    return (
        work.intervention.appointment_date
        if work.intervention.appointment_date and not work.progress.last_part
        else work.due_date
    )


def _ends_too_late(horizon: Horizon, work: Work, places: Mapping[str, object]) -> bool:
    if not (
        work.is_splittable and work.due_date and work.due_date >= horizon.day.date and work.code in places
    ):
        return False
    parts = [item for item in horizon.items.values() if item.work.code == work.code]
    in_time = sum(item.seconds for item in parts if horizon.days[item.last].date <= work.due_date)
    return (
        len(parts) > 1 and work.due_date <= horizon.days[-1].date and in_time < 60 * (work.minutes or 0) - 60
    )


def _day_of(
    horizon: Horizon,
    problem: solver.Problem,
    number: int,
    later: Orders,
    considered: list[Work],
    expectations: Mapping[str, Expectation],
) -> tuple[OutlookDay, list[Notice]]:
    """A later day with its real hours. Work at risk is tried against its last day, to say what helps."""
    day, teams = horizon.days[number], horizon.teams[number]
    shifts = {crew.shift.name: crew.shift for crew in day.crews}
    orders = {team.code: later.get(horizon.team_code(number, team.code), []) for team in teams}
    stops = []
    for code in (code for codes in orders.values() for code in codes):
        stop = intervention_for(day, horizon.items[code].work, horizon.legs, shifts)
        stops.append(replace(stop, code=code, seconds=horizon.items[code].seconds, set_aside=None))
    placed = {each.code for each in stops}
    at_risk = {
        work.code: work
        for work in considered
        if expectations[work.code].at_risk
        and work.code not in placed
        and horizon.last_day_for(work, _date_of(work)) == number
    }
    tried = [
        replace(intervention_for(day, work, horizon.legs, shifts), due=True) for work in at_risk.values()
    ]
    real = replace(
        problem,
        teams=tuple(teams),
        interventions=(*stops, *tried),
        pair_costs=None,
        clock_text=day.clock.text,
    )
    plan = solver.evaluate(real, orders).plan
    notices = [
        risk_notice(left.intervention, _date_of(at_risk[left.intervention]) or day.date, day.date, left.why)
        for left in plan.postponements
    ]
    pairs = list(zip(teams, plan.routes, strict=True))
    row = OutlookDay(
        day=day.date,
        stops=len(stops),
        km=sum(route.metres for route in plan.routes) / 1000,
        hours=sum(team.regular_seconds for team in teams) / 3600,
        hours_booked=sum(route.worked_seconds for route in plan.routes) / 3600,
        hours_free=sum(max(team.regular_seconds - route.worked_seconds, 0) for team, route in pairs) / 3600,
    )
    return row, notices


def _waiting_by_choice(
    horizon: Horizon,
    problem: solver.Problem,
    expectations: Mapping[str, Expectation],
    left: Mapping[str, solver.Reason],
) -> Iterator[tuple[str, solver.Explanation]]:
    choice = solver.Reason.CHEAPER_LATER
    for work in problem.interventions:
        item, row = horizon.items.get(work.code), expectations[work.code]
        if (
            not item
            or item.first
            or work.set_aside
            or work.urgent
            or row.at_risk
            or row.expected_date == horizon.day.date
        ):
            continue
        if row.expected_date is None and left.get(work.code) not in (choice, solver.Reason.NO_TIME):
            continue
        if item.is_undated and item.work.intervention.postpone_cost is not None and not row.expected_date:
            continue  # the day's own reason weighs that cost
        if item.is_undated:
            facts = {"day": row.expected_date} if row.expected_date else {}
            yield (
                work.code,
                reason(
                    choice if facts else solver.Reason.NO_TIME,
                    "spare_hours_on" if facts else "no_spare_hours",
                    **facts,
                ),
            )
        elif not work.due and row.expected_date:
            yield work.code, reason(choice, "expected_on", day=row.expected_date)
        elif not work.due and row.due_date:
            yield work.code, reason(choice, "expected_later", due=row.due_date)
