"""What a person should know about a day, besides its routes and postponements."""

import shlex
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from jobs.planning.day.day import Day
from jobs.planning.sentences import notice
from models.tables import WEEKDAYS, Doubt, Intervention, Notice, Team
from models.tables.rows import copy_of
from models.values.attention import can_never_be_planned, is_pressing
from models.values.day_plan import DayPlan
from models.values.snapshot import Unreported

# The other kinds can be told again from the input and the stored plan.
ABOUT_THE_SEARCH = ("moved", "edited", "road_server_down", "at_risk", "look_ahead")

_DAYS_LONG_WORK_MAY_STAND = 4  # a weekend and a day or two more
_LONGEST_SPAN_LOOKED_AT = timedelta(60)


def numbered(notices: Iterable[Notice]) -> list[Notice]:
    return [copy_of(notice, position=position) for position, notice in enumerate(notices, 1)]


def incomplete_team_notices(day: Day) -> Iterator[Notice]:
    for team, lack in day.calendar.incomplete_teams(day.date):
        detail = (
            f"Team {team} has no active {lack}, so it was set aside. Add what it lacks, or retire the team."
        )
        yield Notice(kind=f"no_{lack}", team=team, detail=detail)


def input_notices(day: Day) -> Iterator[Notice]:
    yield from incomplete_team_notices(day)
    for work in day.ready_work:
        for hold in day.snapshot.holds.get(work.code, ())[:1]:
            if hold.plan_date > day.date and is_pressing(work):
                detail = (
                    f"{work.code} is {'urgent' if work.is_urgent else 'due'}, but waits in the plan for "
                    f"{hold.plan_date}. Withdraw that plan to free it."
                )
                yield Notice(
                    kind="held_later",
                    intervention=work.code,
                    team=hold.team,
                    day=hold.plan_date,
                    detail=detail,
                )
        if work.obstacle and work.obstacle.sentence == "begun_by":
            resumes = day.calendar.next_working_day(day.date, work.needs)
            if resumes is None or (resumes - day.date).days >= _DAYS_LONG_WORK_MAY_STAND:
                yield notice(
                    "team_away", intervention=work.code, team=work.needs.team, days=_DAYS_LONG_WORK_MAY_STAND
                )
    yield from map(_unreported_notice, day.snapshot.unreported)
    yield from (notice("date_skipped", recurrence=code, day=due) for code, due in day.snapshot.skipped)
    yield from record_notices(day)
    yield from map(doubt_notice, day.snapshot.doubts)


def record_notices(day: Day) -> Iterator[Notice]:
    """What is wrong in the rows as they stand, whichever day is planned."""
    for row in day.open_work:
        if (earlier := day.links.earlier(row)) and earlier.status == "cancelled":
            yield notice("earlier_cancelled", intervention=row.code, earlier=earlier.code)
        yield from _date_notices(day, row)
    active = {team.code: team for team in day.snapshot.teams if team.active}
    for team in active.values():
        yield from _hours_notices(team)
    for shift in (shift for shift in day.snapshot.shifts if shift.team in active):
        if shift.day in WEEKDAYS and shift.day not in {name.lower() for name in active[shift.team].workdays}:
            yield notice("shift_unused", team=shift.team, day=shift.day)
        elif (
            shift.break_minutes != 0
            and not any(_hours_notices(active[shift.team]))
            and (shift.day in WEEKDAYS or shift.day >= str(day.today))
        ):
            yield from _hours_notices(day.calendar.with_shifts(shift.team, shift.day))


def plan_notices(day: Day, made: DayPlan) -> Iterator[Notice]:
    rows = {row.code: row for row in day.open_work}
    for row in (
        rows[stop.intervention] for stop in made.assignments if not stop.outcome and stop.intervention in rows
    ):
        if row.due_date and row.due_date < day.date:
            yield notice("planned_late", intervention=row.code, due=row.due_date)
    stuck = {left.intervention for left in made.postponements if can_never_be_planned(left)}
    for row in (row for row in rows.values() if row.after):
        if row.after in stuck or (
            row.after in rows
            and not day.calendar.next_working_day(day.date - timedelta(1), day.needs_of(rows[row.after]))
        ):
            yield notice("earlier_unplanned", intervention=row.code, earlier=row.after)


def doubt_notice(doubt: Doubt) -> Notice:
    found = notice(doubt.kind, **doubt.facts, code=doubt.code, quoted=shlex.quote(doubt.code))
    found.intervention = doubt.code if doubt.kind == "reused_code" else None
    return found


def _date_notices(day: Day, row: Intervention) -> Iterator[Notice]:
    booked, due = row.appointment_date, row.due_date
    if (
        booked
        and booked >= day.today
        and booked.year < date.max.year
        and row.code not in day.snapshot.progress
    ):
        if due and booked > due:
            yield notice("appointment_after_due", intervention=row.code, day=booked, due=due)
        if not day.calendar.is_possible(booked, day.needs_of(row)):
            yield notice("appointment_unstaffed", intervention=row.code, day=booked)
    elif (
        not booked
        and due
        and row.earliest_date
        and day.date < row.earliest_date <= due
        and due.year < date.max.year
    ):
        is_short = due - row.earliest_date < _LONGEST_SPAN_LOOKED_AT
        if is_short and not day.calendar.last_working_day(due, day.needs_of(row), row.earliest_date):
            yield notice("no_day_in_time", intervention=row.code, day=row.earliest_date, due=due)


def _hours_notices(team: Team) -> Iterator[Notice]:
    if team.break_start and not team.break_minutes:
        yield notice("half_a_break", team=team.code, given="break_start", missing="break_minutes")
    elif not team.break_start and (team.break_minutes or team.break_latest_start):
        given = "break_minutes" if team.break_minutes else "break_latest_start"
        yield notice("half_a_break", team=team.code, given=given, missing="break_start")
    if team.latest_end and team.latest_end <= team.shift_start and team.shift_start.hour < 12:
        yield notice(
            "end_before_start",
            team=team.code,
            start=f"{team.shift_start:%H:%M}",
            end=f"{team.latest_end:%H:%M}",
        )


def _unreported_notice(work: Unreported) -> Notice:
    upshot = {None: "Report it done or missed.", "missed": "It was freed.", "done": "It was counted as done."}
    return Notice(
        kind="unreported",
        intervention=work.intervention,
        team=work.team,
        day=work.plan_date,
        presumed=work.presumed,
        detail=(
            f"{work.intervention} (team {work.team}, {work.plan_date}) has no report. {upshot[work.presumed]}"
        ),
    )
