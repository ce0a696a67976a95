"""Random numbers for kernels. Each search holds its own dice, so threads never share any."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import subkernel

Dice = NDArray[np.uint64]


def new_dice(generator: np.random.Generator) -> Dice:
    # Only the first cell is used. The rest keeps two threads' dice out of one cache line.
    return generator.bit_generator.random_raw(16)


@subkernel
def uniform(dice: Dice) -> float:
    """From 0 up to, but never, 1: the high bits of Knuth's 64-bit congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(dice[0] >> np.uint64(11))) / 2.0**53


@subkernel
def below(dice: Dice, bound: int) -> int:
    return int(uniform(dice) * bound)


@subkernel
def tolerated_rise(dice: Dice, temperature: float) -> float:
    """Metropolis's rule, drawn ahead of the move: the most that it may add to the cost."""
    return float(-temperature * np.log(1.0 - uniform(dice)))
