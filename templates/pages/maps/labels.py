"""Puts labels as near to their points as they can be without covering each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from templates.pages.maps.frame import FOOT, Frame, Point

HEIGHT = 4.4
_CHARACTER_WIDTH = 1.65
_GAP = 0.5
_DOT = 1.2  # the mark that a moved label leaves at its point
_MARK = 3.0
_GRID_STEP = 1.0


@dataclass(frozen=True)
class Label:
    text: str
    kind: str
    point: Point  # what it names
    centre: Point | None = None  # where it is drawn; nowhere if the map is full

    @property
    def width(self) -> float:
        return round(max(HEIGHT, len(self.text) * _CHARACTER_WIDTH + 1.6), 2)

    @property
    def height(self) -> float:
        return HEIGHT


def place_labels(labels: Sequence[Label], frame: Frame, marks: Sequence[Point] = ()) -> list[Label]:
    """Puts each label on its point, or near it if it would touch another label, a point or a mark."""
    room = _Room(frame)
    crowded = set(_crowded(labels, marks, frame))
    for mark in marks:
        room.take(mark, _MARK, _MARK)
    for index, label in enumerate(labels):
        room.take(label.point, *((_DOT, _DOT) if index in crowded else (label.width, HEIGHT)))
    return [
        replace(label, centre=room.take_nearest(label) if index in crowded else label.point)
        for index, label in enumerate(labels)
    ]


def _crowded(labels: Sequence[Label], marks: Sequence[Point], frame: Frame) -> Iterator[int]:
    taken = [(*label.point, label.width) for label in labels] + [(*mark, _MARK) for mark in marks]
    xs, ys, widths = np.array(taken).reshape(-1, 3).T
    for index, label in enumerate(labels):
        x, y = label.point
        touching = (abs(xs - x) < (widths + label.width) / 2 + _GAP) & (abs(ys - y) < HEIGHT + _GAP)
        if touching.sum() > 1 or min(x, frame.width - x) < label.width / 2 + _GAP:
            yield index


class _Room:
    """Keeps, for each spot of a grid, the widest label that could still be centred there."""

    def __init__(self, frame: Frame) -> None:
        self._xs, self._ys = np.meshgrid(
            np.arange(0, frame.width, _GRID_STEP),
            np.arange(HEIGHT / 2 + _GAP, frame.height - FOOT - HEIGHT / 2, _GRID_STEP),
        )
        self._widest = 2 * (np.minimum(self._xs, frame.width - self._xs) - _GAP)

    def take(self, centre: Point, width: float, height: float) -> None:
        rows = abs(self._ys[:, 0] - centre.y) < (height + HEIGHT) / 2 + _GAP
        beside = 2 * (abs(self._xs[rows] - centre.x) - _GAP) - width
        self._widest[rows] = np.minimum(self._widest[rows], beside)

    def take_nearest(self, label: Label) -> Point | None:
        distances = (self._xs - label.point.x) ** 2 + (self._ys - label.point.y) ** 2
        distances[self._widest < label.width] = math.inf
        nearest = distances.argmin()
        if distances.flat[nearest] == math.inf:
            return None
        centre = Point(round(float(self._xs.flat[nearest]), 2), round(float(self._ys.flat[nearest]), 2))
        self.take(centre, label.width, HEIGHT)
        return centre
