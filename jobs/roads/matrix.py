"""A day's legs while answers are laid over the estimates."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from jobs.roads.osrm import RoadServer
from jobs.roads.places import Places
from jobs.roads.tiles import Indices
from models.queries.roads import NO_ROUTE, Answer
from solver import NO_ROAD, Legs

# A missing road is usually mended soon, on the map, so each night asks again.
_MAX_AGE_OF_NO_ROAD = timedelta(hours=12)


class LegMatrix:
    """`places` are the distinct ones; the three tables of flags have a row and a column for each."""

    def __init__(self, legs: Legs, place_of_row: Places, server: RoadServer) -> None:
        self._legs = legs
        self._server = server
        self.places, self._first_row, self._number_of_row = np.unique(
            place_of_row, return_index=True, return_inverse=True
        )
        self.oldest_fresh = datetime.now(UTC) - timedelta(days=server.max_age_days)
        shape = len(self.places), len(self.places)
        self.missing = np.ones(shape, np.bool_)  # estimated, or cached but old
        self._estimated = np.ones(shape, np.bool_)
        self._no_road = np.zeros(shape, np.bool_)

    def lay(self, answer: Answer, *, is_new: bool) -> None:
        """A later call overrules an earlier one."""
        origins, destinations = self._wanted(answer.origins), self._wanted(answer.destinations)
        cells = np.ix_(origins, destinations)
        no_road = (
            (answer.metres[cells] == NO_ROUTE)
            | (answer.origin_snap_metres[origins, None] > self._server.max_snap_metres)
            | (answer.destination_snap_metres[destinations] > self._server.max_snap_metres)
        )
        starts = np.searchsorted(self.places, answer.origins[origins])
        ends = np.searchsorted(self.places, answer.destinations[destinations])
        flags = np.ix_(starts, ends)
        self._estimated[flags] = False
        self._no_road[flags] = no_road
        self.missing[flags] = False if is_new else self._is_old(answer, no_road)

        rows = np.ix_(self._first_row[starts], self._first_row[ends])
        for table, figures in ((self._legs.metres, answer.metres), (self._legs.seconds, answer.seconds)):
            table[rows] = np.where(no_road, table[rows], figures[cells])

    @property
    def _is_off_road(self) -> NDArray[np.bool_]:
        """Only a place far from any road has no road to itself."""
        return self._no_road.diagonal().copy()

    def is_off_the_map(self) -> bool:
        return bool(self._is_off_road.all())

    def reconnect(self, rows: Iterable[int]) -> list[int]:
        """Those of the rows that are far from any road. They keep their estimates to all that are not."""
        off_road = self._is_off_road
        stranded = [row for row in rows if off_road[self._number_of_row[row]]]
        numbers = self._number_of_row[stranded]
        off_road[numbers] = False
        self._no_road[np.ix_(numbers, ~off_road)] = self._no_road[np.ix_(~off_road, numbers)] = False
        return stranded

    def forget_missing_roads(self) -> None:
        self.missing |= self._no_road
        self._estimated |= self._no_road
        self._no_road[:] = False

    def count_legs(self) -> tuple[int, int, int]:
        """Those between different places that are fresh, cached but old, and estimated."""
        missing, estimated = (
            int(flags.sum() - flags.diagonal().sum()) for flags in (self.missing, self._estimated)
        )
        return len(self.places) * (len(self.places) - 1) - missing, missing - estimated, estimated

    def finish(self) -> None:
        """Mark the missing roads, and give rows that share a place the legs of the first of them."""
        twin = self._first_row[self._number_of_row]
        for table in (self._legs.metres, self._legs.seconds):
            for number, row in enumerate(self._first_row):
                legs = table[row, self._first_row]
                legs[self._no_road[number]] = NO_ROAD
                legs[number] = 0
                table[row] = legs[self._number_of_row]
            for row in np.flatnonzero(twin != np.arange(len(twin))):
                table[row] = table[twin[row]]

    def _wanted(self, places: Places) -> Indices:
        return np.flatnonzero(self.places.take(np.searchsorted(self.places, places), mode="clip") == places)

    def _is_old(self, answer: Answer, no_road: NDArray[np.bool_]) -> NDArray[np.bool_]:
        all_are_old = answer.server != self._server.digest or answer.fetched_at <= self.oldest_fresh
        return no_road & (answer.fetched_at < datetime.now(UTC) - _MAX_AGE_OF_NO_ROAD) | all_are_old
