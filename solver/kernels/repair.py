"""Makes given routes keep the rules, so that a search can start from them."""

from collections.abc import Sequence

import numpy as np

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Table, record_of
from solver.kernels.draft import draft_with
from solver.kernels.timing import Totals


def repaired(day: DayArrays, orders: Sequence[Sequence[int]]) -> Table:
    """A route that keeps the rules stays whole. Any other loses the stops that break them."""
    is_taken, kept = np.zeros(len(day.interventions), np.bool_), []
    for row, order in enumerate(orders):
        allowed = [index for index in dict.fromkeys(order) if day.able[index, row] and not is_taken[index]]
        kept.append(_stops_that_fit(day, row, allowed))
        is_taken[kept[-1]] = True
    return draft_with(day, kept)


def _stops_that_fit(day: DayArrays, row: int, order: list[int]) -> list[int]:
    team, work = record_of(day.teams, row), {index: record_of(day.interventions, index) for index in order}
    order = sorted(order, key=lambda index: not work[index].urgent)

    def visited(totals: Totals, site: int, index: int) -> Totals:
        arrived = timing.drive(totals, timing.leg(day, site, work[index].site))
        return timing.visit(arrived, work[index], timing.window(team, work[index]), 0.0)

    def can_end(totals: Totals, site: int) -> bool:
        return not timing.violation(team, timing.drive(totals, timing.leg(day, site, team.end_site)))

    # The whole is tried first, since a later stop may be the only way back from an earlier one.
    totals, site = timing.at_start(team), team.start_site
    for index in order:
        totals, site = visited(totals, site, index), work[index].site
    if can_end(totals, site):
        return order
    totals, site, kept = timing.at_start(team), team.start_site, []
    for index in order:
        if can_end(longer := visited(totals, site, index), work[index].site):
            totals, site = longer, work[index].site
            kept.append(index)
    return kept
