"""What a person should know about a day, besides its routes and postponements."""

from collections.abc import Iterable, Iterator

from jobs.planning.day import Day
from models.attention import is_pressing
from models.rows import copy_of
from models.snapshot import Unreported
from models.tables import Assignment, Notice

ABOUT_THE_SEARCH = ("moved", "road_server_down")  # the other kinds can be told from the input alone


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
        hold = day.snapshot.holds.get(work.code)
        if hold and hold.plan_date > day.date and is_pressing(work):
            detail = (
                f"{work.code} is {'urgent' if work.is_urgent else 'due'}, but waits in the plan for "
                f"{hold.plan_date}. Withdraw that plan to free it."
            )
            yield Notice(
                kind="held_later", intervention=work.code, team=hold.team, day=hold.plan_date, detail=detail
            )
    yield from map(unreported_notice, day.snapshot.unreported)


def unreported_notice(work: Unreported) -> Notice:
    blocked = work.recurrence if work.presumed != "done" else None
    upshot = {None: "Report it done or missed.", "missed": "It was freed.", "done": "It was counted as done."}
    detail = (
        f"{work.intervention} (team {work.team}, {work.plan_date}) has no report. {upshot[work.presumed]}"
    )
    return Notice(
        kind="unreported",
        intervention=work.intervention,
        team=work.team,
        day=work.plan_date,
        recurrence=blocked,
        presumed=work.presumed,
        detail=f"{detail} It blocks the recurrence {blocked}." if blocked else detail,
    )


def move_notices(before: list[Assignment], after: list[Assignment]) -> Iterator[Notice]:
    old = {stop.intervention: stop for stop in before}
    new = {stop.intervention: stop for stop in after}
    for code in sorted(old.keys() | new.keys()):
        was, now = old.get(code), new.get(code)
        if was and now and was.team == now.team:
            if abs((was.starts_at - now.starts_at).total_seconds()) < 60:
                continue
            detail = f"{code} stays with team {now.team}, at a new time."
        elif was and now:
            detail = f"{code} moved from team {was.team} to team {now.team}."
        else:
            detail = (
                f"{code} was taken off team {was.team}."
                if was
                else f"{code} was added to team {new[code].team}."
            )
        yield Notice(
            kind="moved",
            intervention=code,
            former_team=was.team if was else None,
            team=now.team if now else None,
            detail=detail,
        )
