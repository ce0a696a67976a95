"""A problem as arrays, which is how kernels read it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.legs import NO_ROAD, Estimate

Table = NDArray[Any]  # an array of records
Record = Any  # one row of a table, whose fields kernels read as attributes
NEVER = NO_ROAD // 2  # later than any shift ends, yet sooner than a leg with no road does

INTERVENTION = np.dtype(
    [
        ("site", "u4"),
        ("seconds", "i4"),
        ("load", "f8"),
        ("setup_seconds", "i4"),
        ("urgent", "?"),
        ("splittable", "?"),
        ("leads", "?"),  # it is urgent, and has no opening before which routine work could fit
        ("needs_walk", "?"),  # the sums of `summaries.py` only bound a route that has it
        # The rest are filled in by `prices.py`.
        ("rank", "i1"),  # in the order of importance; 0 unless urgent or due
        ("weight", "i8"),  # within that rank
        ("trip_cost", "f8"),  # of the cheapest trip for it alone
        ("postpone_cost", "f8"),
        ("stake", "f8"),  # that, and what only steers
        ("surcharge", "f8"),  # on the stake, for the length of one task
        ("price", "f8"),  # all of these in one rough figure
    ],
    align=True,
)
HOURS = np.dtype(
    [
        ("window_start", "i4"),
        ("window_end", "i4"),
        ("first_span", "i4"),  # the rows of `spans` in which the site is open; none if it always is
        ("end_span", "i4"),
        ("first_start", "i4"),  # by the window and those spans together
        ("last_start", "i4"),
        ("cost", "f8"),
    ]
)
TEAM = np.dtype(
    [
        ("start_site", "u4"),  # of what is left to plan: its last fixed stop's, if it has one
        ("end_site", "u4"),
        ("shift", "u4"),  # its column of `hours`
        ("shift_start", "i4"),
        ("latest_start", "i4"),
        ("earliest_start", "i4"),  # 0, except while `solver/answer/breaks.py` tries a departure
        ("latest_end", "i4"),
        ("break_start", "i4"),
        ("break_latest_start", "i4"),
        ("break_seconds", "i4"),
        ("first_away", "i4"),  # rows of `spans`
        ("end_away", "i4"),
        ("regular_seconds", "i4"),
        ("longest_seconds", "i4"),
        ("even_seconds", "i4"),  # a longer day costs `cost_per_square_second`
        ("capacity", "f8"),
        ("cost_per_metre", "f8"),
        ("cost_per_overtime_second", "f8"),
        ("cost_per_urgent_second", "f8"),
        ("cost_per_square_second", "f8"),
        ("callout_cost", "f8"),
        ("has_choices", "?"),  # of when to leave, or of when to take its break
        ("day_start", "i4"),  # the earliest shift of all, from which urgent work waits
        # For `summaries.py`.
        ("pause_seconds", "i4"),  # the break, if it is fixed
        ("leeway", "i4"),  # the most by which the sums can overstate the time worked
        ("needs_walk", "?"),
        # On a day under way.
        ("fixed_metres", "i8"),
        ("fixed_end", "i4"),  # of its last fixed stop
        ("free_at", "i4"),
        ("departure", "i4"),  # if it has left
        ("heading_site", "u4"),  # its start site, unless it has set off
        ("set_off_at", "i4"),  # `free_at`, unless it has set off
        ("has_left", "?"),
        ("is_out", "?"),  # it has fixed stops
        ("must_return", "?"),  # from them, even with no more work
    ],
    align=True,
)


class DayArrays(NamedTuple):
    interventions: Table
    teams: Table
    able: NDArray[np.bool_]  # [intervention, team]: may that team do it?
    pair_costs: NDArray[np.float32]  # [intervention, team], or with no cells on a day that has none
    hours: Table  # [intervention, shift]
    spans: NDArray[np.int64]  # a start and an end in each row
    metres: NDArray[np.int32]
    seconds: NDArray[np.int32]
    estimate: Estimate  # gives the legs where those two tables have no cells

    def part(self, interventions: NDArray[np.intp], teams: NDArray[np.intp]) -> "DayArrays":
        """A copy of those rows alone. It shares the legs."""
        pairs = interventions[:, None], teams
        return self._replace(
            interventions=self.interventions.take(interventions),
            teams=self.teams.take(teams),
            able=np.ascontiguousarray(self.able[pairs]),
            pair_costs=np.ascontiguousarray(self.pair_costs[pairs])
            if self.pair_costs.size
            else self.pair_costs,
            hours=self.hours.take(interventions, axis=0),
        )


@contextmanager
def changed(cells: Table, where: int | slice, value: object) -> Iterator[None]:
    """Gives some cells another value, for the length of a trial."""
    usual = cells[where].copy()
    cells[where] = value
    try:
        yield
    finally:
        cells[where] = usual
