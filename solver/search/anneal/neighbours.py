"""Where moves may begin, and what lies near each of those places."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays
from solver.kernels.dice import Dice, uniform
from solver.kernels.jit import kernel
from solver.search.anneal.regions import Indices

# Each row is an intervention at which a move may begin, then all the others from the nearest on.
Neighbours = NDArray[np.uint16]

MOST_WINDOW_WEIGHT = 0.4  # of a second between two windows, against a second of driving
STEPS_PER_STOP = 1000  # in which nearness is counted
BLUR_STEPS = 8  # so that ties fall at random


def neighbours_of(day: DayArrays, focus: Indices, stop_seconds: float, dice: Dice) -> Neighbours:
    """Each intervention gets as many rows as the focus says, which may be none."""
    rows = np.flatnonzero(focus)
    keys = np.empty((len(rows), len(day.interventions)), np.uint32)
    _write_keys(day, rows, STEPS_PER_STOP / stop_seconds, dice, keys)
    keys.sort()
    return keys.astype(np.uint16).repeat(focus[rows], axis=0)


@kernel
def _write_keys(
    day: DayArrays, rows: Indices, steps_per_second: float, dice: Dice, keys: NDArray[np.uint32]
) -> None:
    """A key has the distance in its upper half and the intervention in its lower, which sorts fastest."""
    window_weight = MOST_WINDOW_WEIGHT * uniform(dice)
    for row in range(len(rows)):
        one = day.interventions[rows[row]]
        for index in range(len(day.interventions)):
            other = day.interventions[index]
            mine, its = day.hours[rows[row], 0], day.hours[index, 0]
            gap = max(mine.window_start - its.window_end, its.window_start - mine.window_end, 0)
            apart = (day.seconds[one.site, other.site] + gap * window_weight) * steps_per_second
            keys[row, index] = min(1 + int(apart + BLUR_STEPS * uniform(dice)), 0xFFFF) << 16 | index
        keys[row, rows[row]] = rows[row]
