"""A place is a position packed into one number, to a millionth of a degree, as OSRM itself reads it.

The cache stores these numbers, so the packing must never change.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.int64]

_STEPS_PER_DEGREE = 1_000_000
_ROOM_FOR_LONGITUDE = 1_000_000_000


def places_of(points: Sequence[tuple[float, float]]) -> Places:
    """From (latitude, longitude) pairs."""
    degrees = np.array(points, np.float64).reshape(-1, 2) + np.array([90, 180])
    steps = np.rint(degrees * _STEPS_PER_DEGREE).astype(np.int64)
    return np.asarray(steps[:, 0] * _ROOM_FOR_LONGITUDE + steps[:, 1])


def spell_for_osrm(place: int) -> str:
    """Longitude first, and never with an exponent."""
    north, east = divmod(place, _ROOM_FOR_LONGITUDE)
    return f"{east / _STEPS_PER_DEGREE - 180:.6f},{north / _STEPS_PER_DEGREE - 90:.6f}"
