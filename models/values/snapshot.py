"""All that a day's planning reads, from the database or from files."""

from dataclasses import dataclass, field
from datetime import date, datetime

from models.tables import (
    Absence,
    Doubt,
    Expectation,
    Fuel,
    Intervention,
    Operation,
    Recurrence,
    Shift,
    Site,
    Team,
    Travel,
    Vehicle,
    Worker,
)
from models.values.day_plan import DayPlan


@dataclass(frozen=True)
class StoredStop:
    plan_id: int | None
    plan_date: date
    is_current: bool
    intervention: str
    team: str
    part: int
    work_minutes: float
    minutes_left: float
    leaves_at: datetime  # its route
    starts_at: datetime
    ends_at: datetime
    has_passed: bool  # its date is over, and so is its route
    outcome: str | None
    presumed_for: date | None
    # Of the intervention, as it is now.
    status: str
    earliest_date: date | None
    appointment_date: date | None

    @property
    def lacks_a_report(self) -> bool:
        """An outcome that was only presumed is not one."""
        return self.outcome is None or self.presumed_for is not None


@dataclass(frozen=True)
class WorkDone:
    """Of work that has been begun."""

    minutes_done: float = 0
    last_part: int = 0
    team: str | None = None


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
    shifts: list[Shift]


@dataclass(frozen=True, kw_only=True)
class Snapshot(Company):
    sites: list[Site]
    operations: list[Operation]
    fuels: list[Fuel]
    recurrences: list[Recurrence]
    interventions: list[Intervention]  # all the open ones, and any closed ones that they depend on
    travel: list[Travel]
    # Files have no past, so these stay empty for them.
    holds: dict[str, list[StoredStop]] = field(default_factory=dict)  # unreported stops, by date
    progress: dict[str, WorkDone] = field(default_factory=dict)
    done_stops: dict[str, date] = field(default_factory=dict)  # the day of a closed intervention's last one
    dealt_with: dict[str, set[date]] = field(default_factory=dict)  # each recurrence's recent and later dates
    skipped: list[tuple[str, date]] = field(default_factory=list)  # since the last plan before this day
    expectations: list[Expectation] = field(default_factory=list)  # of the latest plan up to this day
    missed_share: float = 0  # of the stops of recent weeks
    doubts: list[Doubt] = field(default_factory=list)
    history: dict[str, History] = field(default_factory=dict)
    unreported: list[StoredStop] = field(default_factory=list)  # of earlier days; presumed ones too
    standing: DayPlan | None = None  # the day's current plan
    announced: DayPlan | None = None  # the revision that it replaces, until it has been announced itself
    is_withdrawn: bool = False

    @property
    def known_to_teams(self) -> DayPlan | None:
        """Returns the revision against which a new one lists its changes."""
        return self.announced or self.standing
