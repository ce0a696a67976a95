"""Fits places on the earth into a rectangle, with north up and one scale both ways."""

import math
from collections.abc import Sequence
from typing import NamedTuple

KM_PER_DEGREE = 111.195
MARGIN = 6
FOOT = 5  # kept clear for the scale and north
_MIN_SPAN_KM = 0.2


class Position(NamedTuple):
    latitude: float
    longitude: float


class Point(NamedTuple):
    x: float
    y: float


class Frame:
    def __init__(self, places: Sequence[Position], width: float, height: float) -> None:
        self.width, self.height = width, height
        latitudes = [place.latitude for place in places]
        self._origin = Position((min(latitudes) + max(latitudes)) / 2, places[0].longitude)
        easts, norths = zip(*(projected(self._origin, place) for place in places), strict=True)
        self._middle_east_km = (min(easts) + max(easts)) / 2
        self._mm_per_km = min(
            (width - 2 * MARGIN) / max(max(easts) - min(easts), _MIN_SPAN_KM),
            (height - FOOT - 2 * MARGIN) / max(max(norths) - min(norths), _MIN_SPAN_KM),
        )
        self.scale_km = _round_down(min(width / 3, 40) / self._mm_per_km)
        self.scale_length = round(self.scale_km * self._mm_per_km, 2)

    def point(self, place: Position) -> Point:
        east, north = projected(self._origin, place)
        return Point(
            round(self.width / 2 + (east - self._middle_east_km) * self._mm_per_km, 2),
            round((self.height - FOOT) / 2 - north * self._mm_per_km, 2),
        )


def projected(origin: Position, place: Position) -> tuple[float, float]:
    """Returns kilometres east and north on a flat map, the short way round the date line."""
    degrees_east = (place.longitude - origin.longitude + 180) % 360 - 180
    return (
        degrees_east * KM_PER_DEGREE * math.cos(math.radians(origin.latitude)),
        (place.latitude - origin.latitude) * KM_PER_DEGREE,
    )


def _round_down(value: float) -> float:
    """Rounds down to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return max((step * power for step in (2, 5) if step * power <= value), default=power)
