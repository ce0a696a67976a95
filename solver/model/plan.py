"""One day's answer. Units are those of `problem.py`; money is not rounded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Reason(StrEnum):
    """Why an intervention is left out: the first of these that is true."""

    BAD_DATA = "bad_data"
    APPOINTMENT_PASSED = "appointment_passed"
    WAITS_FOR_OTHER = "waits_for_other"
    NO_SKILL = "no_skill"
    NO_ACCESS = "no_access"
    NO_TEAM = "no_team"
    UNREACHABLE = "unreachable"
    TOO_LONG = "too_long"
    TOO_HEAVY = "too_heavy"
    SITE_CLOSED = "site_closed"
    WINDOW = "window"
    NO_TIME = "no_time"
    CHEAPER_LATER = "cheaper_later"
    LEFT_OFF = "left_off"  # of routes that were given: it fits, and costs less than postponing it

    @property
    def is_lasting(self) -> bool:
        """Says whether such a reason will as a rule hold on other days too."""
        in_the_records = (Reason.BAD_DATA, Reason.APPOINTMENT_PASSED, Reason.NO_SKILL, Reason.NO_ACCESS)
        return self in (*in_the_records, Reason.UNREACHABLE, Reason.TOO_LONG, Reason.WINDOW)


class Rule(StrEnum):
    """What given routes can break."""

    LISTED_TWICE = "listed_twice"
    SET_ASIDE = "set_aside"
    DROPPED_OUT = "dropped_out"
    PIN = "pin"
    ALLOWED_TEAMS = "allowed_teams"
    SKILLS = "skills"
    ACCESS = "access"
    WORKERS = "workers"
    CAPACITY = "capacity"
    URGENT_FIRST = "urgent_first"
    NO_ROAD = "no_road"
    WINDOW = "window"
    OPENING_HOURS = "opening_hours"
    LONGEST_DAY = "longest_day"
    LATEST_END = "latest_end"


@dataclass(frozen=True)
class Violation:
    rule: Rule
    team: str
    intervention: str | None  # None if it is about the route as a whole
    detail: str  # in English


@dataclass(frozen=True)
class Explanation:
    reason: Reason
    detail: str  # in English: the specifics, and what would help
    # The names of its sentences, with spaces between, and their figures: a page can translate them.
    sentence: str = ""
    facts: Mapping[str, str | int | float] = field(default_factory=dict)
    is_lasting: bool = False  # no other day will do either, as the work and the company stand


@dataclass(frozen=True, kw_only=True)
class Stop:
    intervention: str
    drive_metres: int
    drive_seconds: int
    arrival: int  # clock times, so whatever interrupts the drive or the work lengthens it
    start: int
    end: int
    waiting_seconds: int
    setup_seconds: int = 0  # between the arrival and the start, and not waiting


@dataclass(frozen=True)
class Cost:
    travel: float = 0.0
    overtime: float = 0.0
    callout: float = 0.0
    postponement: float = 0.0

    @property
    def total(self) -> float:
        return self.travel + self.overtime + self.callout + self.postponement


@dataclass(frozen=True)
class Break:
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Route:
    """The figures are those of the whole day, but `stops` leaves out the fixed ones."""

    team: str
    stops: tuple[Stop, ...]
    return_metres: int
    return_seconds: int
    finish: int  # clock time at the end site; the shift's start for a team that stays in
    metres: int
    worked_seconds: int
    overtime_seconds: int
    cost: Cost
    # The solver always gives these three. A route that a program makes for `check` may leave them out.
    departure: int | None = None  # from the start site
    regular_end: int | None = None  # when overtime would start
    breaks: tuple[Break, ...] | None = None  # those between the departure and the finish


@dataclass(frozen=True, kw_only=True)
class Postponement:
    intervention: str
    cost: float  # 0 for urgent work, which has no price
    why: Explanation


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """How a plan was made."""

    method: str
    seed: int
    threads: int
    moves: int
    seconds: float
    proven_optimal: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    routes: tuple[Route, ...]  # one for each team of the problem, in its order
    postponements: tuple[Postponement, ...]
    cost: Cost
    provenance: Provenance


class Evaluation(NamedTuple):
    plan: Plan
    violations: list[Violation]
