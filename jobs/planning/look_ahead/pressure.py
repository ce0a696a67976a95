"""Says what share of the regular hours dated work needs, if each job is spread over the days it has left."""

from collections import defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from jobs.planning.day.calendar import Needs
from jobs.planning.day.terms import Pace
from jobs.planning.look_ahead import tuning
from jobs.planning.look_ahead.horizon import Horizon
from jobs.planning.look_ahead.pieces import Piece

Teams = frozenset[str]


class Pressure:
    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._day, self._calendar = horizon, horizon.day, horizon.day.calendar
        self.on = cache(self._pressure_on)
        self._teams = cache(self._able_teams)
        self._is_possible = cache(self._possible_days)
        self._days_so_far = cache(self._possible_days_so_far)
        self._sums = cache(self._needed_and_offered)
        # The seconds that each day of the horizon owes to the work that just those teams can do.
        self._needed: dict[Teams, NDArray[np.float64]] = defaultdict(lambda: np.zeros(len(horizon.days)))
        each_day: dict[Needs, float] = defaultdict(float)
        for piece in horizon.pieces.values():
            if not piece.is_undated:
                each_day[piece.work.needs] += piece.seconds / self._days_left(piece)
        for needs, seconds in each_day.items():
            self._needed[self._teams(needs)] += seconds * self._is_possible(needs)

    def teams_for(self, needs: Needs) -> int:
        return len(self._teams(needs))

    def _pressure_on(self, needs: Needs) -> float:
        """Returns the pressure on the teams that can do such work, or on all teams if that is higher."""
        days = self._is_possible(needs).copy()
        days[0] = not days[1:].any()
        sums = (self._sums(teams) for teams in (self._teams(needs), self._teams(Needs())))
        return max(float(needed[days].sum() / max(offered[days].sum(), 1)) for needed, offered in sums)

    def _needed_and_offered(self, teams: Teams) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        needed, offered = np.zeros((2, len(self._horizon.days)))
        for able, seconds in self._needed.items():
            if able and able <= teams:
                needed += seconds
        for turn, team in self._horizon.teams.items():
            if turn.team in teams:
                offered[turn.day] += team.regular_seconds
        return needed, offered

    def _days_left(self, piece: Piece) -> float:
        """Returns the days over which the piece's hours can be spread."""
        if piece.pace is Pace.LATE:
            return 1
        last: date = self._horizon.days[piece.last].date
        if not piece.is_forced and piece.work.due_date:
            last = max(piece.work.due_date, last)
        so_far, days = self._days_so_far(piece.work.needs), (last - self._day.date).days + 1
        return max(so_far[min(days, len(so_far)) - 1] * max(days / len(so_far), 1), 1)

    def _able_teams(self, needs: Needs) -> Teams:
        return frozenset(team.code for team in self._calendar.full_strength if needs.are_met_by(team))

    def _possible_days(self, needs: Needs) -> NDArray[np.bool_]:
        return np.array([self._calendar.is_possible(day.date, needs) for day in self._horizon.days])

    def _possible_days_so_far(self, needs: Needs) -> list[int]:
        dates = (self._day.date + timedelta(days) for days in range(tuning.DAYS_COUNTED))
        return list(accumulate(int(self._calendar.is_possible(day, needs)) for day in dates))
