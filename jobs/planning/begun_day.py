"""Planning again a day whose teams are already out: what stays, and where each team goes on from."""

from dataclasses import dataclass, field, replace
from datetime import timedelta

import solver
from jobs.planning.calendar import Crew
from jobs.planning.day import Day
from jobs.runtime.clock import seconds_into, seconds_of, whole_seconds
from models.tables import Assignment
from solver.answer.timetable import clock_after, worked_by


@dataclass(frozen=True)
class Progress:
    """How far one team has got."""

    behind: list[Assignment] = field(default_factory=list)  # the head of its route, which stays
    called_off: list[Assignment] = field(default_factory=list)  # reported missed before it got there
    free_at: int = 0  # the clock time from which it can take new orders

    @property
    def kept(self) -> list[Assignment]:
        return self.behind + self.called_off


def progress_by_team(day: Day) -> dict[str, Progress]:
    standing = day.snapshot.standing
    if standing is None or not day.has_begun:
        return {}
    # Once all shifts are over, a new revision only puts the record right, so the clock has no say.
    is_running = any(day.now < day.moment(_latest_finish(crew)) for crew in day.crews)
    clock = seconds_into(day.date, day.now + timedelta(seconds=59), day.settings.zone) // 60 * 60
    at_work = {crew.team.code for crew in day.crews}
    stops: dict[str, list[Assignment]] = {code: [] for code in at_work} | standing.stops_by_team()
    return {
        team: _progress(day, route, team in at_work, clock if is_running else 0)
        for team, route in stops.items()
    }


def _progress(day: Day, route: list[Assignment], is_at_work: bool, clock: int) -> Progress:
    reported = [stop for stop in route if stop.outcome in ("done", "missed")]
    reached = [stop for stop in reported if stop.outcome == "done" or stop.starts_at <= day.now]
    last = reached[-1].position if reached else 0
    # A stop before a reported one was probably done too: freeing it could have it done twice.
    standing = [stop for stop in route if stop.outcome != "cancelled"] if is_at_work else reported
    behind = [stop for stop in standing if stop.position <= last]
    busy_until = seconds_into(day.date, behind[-1].ends_at, day.settings.zone) if behind else 0
    return Progress(behind, [stop for stop in reported if stop.position > last], max(clock, busy_until))


def _latest_finish(crew: Crew) -> int:
    team = crew.team
    longest_day = team.regular_minutes + team.max_overtime_minutes + team.break_minutes
    return seconds_of(team.shift_start) + whole_seconds(longest_day)


def rest_of_day(team: solver.Team, progress: Progress, site_rows: dict[str, int]) -> solver.Team:
    """The team as if its shift started where and when it is next free."""
    worked = max(worked_by(team, progress.free_at), 0)
    if not worked and not progress.behind:
        return team
    start = clock_after(team, worked)
    has_break_ahead = team.break_start is not None and start <= team.break_start
    regular_left = max(team.regular_seconds - worked, 0)
    return replace(
        team,
        start_site=site_rows[progress.behind[-1].site] if progress.behind else team.start_site,
        shift_start=start,
        regular_seconds=regular_left,
        max_overtime_seconds=max(team.regular_seconds + team.max_overtime_seconds - worked - regular_left, 0),
        break_start=team.break_start if has_break_ahead else None,
        break_seconds=team.break_seconds if has_break_ahead else 0,
        callout_cost=0 if progress.behind else team.callout_cost,
    )
