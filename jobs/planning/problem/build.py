"""Puts a day in the solver's terms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

import solver
from jobs.planning.day.begun_day import RouteSoFar, detour, free_at, kept_stops, routes_so_far
from jobs.planning.day.calendar import Crew
from jobs.planning.day.day import Day, Work
from jobs.planning.day.shift_hours import ShiftSpan, shift_of, usual_hours
from jobs.runtime.errors import InputError
from jobs.runtime.wall_clock import whole_seconds
from models.tables import Site


@dataclass(frozen=True)
class SiteLegs:
    """The legs that the planner is handed. They may cover more sites than the day needs."""

    rows: Mapping[str, int]  # of `legs`, by the site's code
    legs: solver.Legs
    trouble: str | None = None  # what went wrong with the road server


def sites_needed(day: Day) -> list[Site]:
    """Those that the legs must cover. A day that is too large is refused before any are worked out."""
    work, visited = free_work(day), {site for each in routes_so_far(day).values() for site in each.sites}
    codes = {*day.bases, *(visited & day.sites.keys()), *(each.site.code for each in work)}
    try:
        solver.check_size(len(work), len(day.crews), len(codes))
    except solver.TooLargeError as error:
        raise InputError(str(error)) from error
    return [day.sites[code] for code in sorted(codes)]


def build_problem(day: Day, legs: SiteLegs) -> solver.Problem:
    not_begun = solver.UnderWay(free_at=free_at(day))
    teams = {crew.team.code: replace(team_for(day, crew, legs), under_way=not_begun) for crew in day.crews}
    for code, route in routes_so_far(day).items():
        teams[code] = _under_way(
            day, teams.get(code) or _team_that_dropped_out(day, route, legs), route, legs
        )
    shifts = {crew.shift.name: crew.shift for crew in day.crews}
    return solver.Problem(
        teams=tuple(teams.values()),
        interventions=tuple(intervention_for(day, each, legs, shifts) for each in free_work(day)),
        legs=legs.legs,
        company=day.calendar.full_strength,
        postponement=solver.PostponementPolicy(
            growth=day.settings.postpone_growth,
            max_postponements=day.settings.max_postponements,
            wage_factor=day.settings.postpone_wage_factor,
        ),
        urgent_wait_cost=day.settings.urgent_wait_cost,
        balance=day.settings.balance,
        currency=day.settings.currency,
        clock_text=day.clock.text,
    )


def free_work(day: Day) -> list[Work]:
    kept = {stop.intervention for stop in kept_stops(day)}
    return [work for work in day.candidates if work.code not in kept]


def team_for(day: Day, crew: Crew, legs: SiteLegs) -> solver.Team:
    team, vehicle = crew.team, crew.vehicle
    fuel_price = next(fuel.unit_price for fuel in day.snapshot.fuels if fuel.code == vehicle.fuel)
    return solver.Team(
        **vars(crew.capability),
        **vars(crew.hours),
        shift=crew.shift.name,
        start_site=legs.rows[team.start_site],
        end_site=legs.rows[crew.end_site],
        capacity=vehicle.capacity,
        cost_per_km=vehicle.consumption_per_100km / 100 * fuel_price + vehicle.wear_per_km,
        hourly_cost=crew.hourly_cost,
        overtime_factor=team.overtime_factor,
        callout_cost=team.callout_cost,
    )


def intervention_for(
    day: Day, work: Work, legs: SiteLegs, shifts: Mapping[str, ShiftSpan]
) -> solver.Intervention:
    row = work.intervention
    has_hours = row.window_start or row.window_end or work.needs.opening_hours
    hours = {name: hours_of(day, work, shift) for name, shift in shifts.items()} if has_hours else {}
    usual = hours.get("") or next(iter(hours.values()), solver.Hours())
    return solver.Intervention(
        code=row.code,
        site=legs.rows[row.site],
        seconds=whole_seconds(max(work.minutes or 0, 0)),
        urgent=work.is_urgent,
        due=work.due_to is not None,
        due_to=work.due_to or "date",
        skills=work.needs.skills,
        access=work.needs.access,
        team=work.needs.team,
        min_workers=work.needs.workers,
        window_start=usual.window_start,
        window_end=usual.window_end,
        open_spans=usual.open_spans,
        hours_by_shift={name: each for name, each in hours.items() if each != usual},
        setup_seconds=whole_seconds(work.site.setup_minutes),
        load=work.load,
        postpone_cost=0
        if work.due_to is None and day.waits_for_free(row, work.due_date) and not work.is_splittable
        else row.postpone_cost,
        times_postponed=work.history.times_postponed,
        times_left_pressing=work.history.times_left_pressing,
        set_aside=work.obstacle,
    )


def hours_of(day: Day, work: Work, shift: ShiftSpan) -> solver.Hours:
    start, end = shift.placed(work.intervention.window_start, work.intervention.window_end)
    spans = day.calendar.open_spans(work.needs.opening_hours, shift)
    return solver.Hours(window_start=start, window_end=end, open_spans=spans)


def _team_that_dropped_out(day: Day, so_far: RouteSoFar, legs: SiteLegs) -> solver.Team:
    """It may have no vehicle or workers any more, so its prices are those of its stored route."""
    route, site = so_far.route, legs.rows[so_far.route.end_site]
    team = day.calendar.with_shifts(route.team, day.date)
    return solver.Team(
        code=route.team,
        **vars(usual_hours(team, shift_of(team, day.clock))),
        start_site=site,  # it drives no new leg, so any site will do
        end_site=site,
        cost_per_km=route.travel_cost / route.km if route.km else 0,
        hourly_cost=60 * route.overtime_cost / route.overtime_minutes if route.overtime_minutes else 0,
        overtime_factor=1,
        callout_cost=route.callout_cost,
        under_way=solver.UnderWay(has_dropped_out=True),
    )


def _under_way(day: Day, team: solver.Team, so_far: RouteSoFar, legs: SiteLegs) -> solver.Team:
    route, clock = so_far.route, day.clock.of
    visits = [*(detour(stop.site, stop.drive_km, stop.ends_at) for stop in so_far.fixed), *so_far.detours]
    visits += [detour(route.end_site, route.return_km, route.returns_at)] * so_far.is_back
    stops = [
        solver.FixedStop(
            site=legs.rows.get(visit["site"], team.start_site),  # a detour's site may have been renamed
            drive_metres=round(1000 * visit["km"]),
            end=clock(datetime.fromisoformat(visit["ends_at"])),
        )
        for visit in visits
    ]
    stops.sort(key=lambda stop: stop.end)
    under_way = replace(team.under_way, fixed_stops=tuple(stops), departure=clock(route.leaves_at))
    if so_far.heading:
        under_way = replace(
            under_way, heading_for=legs.rows[so_far.heading[0]], set_off_at=clock(so_far.heading[1])
        )
    room = team.capacity and max(team.capacity - sum(stop.load for stop in so_far.fixed), 0)
    team = replace(team, under_way=under_way, capacity=room)
    if team.break_start is None or team.break_latest_start is None:
        return team
    # A break that has begun stays where it is, and any other cannot go into the past.
    busy_until = max([under_way.free_at, *(stop.end for stop in stops)])
    if route.break_starts_at and clock(route.break_starts_at) < busy_until:
        return replace(team, break_start=clock(route.break_starts_at), break_latest_start=None)
    is_to_come = team.break_start < under_way.free_at <= team.break_latest_start
    return replace(team, break_start=under_way.free_at) if is_to_come else team
