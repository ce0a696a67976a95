"""What `report.html` is given."""

from collections import defaultdict

from models.day_plan import DayPlan
from models.tables import Notice, Postponement
from models.tables.plans import REASONS
from templates.maps.day_map import day_map
from templates.team_day import TeamDay, natural_order
from templates.timeline import timeline
from templates.wording import Wording

_LONG_WAIT_MINUTES = 60


def report_context(day: DayPlan, teams: list[TeamDay], wording: Wording) -> dict[str, object]:
    postponed = sorted(day.postponements, key=_most_pressing_first)
    by_reason: dict[str, list[Postponement]] = {reason: [] for reason in REASONS}
    for postponement in postponed:
        by_reason[postponement.reason].append(postponement)
    notices: dict[str, list[Notice]] = defaultdict(list)
    for notice in sorted(day.notices, key=lambda notice: notice.position):
        notices[notice.kind].append(notice)

    pressing = [each for each in postponed if _is_pressing(each) and each.reason != "appointment_passed"]
    decisions = {
        "left_out": pressing,
        "appointment_passed": by_reason["appointment_passed"],
        "unreported": notices["unreported"],
        "long_waits": [team for team in teams if round(team.waiting_minutes, 3) > _LONG_WAIT_MINUTES],
        "held_later": notices["held_later"],
        "set_aside": notices["no_vehicle"] + notices["no_workers"],
        "bad_data": [each for each in by_reason["bad_data"] if not _is_pressing(each)],
    }
    return {
        "teams": teams,
        "stops": day.assignments,
        "postponed": postponed,
        "decisions": {kind: rows for kind, rows in decisions.items() if rows},
        "postponed_by_reason": {reason: rows for reason, rows in by_reason.items() if rows},
        "moved": notices["moved"],
        "timeline": timeline(teams, wording.formats.zone),
        "map": day_map(teams, postponed),
    }


def _is_pressing(postponement: Postponement) -> bool:
    return postponement.priority == "urgent" or postponement.is_due


def _most_pressing_first(postponement: Postponement) -> tuple[bool, bool, int, object]:
    return (
        postponement.priority != "urgent",
        not postponement.is_due,
        -postponement.times_postponed,
        natural_order(postponement.intervention),
    )
