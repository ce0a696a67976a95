"""Work too long for a day: how much of it this day gets."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

import solver
from jobs.planning.day.day import Day, Work
from jobs.planning.problem.build import SiteLegs, intervention_for, team_for
from jobs.planning.problem.one_route import orders_of, tried, with_one_more
from jobs.runtime.wall_clock import whole_seconds

SHORTEST_PART = 3600
_STEP = 300
_TEAMS_TRIED = 4
_DAYS_TRIED = 5
_AHEAD_OF_OTHER_ROUTINE_WORK = 1000  # days' worth of waiting


@dataclass(frozen=True)
class Part:
    seconds: int
    usual_seconds: int  # of a whole day's part


def cut_into_parts(
    day: Day, problem: solver.Problem, legs: SiteLegs
) -> tuple[solver.Problem, dict[str, Part]]:
    """Each piece of long work becomes one regular day of the team that is best placed for it."""
    long = {work.code: work for work in day.candidates if work.is_splittable and not work.obstacle}
    standing = day.snapshot.standing
    on_sheet = (
        {stop.intervention: stop for stop in standing.assignments if not stop.outcome} if standing else {}
    )
    parts, interventions = {}, []
    for whole in problem.interventions:
        work = long.get(whole.code)
        if not work or (not work.progress.last_part and _fits_one_day(day, work, problem, legs)):
            interventions.append(whole)
            continue
        teams = [
            replace(team, under_way=solver.UnderWay()) for team in _nearest(problem, problem.teams, whole)
        ]
        usual = max((_longest_part(problem, team, [], whole) for team in teams), default=0) or whole.seconds
        seconds, stop = usual, on_sheet.get(work.code)
        if stop and math.isclose(stop.work_minutes + stop.minutes_left, work.minutes or 0, abs_tol=0.01):
            seconds = whole_seconds(stop.work_minutes)
        parts[work.code] = Part(seconds, usual)
        part = replace(whole, seconds=seconds)
        if part.due_to != "appointment" and (
            work.progress.last_part or _must_start(day, work, math.ceil(whole.seconds / max(usual, 1)))
        ):
            weight = _AHEAD_OF_OTHER_ROUTINE_WORK * (work.progress.last_part > 0 and not work.is_urgent)
            part = replace(
                part, due=True, due_to="date", times_left_pressing=part.times_left_pressing + weight
            )
        interventions.append(part)
    return replace(problem, interventions=tuple(interventions)), parts


def shortened(problem: solver.Problem, answer: solver.Plan, parts: Mapping[str, Part]) -> dict[str, int]:
    """New lengths for the parts that more important work left out, or put on overtime."""
    by_code, orders = {each.code: each for each in problem.interventions}, orders_of(answer)
    overtime = {route.team for route in answer.routes if route.overtime_seconds}
    holder = {code: team for team, codes in orders.items() for code in codes}
    lengths = {}
    for part in (by_code[code] for code in parts):
        if part.code in holder and holder[part.code] not in overtime:
            continue
        teams = [team for team in problem.teams if holder.get(part.code, team.code) == team.code]
        sizes = []
        for team in _nearest(problem, teams, part) if part.code in holder or part.urgent or part.due else ():
            stops = [by_code[code] for code in orders[team.code] if code != part.code]
            sizes.append(
                _longest_part(problem, team, [each for each in stops if _goes_before(each, part)], part)
            )
        if 0 < max(sizes, default=0) < part.seconds:
            lengths[part.code] = max(sizes)
    return lengths


def _goes_before(stop: solver.Intervention, part: solver.Intervention) -> bool:
    is_begun = part.times_left_pressing >= _AHEAD_OF_OTHER_ROUTINE_WORK
    if stop.urgent or part.urgent:
        return stop.urgent
    return stop.due and (
        stop.due_to == "appointment" or not is_begun or stop.times_left_pressing >= part.times_left_pressing
    )


def _fits_one_day(day: Day, work: Work, problem: solver.Problem, legs: SiteLegs) -> bool:
    """With overtime, on this day or one of the next few, since this may be a short one."""
    date_: date | None = day.date
    for _ in range(_DAYS_TRIED):
        if date_ is None or (
            date_ > day.date and date_ > (work.intervention.appointment_date or work.due_date or date.max)
        ):
            break
        crews = [
            crew
            for crew in day.calendar.crews(date_)
            if {crew.team.start_site, crew.end_site} <= legs.rows.keys()
        ]
        whole = intervention_for(day, work, legs, {crew.shift.name: crew.shift for crew in crews})
        teams = [team_for(day, crew, legs) for crew in crews]
        teams = [team for team in teams if team.regular_seconds + team.max_overtime_seconds >= whole.seconds]
        if any(not tried(problem, team, [whole]).violations for team in _nearest(problem, teams, whole)):
            return True
        date_ = day.calendar.next_working_day(date_, work.needs)
    return False


def _must_start(day: Day, work: Work, days_needed: int) -> bool:
    """Whether a start on the next working day would end past its due date."""
    last: date | None = day.date
    for _ in range(days_needed if work.due_date else 0):
        last = last and day.calendar.next_working_day(last, work.needs)
    return work.due_date is not None and (last is None or last > work.due_date)


def _nearest(
    problem: solver.Problem, teams: Sequence[solver.Team], work: solver.Intervention
) -> list[solver.Team]:
    """A few of those that may do it, with the most hours left once they have driven there and back."""
    leg = cache(problem.legs.leg)
    able = [
        team
        for team in teams
        if team.may_do(work.skills, work.access, work.team, work.min_workers)
        and not team.under_way.has_dropped_out
    ]
    able.sort(
        key=lambda team: (
            leg(team.start_site, work.site)[1] + leg(work.site, team.end_site)[1] - team.regular_seconds
        )
    )
    return able[:_TEAMS_TRIED]


def _longest_part(
    problem: solver.Problem, team: solver.Team, stops: list[solver.Intervention], work: solver.Intervention
) -> int:
    """Beside those stops. It uses overtime only if no part fits without. 0, if none fits at all."""
    most = min(work.seconds, team.regular_seconds + team.max_overtime_seconds)
    sizes = [
        *range(SHORTEST_PART, most, _STEP),
        *([most] if most == work.seconds or most >= SHORTEST_PART else []),
    ]
    for allows_overtime in (False, True):

        def is_too_long(seconds: int, allows_overtime: bool = allows_overtime) -> bool:
            plan, violations = with_one_more(problem, team, stops, replace(work, seconds=seconds))[1]
            return bool(violations or (plan.routes[0].overtime_seconds and not allows_overtime))

        if count := bisect_left(sizes, True, key=is_too_long):
            return sizes[count - 1]
    return 0
