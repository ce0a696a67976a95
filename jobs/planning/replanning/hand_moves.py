"""One intervention put into a route, or taken off the day, by hand."""

from dataclasses import dataclass

import solver
from jobs.planning.day.begun_day import kept_stops
from jobs.planning.day.day import Day, first_date
from jobs.planning.problem.one_route import with_one_more
from jobs.planning.replanning.replan import Held
from jobs.runtime.errors import InputError
from jobs.runtime.text import first_few
from models.text.spelling import did_you_mean, quoted


@dataclass(frozen=True)
class Move:
    intervention: str
    team: str | None  # None takes it off the day
    position: int | None = None  # on the sheet, from 1; None means the cheapest


def after_move(day: Day, problem: solver.Problem, held: Held, move: Move) -> Held:
    by_code, code = {each.code: each for each in problem.interventions}, move.intervention
    if code not in by_code:
        raise InputError(_why_not_free(day, code))
    orders = {team: [each for each in codes if each != code] for team, codes in held.orders.items()}
    by_hand = {each: team for each, team in held.by_hand.items() if each != code}
    if move.team is None:
        return Held(orders, by_hand, held.taken_off | {code})
    team, work = _team(day, problem, move.team), by_code[code]
    if work.set_aside:
        raise InputError(
            f"{code} cannot be planned (rule set_aside). {work.set_aside.detail} Nothing was changed."
        )
    stops = orders[team.code]
    if move.position is None:
        stops[:] = [
            each.code for each in with_one_more(problem, team, [by_code[each] for each in stops], work)[0]
        ]
    else:
        begun = sum(stop.team == team.code for stop in kept_stops(day))
        if not begun < move.position <= begun + len(stops) + 1:
            raise InputError(
                f"--position {move.position} is not free on the sheet of team {team.code}. "
                f"Give one from {begun + 1} to {begun + len(stops) + 1}, or leave it out."
            )
        stops.insert(move.position - begun - 1, code)
    return Held(orders, by_hand | {code: team.code}, held.taken_off - {code})


def refuse_broken_rules(day: Day, problem: solver.Problem, before: Held, after: Held) -> None:
    violations = solver.evaluate(problem, after.orders).violations
    ours = [each for each in violations if after.orders[each.team] != before.orders[each.team]]
    lines = first_few([f"- {each.rule}: {each.detail}" for each in ours or violations])
    if ours:
        raise InputError("\n".join(["That would break a rule, so nothing was changed:", *lines]))
    if violations:
        advice = f"Run `crewroute plan --date {day.date}{' --force' * day.has_begun}` first."
        raise InputError(
            "\n".join([f"Since this plan was made, edits have broken its rules. {advice}", *lines])
        )


def _team(day: Day, problem: solver.Problem, code: str) -> solver.Team:
    teams = {team.code: team for team in problem.teams}
    if code in teams:
        return teams[code]
    if code in {team.code for team in day.snapshot.teams}:
        raise InputError(
            f"Team {code} does not work on {day.date}. Name one of {', '.join(first_few(list(teams)))}."
        )
    raise InputError(f"There is no team {quoted(code)}.{did_you_mean(code, teams)}")


def _why_not_free(day: Day, code: str) -> str:
    work = {each.code: each for each in day.open_work}
    if code not in work:
        return f"There is no open intervention {quoted(code)}.{did_you_mean(code, work)}"
    if first_date(work[code]) > day.date:
        return f"{code} cannot be done before {first_date(work[code])}. Change its dates first."
    hold = day.snapshot.holds[code][-1] if code in day.snapshot.holds else None
    if hold and hold.plan_date != day.date:
        return (
            f"{code} is on the sheet of team {hold.team} for {hold.plan_date}. Name that day with --date, "
            f"or free it with `crewroute missed CODE --date {hold.plan_date}`."
        )
    return f"By its sheet, {code} has begun. If it has not, report it with `crewroute missed` first."
