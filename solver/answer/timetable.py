"""A team's route as clock times and money. The timing kernels walk it, here as plain Python."""

import sys
from collections.abc import Sequence

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Record, record_of
from solver.kernels.timing import Totals
from solver.model.plan import Break, Cost, Route, Stop
from solver.model.problem import Problem


def lay_out(problem: Problem, day: DayArrays, row: int, order: Sequence[int]) -> Route:
    given, team = problem.teams[row], record_of(day.teams, row)
    stops, totals, site = [], timing.at_start(team), team.start_site
    clock = max(team.shift_start, team.free_at if order else team.fixed_end)
    departure = (given.under_way.departure or team.shift_start) if team.is_out else clock
    for index in order:
        intervention = record_of(day.interventions, index)
        way, site = timing.leg(day, site, intervention.site), intervention.site
        arrived = timing.drive(totals, way)
        # No time warp: given routes may be late, and their times must still be true.
        hours = timing.window(team, intervention)._replace(closes=sys.maxsize)
        start, totals = timing.start_of_work(arrived, hours), timing.visit(arrived, intervention, hours, 0.0)
        starts_at = timing.clock_of_start(team, start)
        stops.append(
            Stop(
                intervention=problem.interventions[index].code,
                drive_metres=int(way.metres),
                drive_seconds=int(way.seconds),
                arrival=_clock_at(team, arrived, not_before=clock),
                start=starts_at,
                end=(clock := _clock_at(team, totals, not_before=starts_at)),
                waiting_seconds=int(start - arrived.worked_seconds),
            )
        )
    way_back = timing.leg(day, site, team.end_site) if order or team.must_return else timing.Leg(0, 0)
    totals = timing.drive(totals, way_back) if order else timing.with_no_work(day, team)
    finish = _clock_at(team, totals, not_before=clock)
    pause = Break(team.break_start, team.break_start + team.break_seconds)
    return Route(
        team=given.code,
        stops=tuple(stops),
        return_metres=int(way_back.metres),
        return_seconds=int(way_back.seconds),
        finish=finish,
        metres=int(totals.metres),
        worked_seconds=int(totals.worked_seconds),
        overtime_seconds=timing.overtime_seconds(team, totals),
        cost=Cost(*map(float, timing.cost_parts(team, totals))) if order or team.is_out else Cost(),
        departure=int(departure),
        regular_end=timing.clock_after(team, given.regular_seconds),
        breaks=(pause,) if max(pause.start, departure) < min(pause.end, finish) else (),
    )


def _clock_at(team: Record, totals: Totals, not_before: int) -> int:
    """What takes no time must not go back to the start of a break that is already over."""
    return max(timing.clock_after(team, totals.worked_seconds), not_before)
