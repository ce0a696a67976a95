"""Puts a day in the solver's terms."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Engine

import solver
from jobs.planning.begun_day import Progress, progress_by_team, rest_of_day
from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from jobs.roads.legs import build_legs
from jobs.runtime.clock import seconds_of, whole_seconds


@dataclass(frozen=True)
class Question:
    problem: solver.Problem
    whole_days: dict[str, solver.Team]  # on a begun day, the problem has only what is left of them
    progress: dict[str, Progress]
    road_trouble: str | None


def build_question(day: Day, road_cache: Engine | None) -> Question:
    progress = progress_by_team(day)
    kept = [stop for each in progress.values() for stop in each.kept]
    kept_codes = {stop.intervention for stop in kept}
    work = [each for each in day.candidates if each.code not in kept_codes]
    sites = {
        *(each.site.code for each in work),
        *(site for crew in day.crews for site in (crew.team.start_site, crew.end_site)),
        *(stop.site for stop in kept),
    }
    solver.check_size(len(work), len(day.crews), len(sites))
    site_rows = {code: row for row, code in enumerate(sorted(sites))}
    legs, road_trouble = build_legs(day, site_rows, road_cache)

    fuel_prices = {fuel.code: fuel.unit_price for fuel in day.snapshot.fuels}
    teams = {crew.team.code: _team(crew, site_rows, fuel_prices[crew.vehicle.fuel]) for crew in day.crews}
    problem = solver.Problem(
        teams=tuple(
            rest_of_day(team, progress.get(code, Progress()), site_rows) for code, team in teams.items()
        ),
        interventions=tuple(_intervention(each, site_rows, day.date) for each in work),
        legs=legs,
        company=day.calendar.full_strength,
        postponement=solver.PostponementPolicy(
            growth=day.settings.postpone_growth,
            max_postponements=day.settings.max_postponements,
            wage_factor=day.settings.postpone_wage_factor,
        ),
    )
    return Question(problem, teams, progress, road_trouble)


def _team(crew: Crew, site_rows: dict[str, int], fuel_price: float) -> solver.Team:
    team, vehicle = crew.team, crew.vehicle
    break_start = team.break_start if whole_seconds(team.break_minutes) else None
    return solver.Team(
        **vars(crew.capability),
        start_site=site_rows[team.start_site],
        end_site=site_rows[crew.end_site],
        shift_start=seconds_of(team.shift_start),
        regular_seconds=whole_seconds(team.regular_minutes),
        max_overtime_seconds=whole_seconds(team.max_overtime_minutes),
        break_start=seconds_of(break_start) if break_start else None,
        break_seconds=whole_seconds(team.break_minutes) if break_start else 0,
        cost_per_km=vehicle.consumption_per_100km / 100 * fuel_price + vehicle.wear_per_km,
        hourly_cost=sum(worker.hourly_wage for worker in crew.workers),
        overtime_factor=team.overtime_factor,
        callout_cost=team.callout_cost,
    )


def _intervention(work: Work, site_rows: dict[str, int], day: date) -> solver.Intervention:
    row = work.intervention
    return solver.Intervention(
        code=row.code,
        site=site_rows[row.site],
        seconds=whole_seconds(work.minutes or 0),
        urgent=work.is_urgent,
        due=work.is_due,
        skills=work.needs.skills,
        access=work.needs.access,
        team=row.team,
        window_start=seconds_of(row.window_start) if row.window_start else None,
        window_end=seconds_of(row.window_end) if row.window_end else None,
        postpone_cost=row.postpone_cost,
        times_postponed=work.history.times_postponed,
        times_left_pressing=work.history.times_left_pressing,
        set_aside=_obstacle(work, day),
    )


def _obstacle(work: Work, day: date) -> solver.Explanation | None:
    """The reasons that lie in the record itself; the solver finds the others."""
    operation, appointment = work.operation.code, work.intervention.appointment_date
    if work.minutes is None:
        detail = f"Neither it nor its operation {operation} has minutes. Give one of them a length."
        return solver.Explanation(solver.Reason.BAD_DATA, detail, "no_length", {"operation": operation})
    if appointment and appointment < day:
        detail = f"Its appointment on {appointment} has passed. Book a new one."
        facts = {"day": appointment.isoformat()}
        return solver.Explanation(solver.Reason.APPOINTMENT_PASSED, detail, "appointment_passed", facts)
    return None
