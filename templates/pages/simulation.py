"""Lays out a simulation's charts: one line for each season, in percent of the width and height."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from models.values.day_plan import DayPlan
from models.values.season import Season

# What each chart takes from a day, and whether it adds the days up.
_FIGURES: dict[str, tuple[Callable[[DayPlan], float], bool]] = {
    "spent": (lambda day: day.plan.spent, True),
    "overtime": (lambda day: day.plan.overtime_minutes / 60, True),
    "stops": (lambda day: len(day.assignments), False),
    "waiting": (lambda day: len(day.postponements), False),
}
_STEPS = 4


@dataclass(frozen=True)
class Chart:
    name: str
    levels: list[float]  # evenly spaced, from the top down to 0
    days: tuple[date, date]
    lines: list[str]  # the points of an SVG polyline


def charts(seasons: Sequence[Season]) -> list[Chart]:
    days = sorted({day.plan.plan_date for season in seasons for day in season.days})
    across = {day: 100 * number / max(len(days) - 1, 1) for number, day in enumerate(days)}
    found = []
    for name, (figure, is_summed) in _FIGURES.items():
        series = [list(map(figure, season.days)) for season in seasons]
        series = [list(accumulate(each)) for each in series] if is_summed else series
        step = _round_step(max(map(max, series)))
        lines = [
            " ".join(
                f"{across[day.plan.plan_date]:.2f},{100 - 100 * value / (step * _STEPS):.2f}"
                for day, value in zip(season.days, values, strict=True)
            )
            for season, values in zip(seasons, series, strict=True)
        ]
        found.append(
            Chart(name, [step * level for level in range(_STEPS, -1, -1)], (days[0], days[-1]), lines)
        )
    return found


def _round_step(most: float) -> float:
    least = max(most / _STEPS, 1)
    unit = 10.0 ** math.floor(math.log10(least))
    return next(step * unit for step in (1, 2, 3, 4, 5, 10) if step * unit >= least)
