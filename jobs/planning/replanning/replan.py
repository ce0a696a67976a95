"""Plans a day again from the plan that people hold, so that only what has to change does."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

import solver
from jobs.planning.changes.digests import Changes, changes_since
from jobs.planning.day.day import Day
from jobs.planning.problem.one_route import Orders, Search, orders_of, tried, with_one_more
from jobs.planning.sentences import reason
from models.values.day_plan import DayPlan

_MOST_MENDED = 0.2  # of the work; more changes than that call for a search of the whole day
_LEAST_SECONDS = 1.5
_SECONDS_FOR_EACH_CHANGE = 0.25


@dataclass(frozen=True)
class Held:
    """The standing plan, as far as it is still about the problem's teams and work."""

    orders: Orders
    by_hand: dict[str, str]  # the team of each stop that was put there by hand
    taken_off: set[str]


def held_by(standing: DayPlan, problem: solver.Problem) -> Held:
    work = {each.code: each for each in problem.interventions}
    teams = {each.code: each for each in problem.teams}
    orders: Orders = {code: [] for code in teams}
    by_hand = {}
    for stop in sorted(standing.assignments, key=lambda stop: stop.position):
        each, team = work.get(stop.intervention), teams.get(stop.team)
        if each and team and not (stop.outcome or each.set_aside or team.under_way.has_dropped_out):
            orders[team.code].append(each.code)
            if stop.by_hand and not tried(problem, team, [each]).violations:
                by_hand[each.code] = team.code
    taken_off = {left.intervention for left in standing.postponements if left.sentence == "taken_off"}
    return Held(orders, by_hand, taken_off)


def with_hand_moves(problem: solver.Problem, held: Held) -> solver.Problem:
    """A stop that was put there by hand counts as an appointment with that team."""

    def kept(work: solver.Intervention) -> solver.Intervention:
        if work.code in held.taken_off:
            return replace(work, set_aside=work.set_aside or reason(solver.Reason.LEFT_OFF, "taken_off"))
        if work.code in held.by_hand:
            return replace(work, team=held.by_hand[work.code], due=True, due_to="appointment")
        return work

    return replace(problem, interventions=tuple(map(kept, problem.interventions)))


def planned_again(
    day: Day, standing: DayPlan, problem: solver.Problem, held: Held, options: solver.Options, search: Search
) -> solver.Plan:
    changes, (as_held, violations) = changes_since(standing, day), solver.evaluate(problem, held.orders)
    had = {stop.intervention: stop.team for stop in standing.assignments}
    has = {code: team for team, codes in held.orders.items() for code in codes}
    loose = {each.code for each in problem.interventions if each.code in had and each.code not in has}
    emptied = {stop.team for stop in standing.assignments if stop.outcome in ("missed", "cancelled")}
    changes = replace(
        changes,
        work=changes.work | loose,
        teams=changes.teams
        | emptied
        | {each.team for each in violations}
        | {had[code] for code in (changes.work | loose) & had.keys()},
    )
    if not changes:
        return replace(
            as_held, provenance=replace(as_held.provenance, proven_optimal=standing.plan.proven_optimal)
        )

    cost = day.settings.change_cost
    steered = replace(problem, pair_costs=_change_costs(problem, has, changes.work, cost))
    found = search(steered, _for_so_many(options, changes, problem, held), held.orders)
    orders = _related_moves(problem, held.orders, orders_of(found), changes)
    orders = _in_the_old_orders(problem, held, orders, cost)
    plan = solver.evaluate(problem, orders).plan
    if not (changes.teams or changes.is_everything or changes.later_days):
        filled = orders_of(
            search(steered, replace(options, method="anneal", seconds=None, moves=0), held.orders)
        )
        inserted = solver.evaluate(problem, _related_moves(problem, held.orders, filled, changes)).plan
        before = as_held.cost.total - sum(
            left.cost for left in as_held.postponements if left.intervention in changes.work
        )
        moved = len(has.items() - {(code, team) for team, codes in orders.items() for code in codes})
        # A saving beyond what the new work costs has nothing to do with it.
        worth = _left_out(problem, plan), max(plan.cost.total, before) + cost * moved
        plan = plan if worth < (_left_out(problem, inserted), inserted.cost.total) else inserted
    is_proven = found.provenance.proven_optimal and orders_of(plan) == orders_of(found) and not (cost and has)
    return replace(plan, provenance=replace(found.provenance, proven_optimal=is_proven))


def _related_moves(problem: solver.Problem, old: Orders, new: Orders, changes: Changes) -> Orders:
    """Of the search's moves, those that bear on a change, or that find a place for pressing work."""
    pressing = {each.code for each in problem.interventions if each.urgent or each.due}.difference(
        *old.values()
    )
    orders = dict(old)
    if changes.later_days:  # a later day may have lost the room for any of it
        pressing = {each.code for each in problem.interventions}.difference(*old.values())
    for teams, work in _groups_of_moves(old, new):
        if changes.is_everything or teams & changes.teams or work & (changes.work | pressing):
            orders |= {team: new[team] for team in teams}
    return orders


def _left_out(problem: solver.Problem, plan: solver.Plan) -> list[int]:
    """For each line of the order of importance."""
    left, weights = {each.intervention for each in plan.postponements}, Counter[int]()
    for each in (each for each in problem.interventions if each.code in left):
        weights[each.rank] += 1 + each.times_left_pressing
    return [weights[rank] for rank in range(5, 0, -1)]


def _in_the_old_orders(problem: solver.Problem, held: Held, orders: Orders, cost: float) -> Orders:
    by_code, orders = {each.code: each for each in problem.interventions}, dict(orders)
    for team in (team for team in problem.teams if orders[team.code] != held.orders[team.code]):
        stops = [by_code[code] for code in orders[team.code]]
        allowed = np.inf if team.code in held.by_hand.values() else cost
        orders[team.code] = _in_the_old_order(problem, team, stops, held.orders[team.code], allowed)
    return orders


def _change_costs(
    problem: solver.Problem, holder: dict[str, str], changed: set[str], cost: float
) -> np.ndarray:
    """Taking work off the day costs as much as giving it to another team, as does adding other work."""
    column = {team.code: number for number, team in enumerate(problem.teams)}
    costs = np.zeros((len(problem.interventions), len(column) + 1), np.float32)
    for row, work in zip(costs, problem.interventions, strict=True):
        if work.code in holder:
            row[:], row[column[holder[work.code]]] = cost, 0
        elif work.code not in changed:
            row[:-1] = cost
    return costs


def _for_so_many(
    options: solver.Options, changes: Changes, problem: solver.Problem, held: Held
) -> solver.Options:
    """Somebody may be waiting on the phone, so a few changes get a short search around them."""
    count = len(changes.work) + sum(len(held.orders.get(team, ())) for team in changes.teams)
    if changes.is_everything or len(changes.work) > _MOST_MENDED * len(problem.interventions):
        return options
    if options.seconds is None and options.moves is None:
        seconds = min(
            _LEAST_SECONDS + _SECONDS_FOR_EACH_CHANGE * count,
            solver.default_seconds(len(problem.interventions)),
        )
        options = replace(options, seconds=seconds)
    return replace(options, mending=True)


def _groups_of_moves(old: Orders, new: Orders) -> Iterator[tuple[set[str], set[str]]]:
    """Teams that have handed work to each other, and that work. Each group can be kept or undone alone."""
    differs = {team: set(old[team]) ^ set(new[team]) for team in old if old[team] != new[team]}
    while differs:
        team, work = differs.popitem()
        teams = {team}
        while tied := [other for other, codes in differs.items() if codes & work]:
            teams.update(tied)
            work = work.union(*(differs.pop(other) for other in tied))
        yield teams, work


def _in_the_old_order(
    problem: solver.Problem,
    team: solver.Team,
    stops: list[solver.Intervention],
    old: list[str],
    allowed: float,
) -> list[str]:
    """Customers have been told their times, so a new order has to save as much as a new team would."""
    kept = [each for each in stops if each.code in old]
    route = sorted(kept, key=lambda each: old.index(each.code))
    if route == kept:
        return [each.code for each in stops]
    trial = tried(problem, team, route)
    for each in (each for each in stops if each.code not in old):
        route, trial = with_one_more(problem, team, route, each)
    is_good = (
        not trial.violations
        and trial.plan.cost.total <= tried(problem, team, stops).plan.cost.total + allowed
    )
    return [each.code for each in (route if is_good else stops)]
