"""The proven optimum of a small day, by dynamic programming over sets of interventions.

First, for one team at a time, the cheapest route through every set. Then the cheapest way to
share each set among the teams so far. A set is a bit mask.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.draft import empty_draft
from solver.kernels.jit import kernel, subkernel
from solver.model.limits import TooLargeError
from solver.model.options import Options
from solver.model.problem import Problem
from solver.search.budget import Budget

MAX_INTERVENTIONS = 16  # a path packs each of them into four of its 64 bits
MAX_SETS = 2**22  # over all teams: 64 teams at 16 interventions, and twice as many for each one fewer
SETS_AT_ONCE = 2048
MOST_IN_EVERY_ORDER = 8

# A way through a set. Both length and time count, so a set keeps all that no other beats on both.
LABEL = np.dtype([*timing.TOTALS, ("path", "i8")])
TOUR = np.dtype([("cost", "f8"), ("path", "i8")])  # the cost is what it adds to a day with no new work


class Ways(NamedTuple):
    labels: Table
    first: NDArray[np.int64]  # a set's labels run from first[set] to first[set + 1]
    cheapest: Table  # a tour for each set
    visits: Table  # room for one route to be walked


def check_size(problem: Problem) -> None:
    way_out = "Use the method anneal, which takes a day of any size."
    count = 0
    for each in problem.interventions:
        able = (
            team
            for team in problem.teams
            if each.allows(team) and team.may_do(each.skills, each.access, each.team, each.min_workers)
        )
        count += not each.set_aside and any(not team.under_way.has_dropped_out for team in able)
        if count > MAX_INTERVENTIONS:
            raise TooLargeError(
                f"The exact method takes at most {MAX_INTERVENTIONS} interventions, "
                f"and the day has {len(problem.interventions):,}. {way_out}"
            )
    if len(problem.teams) > MAX_SETS >> count:
        raise TooLargeError(
            f"With {count} interventions the exact method takes at most {MAX_SETS >> count:,} teams, "
            f"and the day has {len(problem.teams):,}. {way_out}"
        )


def proves(day: DayArrays) -> bool:
    """With a movable break or a floating start, no way is sure to beat another, so all orders are tried.

    A larger day has too many. It gets the best of the ways that are shortest or quickest.
    """
    return bool(
        not day.teams["has_choices"].any() or np.count_nonzero(day.able.any(axis=1)) <= MOST_IN_EVERY_ORDER
    )


def search(whole: DayArrays, start: Table, options: Options, budget: Budget) -> Table:
    plannable = np.flatnonzero(whole.able.any(axis=1))
    day = whole.part(plannable, np.arange(len(whole.teams)))
    sets = np.arange(1 << len(plannable))
    costs = np.where(sets == 0, 0.0, np.inf)  # of serving just that set, with the teams so far
    choices = []
    for team in range(len(day.teams)):
        tours, shares = _cheapest_tours(day, team, budget), np.zeros_like(sets)
        _add_team(costs, tours, shares)
        choices.append((shares, tours["path"]))

    left = (sets[:, None] >> np.arange(len(plannable))) & 1 == 0
    table = day.interventions
    weights = [left @ (table["weight"] * (table["rank"] == rank)) for rank in np.unique(table["rank"])]
    served = int(np.lexsort((costs + left @ table["stake"], *weights, np.isinf(costs)))[0])
    draft = empty_draft(whole)
    for team, (shares, paths) in reversed(list(enumerate(choices))):
        share = int(shares[served])
        for back, position in enumerate(reversed(range(share.bit_count()))):
            draft[plannable[paths[share] >> 4 * back & 15]] = team, position
        served ^= share
    return draft


def _cheapest_tours(day: DayArrays, team: int, budget: Budget) -> Table:
    count = 1 << len(day.interventions)
    visits = np.zeros(MAX_INTERVENTIONS, timing.VISIT)
    ways = Ways(np.zeros(8 * count, LABEL), np.ones(count + 1, np.int64), np.zeros(count, TOUR), visits)
    ways.first[0] = 0  # the empty set has one label: the team at its start
    done = 1
    while done < count:
        goal = min(done + SETS_AT_ONCE, count)
        done = _explore(day, team, ways, done, goal)
        if done < goal:
            ways = ways._replace(labels=np.concatenate([ways.labels, ways.labels]))
        budget.report((team + done / count) / len(day.teams))
    return ways.cheapest


@kernel
def _explore(day: DayArrays, team: int, ways: Ways, begin: int, goal: int) -> int:
    """Label a range of sets. Returns where it stopped, which is early if the labels need more room."""
    for members in range(begin, goal):
        end = ways.first[members]
        for last in range(len(day.interventions)):
            if members >> last & 1 and day.able[last, team]:
                before = members ^ (1 << last)
                if end + ways.first[before + 1] - ways.first[before] > len(ways.labels):
                    return members
                end += _extend(day, team, ways, (before, last), ways.labels[end:])
        ways.first[members + 1] = end
        _drive_home(day, team, ways, members)
    return goal


@subkernel
def _extend(day: DayArrays, row: int, ways: Ways, step: tuple[int, int], front: Table) -> int:
    """Go on from every way through a set to one more intervention. Returns how many ways are kept."""
    before, last = step
    team, size = day.teams[row], 0
    keeps_all = team.has_choices and len(day.interventions) <= MOST_IN_EVERY_ORDER
    for number in range(ways.first[before], ways.first[before + 1]):
        label = ways.labels[number]
        path = label.path << 4 | last
        _list_visits(ways, path, label.size + 1)
        totals = timing.timed(day, row, ways.visits[: label.size + 1], False, 0).totals
        if not timing.violation(team, totals):
            timing.store_totals(front[size], totals)
            front[size].path = path
            size = size + 1 if keeps_all else _admit(front, size)
    return size


@subkernel
def _list_visits(ways: Ways, path: int, count: int) -> None:
    for position in range(count):
        ways.visits[position].intervention = path >> 4 * (count - 1 - position) & 15


@subkernel
def _admit(front: Table, size: int) -> int:
    """Weigh the label just past the front against those in it. Returns the front's new size."""
    new, kept = timing.totals_in(front[size]), 0
    for row in range(size):
        if timing.is_no_worse(timing.totals_in(front[row]), new):
            return size
    for row in range(size):
        if not timing.is_no_worse(new, timing.totals_in(front[row])):
            front[kept] = front[row]
            kept += 1
    front[kept] = front[size]
    return kept + 1


@subkernel
def _drive_home(day: DayArrays, row: int, ways: Ways, members: int) -> None:
    team, tour = day.teams[row], ways.cheapest[members]
    tour.cost, sunk = np.inf, timing.cost_with_no_work(day, row, ways.visits)
    for number in range(ways.first[members], ways.first[members + 1]):
        label = ways.labels[number]
        _list_visits(ways, label.path, label.size)
        totals = timing.totals_of(day, row, ways.visits[: label.size])
        cost = timing.route_cost(team, totals) - sunk
        if not timing.violation(team, totals) and cost < tour.cost:
            tour.cost, tour.path = cost, label.path


@kernel
def _add_team(costs: NDArray[np.float64], tours: Table, shares: NDArray[np.int64]) -> None:
    """Let one more team take any share of each set. Larger sets go first, as they read smaller ones."""
    for members in range(len(costs) - 1, 0, -1):
        share = members
        while share:
            cost = costs[members ^ share] + tours[share].cost
            if cost < costs[members]:
                costs[members], shares[members] = cost, share
            share = (share - 1) & members
