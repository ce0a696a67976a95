"""Writes the solver's answer up as the plan that is stored and printed."""

from importlib.metadata import version
from typing import Any

import solver
from jobs.planning.day import Day, Work
from jobs.planning.digests import input_digests, planning_settings
from jobs.planning.notices import input_notices, move_notices, numbered
from jobs.planning.route_rows import route_rows, what_and_where
from models.day_plan import DayPlan
from models.tables import Notice, Plan, Postponement, Route


def plan_rows(day: Day, answer: solver.Plan, road_trouble: str | None) -> DayPlan:
    routes, assignments = route_rows(day, answer)
    work = {each.code: each for each in day.candidates}
    notices = list(input_notices(day))
    if road_trouble:
        notices.append(Notice(kind="road_server_down", detail=road_trouble))
    if day.snapshot.standing and day.has_begun:
        notices += move_notices(day.snapshot.standing.assignments, assignments)
    return DayPlan(
        plan=_plan(day, routes, answer),
        routes=routes,
        assignments=assignments,
        postponements=[_postponement(work[left.intervention], left) for left in answer.postponements],
        notices=numbered(notices),
    )


def _plan(day: Day, routes: list[Route], answer: solver.Plan) -> Plan:
    summed = ("km", "overtime_minutes", "travel_cost", "overtime_cost", "callout_cost", "wage_cost")
    totals: dict[str, Any] = {name: sum(getattr(route, name) for route in routes) for name in summed}
    postponement_cost = answer.cost.postponement
    standing, made = day.snapshot.standing, answer.provenance
    return Plan(
        plan_date=day.date,
        made_at=day.now,
        begins_at=standing.plan.begins_at if standing and day.has_begun else day.first_shift,
        company=day.settings.company,
        dispatcher_phone=day.settings.dispatcher_phone,
        timezone=day.settings.timezone,
        currency=day.settings.currency,
        **totals,
        postponement_cost=postponement_cost,
        total_cost=totals["travel_cost"]
        + totals["overtime_cost"]
        + totals["callout_cost"]
        + postponement_cost,
        version=version("crewroute"),
        settings=planning_settings(day.settings),
        method=made.method,
        seed=made.seed,
        threads=made.threads,
        moves=made.moves,
        search_seconds=made.seconds,
        proven_optimal=made.proven_optimal,
        input_digests=input_digests(day),
    )


def _postponement(work: Work, left: solver.Postponement) -> Postponement:
    return Postponement(
        **what_and_where(work),
        is_due=work.is_due,
        due_date=work.intervention.due_date,
        appointment_date=work.intervention.appointment_date,
        times_postponed=work.history.times_postponed + 1,
        cost=left.cost,
        reason=left.why.reason.value,
        detail=left.why.detail,
        sentence=left.why.sentence,
        facts=dict(left.why.facts),
    )
