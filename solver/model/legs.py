"""How far, and how long, from every site to every other."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

NO_ROAD = 1_000_000_000  # in both arrays, for a leg that cannot be driven
EARTH_RADIUS_METRES = 6_371_008.8
CELLS_AT_ONCE = 250_000  # keeps the temporary arrays small beside the result
MOST_SITES_TABULATED = 5000  # 200 MB


class Estimate(NamedTuple):
    """All that it takes to work out any leg."""

    points: NDArray[np.float64]  # x, y and z of each site, on a sphere with a radius of 1
    detour_factor: float
    leg_seconds: float
    town_metres: float
    town_seconds_per_metre: float
    seconds_per_metre: float


@dataclass(frozen=True, eq=False)
class Legs:
    """Two square arrays of whole numbers, indexed [from site, to site]. Cells may be overwritten.

    Many estimated sites get their arrays only when somebody reads one. `leg`, `part` and `site_count` do not.
    """

    metres: NDArray[np.int32]
    seconds: NDArray[np.int32]

    def __post_init__(self) -> None:
        for name in ("metres", "seconds"):
            object.__setattr__(self, name, np.require(getattr(self, name), np.int32, ["C", "W"]))
        square = (len(self.metres),) * 2
        if self.metres.shape != square or self.seconds.shape != square:
            raise ValueError(
                f"legs need two square arrays of one size, not {self.metres.shape} and {self.seconds.shape}"
            )

    @classmethod
    def estimated(
        cls,
        latitudes: ArrayLike,
        longitudes: ArrayLike,
        detour_factor: float = 1.35,
        speed_kmh: float = 50,
        leg_minutes: float = 0,
        town_km: float = 0,
        town_speed_kmh: float = 30,
    ) -> Self:
        """The great-circle distance times `detour_factor`.

        A leg takes `leg_minutes`, then its first `town_km` at `town_speed_kmh`, and the rest at `speed_kmh`.
        Two sites at one position have no leg between them.
        """
        if not (leg_minutes >= 0 and town_km >= 0 and town_speed_kmh > 0):
            raise ValueError("leg_minutes and town_km must be at least 0, and town_speed_kmh above 0")
        if not (detour_factor > 0 and speed_kmh > 0):
            raise ValueError(f"detour_factor ({detour_factor}) and speed_kmh ({speed_kmh}) must be above 0")
        north = np.asarray(latitudes, float)
        east = np.asarray(longitudes, float)
        if north.shape != east.shape or not np.isfinite(north + east).all():
            raise ValueError("every site needs a latitude and a longitude")

        pace = detour_factor, 60 * leg_minutes, 1000 * town_km, 3.6 / town_speed_kmh, 3.6 / speed_kmh
        return cls._of(Estimate(np.stack(_on_a_sphere(north, east), axis=-1), *map(float, pace)))

    @property
    def estimate(self) -> Estimate | None:
        """None, once there are arrays."""
        return vars(self).get("_estimate")

    @property
    def site_count(self) -> int:
        return len(self.estimate.points if self.estimate else self.metres)

    def leg(self, origin: int, destination: int) -> tuple[int, int]:
        """Its metres and its seconds."""
        if estimate := self.estimate:
            return estimated_leg(estimate, origin, destination)
        return self.metres.item(origin, destination), self.seconds.item(origin, destination)

    def part(self, sites: Sequence[int]) -> Self:
        """The legs among those sites, in that order."""
        if estimate := self.estimate:
            return self._of(estimate._replace(points=estimate.points[list(sites)]))
        cells = np.ix_(sites, sites)
        return type(self)(self.metres[cells], self.seconds[cells])

    @classmethod
    def _of(cls, estimate: Estimate) -> Self:
        if len(estimate.points) <= MOST_SITES_TABULATED:
            return cls(*_tables(estimate))
        legs = object.__new__(cls)
        vars(legs)["_estimate"] = estimate
        return legs

    if not TYPE_CHECKING:  # or mypy would accept any misspelt attribute

        def __getattr__(self, name):
            if name not in ("metres", "seconds") or not self.estimate:
                raise AttributeError(name)
            vars(self).update(zip(("metres", "seconds"), _tables(self.estimate), strict=True))
            del vars(self)["_estimate"]
            return vars(self)[name]


def estimated_leg(estimate: Estimate, origin: int, destination: int) -> tuple[int, int]:
    """One cell of `_tables`. The kernels compile this function, so it calls no other."""
    points = estimate.points
    x = points[origin, 0] - points[destination, 0]
    y = points[origin, 1] - points[destination, 1]
    z = points[origin, 2] - points[destination, 2]
    road = (
        2
        * EARTH_RADIUS_METRES
        * math.asin(min(math.sqrt(x * x + y * y + z * z) / 2, 1.0))
        * estimate.detour_factor
    )
    town = min(road, estimate.town_metres)
    time = town * estimate.town_seconds_per_metre + (road - town) * estimate.seconds_per_metre
    return round(min(road, NO_ROAD)), round(min(time + estimate.leg_seconds, NO_ROAD)) if road else 0


def _tables(estimate: Estimate) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    axes, count = np.ascontiguousarray(estimate.points.T), len(estimate.points)
    metres, seconds = np.empty((count, count), np.int32), np.empty((count, count), np.int32)
    step = CELLS_AT_ONCE // max(count, 1) + 1
    for first in range(0, count, step):
        # Only the cells from the diagonal on are worked out; the rest are their mirror image.
        rows, onward = slice(first, first + step), slice(first, None)
        road = _arc_metres(axes[:, rows, None], axes[:, onward]) * estimate.detour_factor
        town = road.clip(max=estimate.town_metres)
        time = town * estimate.town_seconds_per_metre + (road - town) * estimate.seconds_per_metre
        for cells, values in ((metres, road), (seconds, time + (road > 0) * estimate.leg_seconds)):
            cells[rows, onward] = np.rint(values).clip(max=NO_ROAD)
            cells[onward, rows] = cells[rows, onward].T
    return metres, seconds


def great_circle_metres(
    latitude: ArrayLike, longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike
) -> NDArray[np.float64]:
    """The straight line over the earth, between positions in degrees. Arrays are broadcast."""
    return _arc_metres(_on_a_sphere(latitude, longitude), _on_a_sphere(to_latitude, to_longitude))


def _on_a_sphere(latitude: ArrayLike, longitude: ArrayLike) -> list[NDArray[np.float64]]:
    north, east = np.radians(latitude), np.radians(longitude)
    return [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]


def _arc_metres(
    one: Iterable[NDArray[np.float64]], other: Iterable[NDArray[np.float64]]
) -> NDArray[np.float64]:
    chord = np.sqrt(sum((mine - its) ** 2 for mine, its in zip(one, other, strict=True)))
    return np.asarray(2 * EARTH_RADIUS_METRES * np.arcsin(np.minimum(chord / 2, 1)))
