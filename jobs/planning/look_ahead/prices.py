"""Says what each day of the horizon costs a piece of work, and what leaving it beyond the last day does."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import solver
from jobs.planning.day.calendar import Needs
from jobs.planning.day.terms import DueTo, Pace
from jobs.planning.day.work import Work
from jobs.planning.look_ahead import tuning
from jobs.planning.look_ahead.horizon import Horizon
from jobs.planning.look_ahead.joint import shift_name
from jobs.planning.look_ahead.pieces import Piece
from jobs.planning.look_ahead.pressure import Pressure
from jobs.planning.problem.build import hours_of, intervention_for
from solver import Importance, Rank

_CLOSED = solver.Hours(open_spans=())


class DayPrices:
    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._day, self._days, self._legs = horizon, horizon.day, horizon.days, horizon.legs
        teams = horizon.each_team_once
        self._hourly_cost = sum(team.hourly_cost for team in teams) / len(teams) or 1.0
        self._price_of_a_late_day = tuning.HOURS_FOR_A_LATE_DAY * self._hourly_cost
        self._plain_hours = cache(lambda cost: solver.Hours(cost=cost))
        self._ways = cache(self._ways_of)
        self._pressure = Pressure(horizon)
        self._callout_cost = max(team.callout_cost for team in teams)

    def intervention(self, piece: Piece) -> solver.Intervention:
        """Returns the piece as the search of all the days sees it."""
        work, terms = piece.work, piece.terms

        def cost_on(number: int) -> float:
            return self._cost_of_waiting(piece, number - piece.first) + self._risk(piece, number)

        found, importance = self._priced(piece, cost_on), terms.importance
        if piece.last == 0 and terms.due_to and not (piece.is_undated and terms.due_to is DueTo.AGE):
            weight = tuning.TODAYS_WEIGHT * importance.weight
            return replace(found, importance=Importance(importance.rank, weight))
        is_promised = work.intervention.appointment_date and not (piece.part or work.is_begun)
        if work.is_urgent:
            return replace(found, importance=terms.importance_when_due) if is_promised else found
        if piece.pace is Pace.LATE:
            return replace(found, importance=Importance(Rank.DATED))
        if piece.is_forced:
            rank = Rank.PROMISED if is_promised else Rank.DATED
            if piece.is_a_part and not (is_promised or terms.is_pressing):
                rank = Rank.OLD  # Long work does not begin where it would make other work late.
            return replace(found, importance=Importance(rank, importance.weight))
        if piece.is_a_part or (
            piece.is_undated and (work.intervention.postpone_cost is None or terms.due_to)
        ):
            return found
        if work.code in self._horizon.backlog.past_overtime:
            return replace(found, importance=Importance(Rank.OLD, tuning.WEIGHT_WITH_NO_ROOM_LATER))
        cost = self._cost_beyond(piece) + self._cost_of_waiting(piece, len(self._days) - piece.first)
        return replace(found, importance=Importance(), postpone_cost=cost, times_postponed=0)

    def _cost_beyond(self, piece: Piece) -> float:
        """Returns what the piece is expected to cost on some day after the last."""
        work, wages, settings = piece.work, self._wages_for(piece), self._day.settings
        trip, days_waited = self._lone_trip(work), work.history.times_postponed + len(self._days)
        if piece.is_undated and days_waited > settings.max_postponements:
            return tuning.TRIPS_FOR_AGED_WORK * trip + wages
        share = tuning.SHARE_OF_A_TRIP + tuning.SHARE_OF_A_TRIP_EACH_HOUR * piece.seconds / 3600
        cost = share * trip + (1 - tuning.SHARE_WITHIN_THE_DAYS) * self._price_of_later_hours(work) * wages
        if work.code in self._horizon.backlog.past_regular_hours or work.code in self._horizon.awaited:
            return max(cost, trip + self._callout_cost + settings.postpone_wage_factor * wages)
        return cost

    def as_soon_as_possible(self, piece: Piece) -> solver.Intervention:
        """Returns a piece that found no place on its own days, so that it may have any later one."""
        piece = replace(piece, last=len(self._days) - 1)
        if piece.is_undated:
            found = self._priced(piece, lambda number: self._cost_of_waiting(piece, number - piece.first))
            cost = tuning.WAGES_FOR_UNPLACED_WORK * self._wages_for(piece)
            return replace(found, importance=Importance(), postpone_cost=cost, times_postponed=0)
        found = self._priced(piece, lambda number: self._price_of_a_late_day * number)
        rank = Rank.URGENT_AND_DUE if piece.work.is_urgent else Rank.DATED
        return replace(found, importance=Importance(rank, 1 if piece.pace is Pace.LATE else found.weight))

    def _priced(self, piece: Piece, cost_on: Callable[[int], float]) -> solver.Intervention:
        """Returns the piece with its hours and cost on each of its days, and closed on the others."""
        work, hours = piece.work, {}
        for number, day in enumerate(self._days):
            cost = cost_on(number) if piece.first <= number <= piece.last else None
            for name, shift in day.shifts.items():
                if cost is None or not work.has_hours:
                    hours[shift_name(number, name)] = _CLOSED if cost is None else self._plain_hours(cost)
                else:
                    hours[shift_name(number, name)] = replace(hours_of(day, work, shift), cost=cost)
        found = self._horizon.today.interventions.get(work.code)
        found = found or intervention_for(self._day, piece.terms, self._legs)
        team = work.needs.team if piece.last else piece.terms.team
        return replace(found, seconds=piece.seconds, team=team, hours_by_shift=hours, set_aside=None)

    def _wages_for(self, piece: Piece) -> float:
        return self._hourly_cost * max(piece.seconds, 60) / 3600

    def _risk(self, piece: Piece, number: int) -> float:
        """Returns the cost of having few days to spare, in a company whose stops get missed."""
        if piece.pace is not Pace.BY_ITS_DATE or piece.first == piece.last:
            return 0
        return self._price_of_a_late_day * self._day.snapshot.missed_share ** (1 + piece.last - number)

    def _cost_of_waiting(self, piece: Piece, days: int) -> float:
        own, wages = piece.work.intervention.postpone_cost, self._wages_for(piece)
        if piece.pace is Pace.LATE:
            return days * self._price_of_a_late_day
        within_the_days = tuning.SHARE_WITHIN_THE_DAYS * self._price_of_later_hours(piece.work)
        each_day = tuning.TIE_BREAK + within_the_days / len(self._days)
        if piece.work.code in self._horizon.awaited:  # The work that follows it may need every day.
            each_day += (
                tuning.UNDATED_SHARE_OF_WAGES_EACH_DAY
                + (self._lone_trip(piece.work) + self._callout_cost) / wages
            )
        if own is None:
            return days * wages * (tuning.UNDATED_SHARE_OF_WAGES_EACH_DAY if piece.is_undated else each_day)
        age, settings = piece.work.history.times_postponed, self._day.settings
        ages = (min(age + each, settings.max_postponements) for each in range(days))
        return sum(own * settings.postpone_growth**age for age in ages) + days * wages * each_day

    def _price_of_later_hours(self, work: Work) -> float:
        """Returns a share of wages. It rises with the pressure on the teams that can do the work."""
        pressure = min(self._pressure.on(work.needs), tuning.MOST_PRESSURE)
        steep = tuning.STEEPNESS * max(pressure - tuning.OVERTIME_PRESSURE, 0)
        calm = tuning.CALM_PRESSURE * min(self._pressure.teams_for(work.needs) / tuning.TEAMS_FOR_CALM, 1)
        return max(pressure - calm, 0) + steep

    def _lone_trip(self, work: Work) -> float:
        """Returns the cost of driving to the work and back, for the able team that does it cheapest."""
        site, leg = self._legs.rows[work.site.code], self._legs.legs.leg
        ways = self._ways(work.needs).items()
        costs = ((leg(start, site)[0] + leg(site, end)[0]) * rate for (start, end), rate in ways)
        return float(min(costs, default=0))

    def _ways_of(self, needs: Needs) -> dict[tuple[int, int], float]:
        """Returns the least cost of a metre for each pair of a start and an end site, of the able teams."""
        rates: dict[tuple[int, int], float] = {}
        for team in filter(needs.are_met_by, self._horizon.each_team_once):
            way = team.start_site, team.end_site
            rates[way] = min(rates.get(way, math.inf), team.cost_per_km / 1000)
        return rates
