"""Puts a day in the solver's terms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

import solver
from jobs.planning.begun_day import RouteSoFar, free_at, kept_stops, routes_so_far
from jobs.planning.calendar import Crew
from jobs.planning.day import Day, Work
from jobs.runtime.errors import InputError
from jobs.runtime.wall_clock import seconds_into, seconds_of, whole_seconds
from models.tables import Site, Team


@dataclass(frozen=True)
class SiteLegs:
    """The legs that the planner is handed. They may cover more sites than the day needs."""

    rows: Mapping[str, int]  # of `legs`, by the site's code
    legs: solver.Legs
    trouble: str | None = None  # what went wrong with the road server


def sites_needed(day: Day) -> list[Site]:
    """Those that the legs must cover. A day that is too large is refused before any are worked out."""
    work = _free_work(day)
    codes = {*day.bases, *(stop.site for stop in kept_stops(day)), *(each.site.code for each in work)}
    try:
        solver.check_size(len(work), len(day.crews), len(codes))
    except solver.TooLargeError as error:
        raise InputError(str(error)) from error
    return [day.sites[code] for code in sorted(codes)]


def build_problem(day: Day, legs: SiteLegs) -> solver.Problem:
    not_begun = solver.UnderWay(free_at=free_at(day))
    fuel_prices = {fuel.code: fuel.unit_price for fuel in day.snapshot.fuels}
    teams = {
        crew.team.code: _team(crew, legs.rows, fuel_prices[crew.vehicle.fuel], not_begun)
        for crew in day.crews
    }
    for code, route in routes_so_far(day).items():
        team = teams.get(code) or _team_that_dropped_out(day, route, legs.rows)
        teams[code] = _with_fixed_stops(day, team, route, legs.rows)
    return solver.Problem(
        teams=tuple(teams.values()),
        interventions=tuple(_intervention(each, legs.rows, day.date) for each in _free_work(day)),
        legs=legs.legs,
        company=day.calendar.full_strength,
        postponement=solver.PostponementPolicy(
            growth=day.settings.postpone_growth,
            max_postponements=day.settings.max_postponements,
            wage_factor=day.settings.postpone_wage_factor,
        ),
    )


def _free_work(day: Day) -> list[Work]:
    kept = {stop.intervention for stop in kept_stops(day)}
    return [work for work in day.candidates if work.code not in kept]


def _team(
    crew: Crew, site_rows: Mapping[str, int], fuel_price: float, under_way: solver.UnderWay
) -> solver.Team:
    team, vehicle = crew.team, crew.vehicle
    return solver.Team(
        **vars(crew.capability),
        **_hours(team),
        start_site=site_rows[team.start_site],
        end_site=site_rows[crew.end_site],
        cost_per_km=vehicle.consumption_per_100km / 100 * fuel_price + vehicle.wear_per_km,
        hourly_cost=crew.hourly_cost,
        overtime_factor=team.overtime_factor,
        callout_cost=team.callout_cost,
        under_way=under_way,
    )


def _team_that_dropped_out(day: Day, so_far: RouteSoFar, site_rows: Mapping[str, int]) -> solver.Team:
    """It may have no vehicle or workers any more, so its prices are those of its stored route."""
    route, site = so_far.route, site_rows[so_far.kept[0].site]
    return solver.Team(
        code=route.team,
        **_hours(next(team for team in day.snapshot.teams if team.code == route.team)),
        start_site=site,  # it drives no new leg, so any site will do
        end_site=site,
        cost_per_km=route.travel_cost / route.km if route.km else 0,
        hourly_cost=60 * route.overtime_cost / route.overtime_minutes if route.overtime_minutes else 0,
        overtime_factor=1,
        callout_cost=route.callout_cost,
        under_way=solver.UnderWay(has_dropped_out=True),
    )


def _hours(team: Team) -> dict[str, Any]:
    return {
        "shift_start": seconds_of(team.shift_start),
        "regular_seconds": whole_seconds(team.regular_minutes),
        "max_overtime_seconds": whole_seconds(team.max_overtime_minutes),
        "break_start": seconds_of(team.break_start) if team.break_start else None,
        "break_seconds": whole_seconds(team.break_minutes),
    }


def _with_fixed_stops(
    day: Day, team: solver.Team, so_far: RouteSoFar, site_rows: Mapping[str, int]
) -> solver.Team:
    def clock(moment: datetime) -> int:
        return max(seconds_into(day.date, moment, day.settings.zone), 0)  # the time zone may have changed

    stops = tuple(
        solver.FixedStop(
            site=site_rows[stop.site], drive_metres=round(1000 * stop.drive_km), end=clock(stop.ends_at)
        )
        for stop in so_far.fixed
    )
    return replace(
        team, under_way=replace(team.under_way, fixed_stops=stops, departure=clock(so_far.route.leaves_at))
    )


def _intervention(work: Work, site_rows: Mapping[str, int], day: date) -> solver.Intervention:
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
