"""What a night is asked to do, and what came of it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

import solver
from models.values.day_plan import DayPlan


@dataclass(frozen=True)
class Request:
    day: date
    options: solver.Options
    started_by: Literal["hand", "scheduler", "redelivery"] = "hand"
    force: bool = False  # plan again a day that has begun
    afresh: bool = False  # and not from the plan that it has
    out: Path | None = None  # stands in for `sheets_dir`
    is_a_night: bool = True  # and not one move by hand

    @property
    def is_scheduled(self) -> bool:
        return self.started_by != "hand"


@dataclass(frozen=True)
class Delivered:
    stored: DayPlan
    folder: Path
