"""The time axis that all teams share in the report."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from templates.team_day import TeamDay

_HOUR = timedelta(hours=1)
_MAX_STEPS = 12


@dataclass(frozen=True)
class Timeline:
    ticks: list[datetime]  # whole hours, from before the first team leaves until after the last is back

    def percent(self, moment: datetime) -> float:
        return round(100 * (moment - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]), 2)


def timeline(teams: list[TeamDay], zone: ZoneInfo) -> Timeline | None:
    out = [team for team in teams if team.stops]
    if not out:
        return None
    first = min(min(team.route.leaves_at, team.lines[0].starts_at) for team in out)
    start = first.astimezone(zone).replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    hours = max(1, math.ceil((max(team.route.returns_at for team in out) - start) / _HOUR))
    step = math.ceil(hours / _MAX_STEPS)
    return Timeline([start + hour * _HOUR for hour in range(0, hours + step, step)])
