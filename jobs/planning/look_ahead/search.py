"""Chooses a day's work by planning it together with the days after it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

import solver
from jobs.planning.look_ahead.horizon import Horizon, Item
from jobs.planning.look_ahead.prices import DayPrices
from jobs.planning.problem.one_route import Orders, orders_of

# With a standing backlog, some work with no date goes whatever it costs, so that none waits for ever.
_OVERDUE_FACTOR = 2  # times max_postponements
_TEAMS_FOR_EACH_OVERDUE = 4
_SHARE_FOR_DATED_WORK = 0.5
_SHARE_FOR_THE_DAY_ALONE = 0.12


class LookAhead:
    """Its `search` stands in for the solver's. It leaves the later days' routes in `later`."""

    def __init__(
        self, horizon: Horizon, on_progress: Callable[[solver.Progress], None] | None = None
    ) -> None:
        self.horizon, self.prices, self._on_progress = horizon, DayPrices(horizon), on_progress
        self.later = self._as_last_expected()
        self.chosen: set[str] = set()  # for the day itself
        self.plan: solver.Plan | None = None  # of all the days, by the latest search

    def search(self, problem: solver.Problem, options: solver.Options, start: Orders | None) -> solver.Plan:
        """Dated work comes first, on overtime if it must. Work with no date then fills the hours left."""
        horizon, today = self.horizon, {each.code: each for each in problem.interventions}
        items = [self._as_moved(item, today.get(item.code)) for item in horizon.items.values()]
        overdue = self._overdue(
            problem, [item for item in items if item.is_undated and item.last == 0], today
        )
        fillers = [
            item
            for item in items
            if item.is_undated and item.code not in overdue and not _is_placed_by_hand(today.get(item.code))
        ]
        filler_codes = {item.code for item in fillers}
        dated = [
            self.prices.intervention(item, today.get(item.code))
            for item in items
            if item.code not in filler_codes
        ]
        teams = [*(horizon.as_one_of_many(0, team) for team in problem.teams), *horizon.later_teams()]
        if options.seconds is None and options.moves is None:
            options = replace(options, seconds=solver.default_seconds(len(items)))
        alone = 0 if problem.pair_costs is not None else _SHARE_FOR_THE_DAY_ALONE  # not when planning again
        last_options, options = _share_of(options, alone) if alone else None, _share_of(options, 1 - alone)
        share = 1.0 if not fillers else _SHARE_FOR_DATED_WORK * len(dated) / len(items) + 0.05
        start = {**self.later, **(start or {})}
        plan = self._solved(problem, teams, dated, _share_of(options, share), start)
        moves, seconds = plan.provenance.moves, plan.provenance.seconds
        if fillers:
            teams = [
                _without_more_overtime(team, route) for team, route in zip(teams, plan.routes, strict=True)
            ]
            everything = [*dated, *(self.prices.intervention(item, today.get(item.code)) for item in fillers)]
            plan = self._solved(
                problem,
                teams,
                everything,
                _share_of(options, 1 - share),
                _with_fillers(orders_of(plan), start, filler_codes),
            )
            moves, seconds = moves + plan.provenance.moves, seconds + plan.provenance.seconds
        self.plan = plan
        self.later = {team: codes for team, codes in orders_of(plan).items() if horizon.day_and_team(team)[0]}
        plan = replace(plan, routes=plan.routes[: len(problem.teams)])
        self.chosen = {code for codes in orders_of(plan).values() for code in codes}
        if last_options:
            orders = orders_of(plan)
            plan = solver.solve(_with_only(problem, orders), last_options, self._on_progress, orders)
            moves, seconds = moves + plan.provenance.moves, seconds + plan.provenance.seconds
        return replace(
            plan, provenance=replace(plan.provenance, moves=moves, seconds=seconds, proven_optimal=False)
        )

    def _solved(
        self,
        today: solver.Problem,
        teams: Sequence[solver.Team],
        work: Sequence[solver.Intervention],
        options: solver.Options,
        start: Orders,
    ) -> solver.Plan:
        whole = replace(
            today, teams=tuple(teams), interventions=tuple(work), company=None, gives_advice=False, balance=0
        )
        return solver.solve(
            replace(whole, pair_costs=_change_costs(today, whole)),
            options,
            self._on_progress,
            within(whole, start),
        )

    def _as_moved(self, item: Item, today: solver.Intervention | None) -> Item:
        return replace(item, first=0, last=0) if _is_placed_by_hand(today) else item

    def _overdue(
        self, problem: solver.Problem, aged: list[Item], today: dict[str, solver.Intervention]
    ) -> set[str]:
        """Those that have waited far too long, and those that no regular day could hold."""
        most = _OVERDUE_FACTOR * max(self.horizon.day.settings.max_postponements, 1)
        leg = problem.legs.leg
        bases = {(team.start_site, team.end_site, team.regular_seconds) for team in problem.teams}
        too_long = {
            work.code
            for work in (today[item.code] for item in aged if item.code in today)
            if all(
                leg(start, work.site)[1] + work.setup_seconds + work.seconds + leg(work.site, end)[1]
                > regular
                for start, end, regular in bases
            )
        }
        oldest = sorted(
            (
                item
                for item in aged
                if item.work.history.times_postponed >= most and item.code not in too_long
            ),
            key=lambda item: -item.work.history.times_postponed,
        )
        return too_long | {item.code for item in oldest[: 1 + len(problem.teams) // _TEAMS_FOR_EACH_OVERDUE]}

    def _as_last_expected(self) -> Orders:
        numbers = {each.date: number for number, each in enumerate(self.horizon.days)}
        orders = defaultdict(list)
        for row in sorted(self.horizon.day.snapshot.expectations, key=lambda row: row.position or 0):
            if row.expected_date in numbers and row.team:
                orders[self.horizon.team_code(numbers[row.expected_date], row.team)].append(row.intervention)
        return dict(orders)


def within(problem: solver.Problem, orders: Orders) -> Orders:
    work = {each.code for each in problem.interventions}
    return {team.code: [code for code in orders.get(team.code, ()) if code in work] for team in problem.teams}


def _with_only(problem: solver.Problem, orders: Orders) -> solver.Problem:
    """The work that was chosen, all of which must stay."""
    chosen = {code for codes in orders.values() for code in codes}
    work = (replace(each, due=True) for each in problem.interventions if each.code in chosen)
    return replace(problem, interventions=tuple(work), gives_advice=False)


def _is_placed_by_hand(work: solver.Intervention | None) -> bool:
    return work is not None and work.due and work.due_to == "appointment"


def _without_more_overtime(team: solver.Team, route: solver.Route) -> solver.Team:
    return replace(team, max_overtime_seconds=route.overtime_seconds)


def _with_fillers(dated: Orders, start: Orders, fillers: set[str]) -> Orders:
    """A route whose dated work is as it was gets its other work back, in its old places."""
    return {
        team: start[team]
        if [code for code in start.get(team, ()) if code not in fillers] == codes and team in start
        else codes
        for team, codes in dated.items()
    }


def _share_of(options: solver.Options, share: float) -> solver.Options:
    if options.moves is not None:
        return replace(options, moves=int(options.moves * share))
    return replace(options, seconds=(options.seconds or 0) * share)


def _change_costs(today: solver.Problem, whole: solver.Problem) -> np.ndarray | None:
    """Those of the day's own problem. A later day counts as leaving the work out."""
    if today.pair_costs is None:
        return None
    given = np.asarray(today.pair_costs)
    rows = {each.code: row for row, each in enumerate(today.interventions)}
    costs = np.zeros((len(whole.interventions), len(whole.teams) + 1), np.float32)
    for cells, work in zip(costs, whole.interventions, strict=True):
        if work.code in rows:
            cells[:], cells[: len(today.teams)] = given[rows[work.code], -1], given[rows[work.code], :-1]
    return costs
