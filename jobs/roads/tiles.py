"""Cuts the missing legs into rectangles that the server will take."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]

# Twice as many places, at up to 28 bytes each, stay under the 25 KB at which OSRM drops a request.
MAX_SIDE = 400
_MAX_PATTERNS = 16


def tiles(missing: NDArray[np.bool_], side: int) -> Iterator[tuple[Indices, Indices]]:
    """Rows and columns that cover the missing cells, with at most side² cells and 2 * side places each."""
    for group in _rows_that_miss_the_same(missing):
        height = 2 * side - min(int(missing[group].any(axis=0).sum()), side)
        for top in range(0, len(group), height):
            rows = group[top : top + height]
            columns = np.flatnonzero(missing[rows].any(axis=0))
            width = min(side * side // len(rows), 2 * side - len(rows))
            for left in range(0, len(columns), width):
                yield rows, columns[left : left + width]


def _rows_that_miss_the_same(missing: NDArray[np.bool_]) -> list[Indices]:
    rows_by_pattern: dict[bytes, list[int]] = defaultdict(list)
    for row in np.flatnonzero(missing.any(axis=1)):
        rows_by_pattern[np.packbits(missing[row]).tobytes()].append(int(row))
    groups = [np.array(rows) for rows in rows_by_pattern.values()]
    # The server's work goes by places, not cells: scattered gaps are cheaper asked together.
    return groups if len(groups) <= _MAX_PATTERNS else [np.concatenate(groups)]
