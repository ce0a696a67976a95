"""What each day of the horizon costs a piece of work, and what leaving it beyond the last day does."""

import math
from dataclasses import replace
from functools import cache, cached_property

import solver
from jobs.planning.day.calendar import Needs
from jobs.planning.day.day import Work
from jobs.planning.look_ahead.horizon import Horizon, Item, pin_skill
from jobs.planning.problem.build import hours_of, intervention_for

# Work left beyond the last day will cost a share of a trip: this, and more for each hour that it takes.
SHARE_OF_A_TRIP = 0.15
SHARE_OF_A_TRIP_EACH_HOUR = 0.1
# An hour of a later day has a price, as a share of its wages, that rises with the pressure of dated work.
# So a calm company waits for other work nearby, and a busy one uses today's hours before they are gone.
CALM_PRESSURE = 0.4
OVERTIME_PRESSURE = 0.85  # from here the price rises steeply, until overtime today is the cheaper way
STEEPNESS = 6
SHARE_WITHIN_THE_DAYS = 0.8  # of that price, which builds up day by day; the rest falls beyond the last
TIE_BREAK = 1e-3  # of the wages for a stop, for each day
UNDATED_SHARE_OF_WAGES_EACH_DAY = 0.1
TODAYS_WEIGHT = 10  # of a last chance today, against one on a later day
_HOURS_FOR_A_LATE_DAY = 10  # of a team's wages
_CLOSED = solver.Hours(open_spans=())


class DayPrices:
    def __init__(self, horizon: Horizon) -> None:
        self._horizon, self._day, self._days, self._legs = horizon, horizon.day, horizon.days, horizon.legs
        self._shifts = [{crew.shift.name: crew.shift for crew in each.crews} for each in self._days]
        self._ways: dict[Needs, list[tuple[int, int, float]]] = {}
        self._plain_hours = cache(lambda cost: solver.Hours(cost=cost))

    def intervention(self, item: Item, today: solver.Intervention | None) -> solver.Intervention:
        """`today` is the work as the day's own problem has it, which may have been cut or moved by hand."""
        work = item.work
        base = today or replace(
            intervention_for(self._day, work, self._legs, {}), code=item.code, seconds=item.seconds, due=False
        )
        hours, wages = {}, self._wages_for(base.seconds)
        has_hours = work.intervention.window_start or work.intervention.window_end or work.needs.opening_hours
        first = max(item.first, 1) if today is None or today.set_aside else item.first
        for number, (each, shifts) in enumerate(zip(self._days, self._shifts, strict=True)):
            cost = None
            if first <= number <= item.last:
                cost = self._cost_of_waiting(item, number - item.first, wages) + self._risk(item, number)
            for name, shift in shifts.items():
                if cost is None or not has_hours:
                    hours[f"{number} {name}"] = _CLOSED if cost is None else self._plain_hours(cost)
                else:
                    hours[f"{number} {name}"] = replace(hours_of(each, work, shift), cost=cost)
        pin = base.team if today and item.last == 0 else work.needs.team
        common = replace(
            base,
            team=None,
            skills=base.skills | ({pin_skill(pin)} if pin else set()),
            hours_by_shift=hours,
            set_aside=None,
        )
        if base.due and item.last == 0 and not (item.is_undated and base.due_to == "age"):
            return replace(common, times_left_pressing=TODAYS_WEIGHT * (1 + base.times_left_pressing) - 1)
        if work.is_urgent:
            return common
        if item.is_late:
            return replace(common, due=True, due_to="date", times_left_pressing=0)
        if item.is_forced:
            return replace(
                common, due=True, due_to="appointment" if work.intervention.appointment_date else "date"
            )
        has_own_cost = work.intervention.postpone_cost is not None and not base.due
        if (item.is_undated and not has_own_cost) or work.code in self._horizon.parts:
            return common
        if (
            item.is_undated
            and work.history.times_postponed + len(self._days) > self._day.settings.max_postponements
        ):
            beyond = 2 * self._lone_trip(work) + wages  # by its age it has to go within these days
        else:
            share = SHARE_OF_A_TRIP + SHARE_OF_A_TRIP_EACH_HOUR * base.seconds / 3600
            beyond = (
                share * self._lone_trip(work)
                + (1 - SHARE_WITHIN_THE_DAYS) * self._price_of_later_hours * wages
            )
        own = self._cost_of_waiting(item, len(self._days) - item.first, wages)
        return replace(common, due=False, postpone_cost=beyond + own, times_postponed=0)

    def as_soon_as_possible(self, item: Item) -> solver.Intervention:
        """For work that found no place on its own days. It may have any later one."""
        work = self.intervention(replace(item, last=len(self._days) - 1, is_forced=False), None)
        if item.is_undated:
            return replace(work, postpone_cost=self._wages_for(work.seconds) * 2, times_postponed=0)
        hours = {
            name: replace(each, cost=self._price_of_a_late_day * int(name.partition(" ")[0]))
            for name, each in work.hours_by_shift.items()
        }
        return replace(work, due=True, due_to="date", hours_by_shift=hours)

    def _wages_for(self, seconds: int) -> float:
        return self._hourly_cost * max(seconds, 60) / 3600

    @cached_property
    def _price_of_a_late_day(self) -> float:
        return _HOURS_FOR_A_LATE_DAY * self._hourly_cost

    def _risk(self, item: Item, number: int) -> float:
        """Where stops get missed, a day to spare is worth something."""
        if not item.is_forced or item.is_late or item.first == item.last:
            return 0
        return self._price_of_a_late_day * self._day.snapshot.missed_share ** (1 + item.last - number)

    def _cost_of_waiting(self, item: Item, days: int, wages: float) -> float:
        own, settings = item.work.intervention.postpone_cost, self._day.settings
        if item.is_late:
            return days * self._price_of_a_late_day
        each_day = TIE_BREAK + SHARE_WITHIN_THE_DAYS * self._price_of_later_hours / len(self._days)
        if own is None:
            return days * wages * (UNDATED_SHARE_OF_WAGES_EACH_DAY if item.is_undated else each_day)
        ages = (
            min(item.work.history.times_postponed + each, settings.max_postponements) for each in range(days)
        )
        return sum(own * settings.postpone_growth**age for age in ages) + days * wages * each_day

    @cached_property
    def _price_of_later_hours(self) -> float:
        """The pressure is the share of regular hours that dated work needs, spread over its days."""
        hours = sum(team.regular_seconds for teams in self._horizon.teams for team in teams) / (
            len(self._days) - 1
        )
        needed = sum(
            item.seconds / self._days_left(item)
            for item in self._horizon.items.values()
            if not item.is_undated
        )
        pressure = min(needed / max(hours, 1), 2)
        return max(pressure - CALM_PRESSURE, 0) + STEEPNESS * max(pressure - OVERTIME_PRESSURE, 0)

    def _days_left(self, item: Item) -> float:
        """Working days, reckoned beyond the last day as five in seven."""
        if item.is_late:
            return 1
        if item.is_forced or not item.work.due_date:
            return 1 + item.last
        return len(self._days) + (item.work.due_date - self._days[-1].date).days * 5 / 7

    @cached_property
    def _hourly_cost(self) -> float:
        return sum(team.hourly_cost for team in self._horizon.all_teams) / len(self._horizon.all_teams) or 1.0

    def _lone_trip(self, work: Work) -> float:
        """Its travel alone, from the nearest of the able teams' bases."""
        if work.needs not in self._ways:
            rates: dict[tuple[int, int], float] = {}
            for team in filter(work.needs.are_met_by, self._horizon.all_teams):
                way = team.start_site, team.end_site
                rates[way] = min(rates.get(way, math.inf), team.cost_per_km / 1000)
            self._ways[work.needs] = [(*way, rate) for way, rate in rates.items()]
        site, leg = self._legs.rows[work.site.code], self._legs.legs.leg
        return float(
            min(
                (
                    (leg(start, site)[0] + leg(site, end)[0]) * rate
                    for start, end, rate in self._ways[work.needs]
                ),
                default=0,
            )
        )
