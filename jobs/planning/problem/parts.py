"""Decides how much a day gets of work that is too long for one."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

import solver
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import Part, Work
from jobs.planning.problem.build import DayProblem, intervention_for, team_for
from jobs.planning.problem.one_route import Orders, cheapest_insertion, evaluate_route
from jobs.runtime.wall_clock import whole_seconds

SHORTEST_PART = 3600
_STEP = 300
_TEAMS_TRIED = 4
_DAYS_TRIED = 5


def long_work(today: DayProblem) -> Iterator[Work]:
    """Yields each long job with its part: one regular day of the team that is best placed for it."""
    problem, standing = today.problem, today.day.snapshot.standing
    stops = standing.assignments if standing else []
    on_sheet = {stop.intervention: stop for stop in stops if not stop.outcome}
    for code, terms in today.terms.items():
        work, whole = terms.work, today.interventions[code]
        if not work.is_splittable or terms.obstacle or (not work.is_begun and _fits_one_day(today, terms)):
            continue
        nearest = _nearest(problem, problem.teams, whole)
        teams = (replace(team, under_way=solver.UnderWay()) for team in nearest)
        usual = max((_longest_part(problem, team, [], whole) for team in teams), default=0) or whole.seconds
        seconds, stop = usual, on_sheet.get(code)
        if stop and math.isclose(stop.work_minutes + stop.minutes_left, work.minutes or 0, abs_tol=0.01):
            seconds = whole_seconds(stop.work_minutes)
        yield replace(work, part=Part(seconds, usual))


def shortened(today: DayProblem, orders: Orders) -> Iterator[Work]:
    """Yields, with a shorter part, the long work that more important work left out or put on overtime."""
    problem, by_code = today.problem, today.interventions
    holder = {code: team for team, codes in orders.items() for code in codes}
    for code, terms in today.terms.items():
        part = terms.work.part
        if not part or not (code in holder or terms.is_pressing):
            continue
        teams = [team for team in problem.teams if holder.get(code, team.code) == team.code]
        if code in holder:
            trial = evaluate_route(problem, teams[0], [by_code[each] for each in orders[holder[code]]])
            if not trial.plan.routes[0].overtime_seconds:
                continue
        longest = 0
        for team in _nearest(problem, teams, by_code[code]):
            others = (today.terms[each] for each in orders[team.code] if each != code)
            stops = [by_code[each.work.code] for each in others if _goes_before(each, terms)]
            longest = max(longest, _longest_part(problem, team, stops, by_code[code]))
        if 0 < longest < part.seconds:
            yield replace(terms.work, part=replace(part, seconds=longest))


def _goes_before(other: Terms, part: Terms) -> bool:
    if other.work.is_urgent or part.work.is_urgent:
        return other.work.is_urgent
    its, ours = other.importance, part.importance
    is_stronger = its.rank is solver.Rank.PROMISED or its.weight >= ours.weight
    return other.is_due and (is_stronger or not part.work.is_begun)


def _fits_one_day(today: DayProblem, terms: Terms) -> bool:
    """Says whether the work fits a day with overtime. The next few are tried too, as this may be short."""
    day, legs, problem = today.day, today.legs, today.problem
    for _ in range(_DAYS_TRIED):
        whole = intervention_for(day, terms, legs)
        crews = (crew for crew in day.crews if {crew.team.start_site, crew.end_site} <= legs.rows.keys())
        teams = [team_for(day, crew, legs) for crew in crews]
        teams = [team for team in teams if team.regular_seconds + team.max_overtime_seconds >= whole.seconds]
        trials = (evaluate_route(problem, team, [whole]) for team in _nearest(problem, teams, whole))
        if any(not trial.violations for trial in trials):
            return True
        following = day.calendar.next_working_day(day.date, terms.work.needs)
        if following is None or following > (terms.last_day or date.max):
            break
        day = day.on(following)
    return False


def _nearest(
    problem: solver.Problem, teams: Sequence[solver.Team], work: solver.Intervention
) -> list[solver.Team]:
    """Returns a few teams that may do the work: those with the most hours left after the two drives."""
    leg = cache(problem.legs.leg)
    at_work = (team for team in teams if not team.under_way.has_dropped_out)
    able = [team for team in at_work if team.may_do(work.skills, work.access, work.team, work.min_workers)]

    def seconds_left(team: solver.Team) -> int:
        return team.regular_seconds - leg(team.start_site, work.site)[1] - leg(work.site, team.end_site)[1]

    return sorted(able, key=seconds_left, reverse=True)[:_TEAMS_TRIED]


def _longest_part(
    problem: solver.Problem, team: solver.Team, stops: list[solver.Intervention], work: solver.Intervention
) -> int:
    """Returns the most seconds that fit beside those stops, or 0. It tries overtime only if none fit."""
    most = min(work.seconds, team.regular_seconds + team.max_overtime_seconds)
    sizes = list(range(SHORTEST_PART, most, _STEP))
    if most == work.seconds or most >= SHORTEST_PART:
        sizes.append(most)
    for allows_overtime in (False, True):

        def is_too_long(seconds: int, allows_overtime: bool = allows_overtime) -> bool:
            plan, violations = cheapest_insertion(problem, team, stops, replace(work, seconds=seconds))[1]
            return bool(violations or (plan.routes[0].overtime_seconds and not allows_overtime))

        if count := bisect_left(sizes, True, key=is_too_long):
            return sizes[count - 1]
    return 0
