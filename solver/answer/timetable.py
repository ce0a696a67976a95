"""A team's route as clock times and money, read off the walk of the timing kernels."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.jit import kernel
from solver.kernels.timing import STEPS_PER_STOP, Timed
from solver.model.plan import Break, Cost, Route, Stop
from solver.model.problem import Problem


class Walk(NamedTuple):
    route: Route
    late_seconds: int
    ready: int  # the earliest that the team could set off


def lay_out(problem: Problem, day: DayArrays, row: int, order: Sequence[int]) -> Walk:
    given, team, visits = problem.teams[row], day.teams[row], timing.visits_to(order)
    (totals, departure, timetable), ready, overtime_seconds, cost_parts = _walked(day, row, visits)
    pause = Break(timetable.break_start, timetable.break_start + int(team["break_seconds"]))

    def time_of(position: int, name: str, step: int) -> int:
        side = "after" if STEPS_PER_STOP * position + step >= timetable.break_step else "before"
        return int(visits[f"{name}_{side}"][position])

    stops, site = [], int(team["start_site"])
    for position, index in enumerate(order):
        work = problem.interventions[index]
        arrival, start = time_of(position, "arrival", 0), time_of(position, "start", 2)
        setup = work.setup_seconds if work.site != site else 0
        stops.append(
            Stop(
                intervention=work.code,
                drive_metres=problem.legs.leg(site, work.site)[0],
                drive_seconds=problem.legs.leg(site, work.site)[1],
                arrival=arrival,
                start=start,
                end=time_of(position, "end", 2),
                waiting_seconds=start - arrival - setup - _overlap(pause, arrival, start),
                setup_seconds=setup,
            )
        )
        site = work.site
    goes_back = bool(order or team["must_return"])
    origin = min(max(departure, given.shift_start), int(team["latest_start"]))
    regular_end = origin + given.regular_seconds
    if regular_end > max(pause.start, origin):
        regular_end += _overlap(pause, origin, pause.end)
    route = Route(
        team=given.code,
        stops=tuple(stops),
        return_metres=problem.legs.leg(site, given.end_site)[0] * goes_back,
        return_seconds=problem.legs.leg(site, given.end_site)[1] * goes_back,
        finish=timetable.end,
        metres=totals.metres,
        worked_seconds=totals.worked_seconds,
        overtime_seconds=overtime_seconds,
        cost=Cost(*cost_parts) if order or team["is_out"] else Cost(),
        departure=departure,
        regular_end=regular_end,
        breaks=(pause,) if _overlap(pause, departure, timetable.end) else (),
    )
    return Walk(route, totals.late_seconds, ready)


def _overlap(pause: Break, start: int, end: int) -> int:
    return max(min(pause.end, end) - max(pause.start, start), 0)


@kernel
def _walked(day: DayArrays, row: int, visits: Table) -> tuple[Timed, int, int, tuple[float, float, float]]:
    team, best = day.teams[row], timing.timed(day, row, visits, True, timing.EXACT_TIMES)
    ready = timing.sets_off(day, team, visits)
    return best, ready, timing.overtime_seconds(team, best.totals), timing.cost_parts(team, best.totals)
