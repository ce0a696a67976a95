"""Decides how much a day gets of work that is too long for one."""

import math
from collections.abc import Iterator
from functools import cache

import solver
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import Work
from jobs.planning.problem.build import DayProblem
from jobs.planning.problem.cutter import Cutter, nearest_teams
from jobs.planning.problem.one_route import Orders, evaluate_route
from jobs.planning.problem.part_sizes import best_of
from jobs.runtime.wall_clock import whole_seconds
from solver import SHORTEST_PART_SECONDS


def long_work(today: DayProblem) -> Iterator[Work]:
    """Yields each long job with its cut. A part that is on the day's sheet keeps its size."""
    standing, date_ = today.day.snapshot.standing, today.day.date
    on_sheet = {
        stop.intervention: stop for stop in (standing.assignments if standing else ()) if not stop.outcome
    }
    for code, terms in today.terms.items():
        work, stop = terms.work, on_sheet.get(code)
        if not work.is_splittable or terms.obstacle:
            continue
        cutter = Cutter(today, terms)
        is_as_long = stop and math.isclose(
            stop.work_minutes + stop.minutes_left, work.minutes or 0, abs_tol=0.01
        )
        if stop and is_as_long and (stop.minutes_left or work.is_begun):
            yield cutter.with_part(whole_seconds(stop.work_minutes))
        elif cutter.is_long(date_):
            if seconds := cutter.part_in(cutter.room_on(today.day)):
                yield cutter.with_part(seconds)
            elif work.is_begun or _outlasts_every_day(today.problem, today.interventions[code]):
                yield cutter.with_part(SHORTEST_PART_SECONDS)  # Its reason then names the real cause.


def shortened(today: DayProblem, orders: Orders) -> Iterator[Work]:
    """Yields, with a shorter part, the long work that more important work left out or put on overtime."""
    problem, by_code = today.problem, today.interventions
    holder = {code: team for team, codes in orders.items() for code in codes}
    for code, terms in today.terms.items():
        work = terms.work
        if code in holder:
            if not work.cut:
                continue
            teams = [team for team in problem.teams if team.code == holder[code]]
            stops = [by_code[each] for each in orders[holder[code]]]
            if not evaluate_route(problem, teams[0], stops).plan.routes[0].overtime_seconds:
                continue
        elif work.is_splittable and not terms.obstacle and (work.is_urgent or (work.cut and terms.is_due)):
            teams = list(problem.teams)
        else:
            continue
        cutter, rooms = Cutter(today, terms), []
        for team in nearest_teams(problem, teams, by_code[code]):
            others = (today.terms[each] for each in orders[team.code] if each != code)
            stops = [by_code[each.work.code] for each in others if _goes_before(each, terms)]
            rooms.append(cutter.room_in(today.day, team, stops, by_code[code]))
        room = best_of(rooms)
        seconds = cutter.part_in(room)
        if 0 < seconds < by_code[code].seconds and (code in holder or not cutter.is_needless(room)):
            yield cutter.with_part(seconds)


def _outlasts_every_day(problem: solver.Problem, work: solver.Intervention) -> bool:
    leg = cache(problem.legs.leg)
    drives = (
        (team, leg(team.start_site, work.site)[1] + leg(work.site, team.end_site)[1])
        for team in problem.teams
    )
    return all(
        drive + work.setup_seconds + work.seconds > team.regular_seconds + team.max_overtime_seconds
        for team, drive in drives
    )


def _goes_before(other: Terms, part: Terms) -> bool:
    if other.work.is_urgent or part.work.is_urgent:
        return other.work.is_urgent
    its, ours = other.importance, part.importance
    is_stronger = its.rank is solver.Rank.PROMISED or its.weight >= ours.weight
    return other.is_due and (is_stronger or not part.work.is_begun)
