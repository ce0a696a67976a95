"""All that a day's planning reads, from the database or from files."""

from dataclasses import dataclass, field
from datetime import date

from models.day_plan import DayPlan
from models.tables import (
    Absence,
    Fuel,
    Intervention,
    Operation,
    Recurrence,
    Site,
    Team,
    Travel,
    Vehicle,
    Worker,
)


@dataclass(frozen=True)
class Hold:
    """A current plan's claim on an intervention."""

    intervention: str
    plan_date: date
    team: str


@dataclass(frozen=True)
class Unreported(Hold):
    recurrence: str | None
    presumed: str | None  # the outcome that the setting `unreported` gave it


@dataclass(frozen=True)
class History:
    """What earlier days did to an intervention."""

    times_postponed: int = 0
    times_left_pressing: int = 0


@dataclass(frozen=True, kw_only=True)
class Company:
    """Enough to tell who works when."""

    teams: list[Team]
    workers: list[Worker]
    vehicles: list[Vehicle]
    absences: list[Absence]


@dataclass(frozen=True, kw_only=True)
class Snapshot(Company):
    sites: list[Site]
    operations: list[Operation]
    fuels: list[Fuel]
    recurrences: list[Recurrence]
    interventions: list[Intervention]
    travel: list[Travel]
    # Files have no past, so these stay empty for them.
    holds: dict[str, Hold] = field(default_factory=dict)
    history: dict[str, History] = field(default_factory=dict)
    unreported: list[Unreported] = field(default_factory=list)
    standing: DayPlan | None = None  # the day's current plan
    is_withdrawn: bool = False
