"""Writes the solver's answer up as the plan that is stored and printed."""

from dataclasses import replace
from importlib.metadata import version
from typing import Any

import solver
from jobs.planning.changes.digests import input_digests, planning_settings, work_key
from jobs.planning.changes.revisions import compare_revisions
from jobs.planning.day.day import Day, Work
from jobs.planning.look_ahead.outlook import Outlook, risk_notice
from jobs.planning.sentences import notice
from jobs.planning.write_up.notices import input_notices, numbered, plan_notices
from jobs.planning.write_up.routes import SolvedDay, route_rows, what_and_where
from models.tables import Notice, Plan, Postponement, Route
from models.tables.rows import new_row
from models.values.day_plan import DayPlan

_WITHOUT_AGEING = ("after_open", "after_wait", "after_cancelled", "begun_by")


def plan_rows(
    day: Day, answer: SolvedDay, road_trouble: str | None, outlook: Outlook | None = None
) -> DayPlan:
    routes, assignments = route_rows(day, answer)
    work = {each.code: each for each in day.candidates}
    postponements = [
        _postponement(work[left.intervention], answer.interventions[left.intervention], left)
        for left in answer.plan.postponements
    ]
    made = DayPlan(_plan(day, routes, answer.plan), routes, assignments, postponements, [])
    notices = [*input_notices(day), *plan_notices(day, made)]
    if outlook:
        made = replace(made, outlook=outlook.days, expectations=list(outlook.expectations.values()))
        notices += _with_the_outlook(day, made, outlook, answer.plan)
    if day.failure_ahead:
        notices.append(notice("look_ahead_failed", error=day.failure_ahead))
    elif day.days_ahead < day.settings.look_ahead_days:
        notices.append(
            notice("look_ahead_shortened", days=day.days_ahead, asked=day.settings.look_ahead_days)
        )
    if road_trouble:
        notices.append(Notice(kind="road_server_down", detail=road_trouble))
    if day.snapshot.standing:
        notices += compare_revisions(day.snapshot.standing, replace(made, notices=notices))
    for left in postponements:
        left.times_postponed += left.ages
    # Work that no search has looked at stays new, for the next one.
    for left in (left for left in postponements if left.sentence == "left_off"):
        del made.plan.input_digests[work_key(left.intervention)]
    return replace(made, notices=numbered(notices))


def _with_the_outlook(day: Day, made: DayPlan, outlook: Outlook, plan: solver.Plan) -> list[Notice]:
    """Gives each postponement its expected day. Work whose last chance was this day keeps its reason."""
    work, notices = {each.code: each for each in day.candidates}, list(outlook.notices)
    told = {each.intervention for each in notices}
    for row, left in zip(made.postponements, plan.postponements, strict=True):
        expected, its = outlook.expectations[row.intervention], work[row.intervention]
        row.expected_date = expected.expected_date
        row.ages &= row.is_due or its.is_urgent or not day.waits_for_free(its.intervention, its.due_date)
        if expected.at_risk and row.intervention not in told:
            notices.append(
                risk_notice(
                    row.intervention, row.appointment_date or row.due_date or day.date, day.date, left.why
                )
            )
    return notices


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


def _postponement(work: Work, asked: solver.Intervention, left: solver.Postponement) -> Postponement:
    return new_row(
        Postponement,
        **what_and_where(work),
        is_due=asked.due and not asked.urgent,
        ages=left.why.sentence not in _WITHOUT_AGEING,
        due_date=work.due_date,
        appointment_date=work.intervention.appointment_date,
        times_postponed=work.history.times_postponed,
        cost=left.cost,
        reason=left.why.reason.value,
        detail=left.why.detail,
        sentence=left.why.sentence,
        facts=dict(left.why.facts),
    )
