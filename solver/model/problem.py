"""One day's problem: who works, what waits, and how far apart it all is.

Lengths are whole seconds. Clock times are seconds after midnight of the plan's date, and pass
86,400 on a shift that runs into the next day. Sites are row numbers of `Legs`. Skills and access
tags are compared as given, so fold their case first.
"""

from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from solver.model.legs import Legs
from solver.model.plan import Explanation


@dataclass(frozen=True, kw_only=True)
class Capability:
    """What a team can do."""

    code: str
    skills: frozenset[str] = frozenset()
    access: frozenset[str] = frozenset()

    def may_do(self, skills: frozenset[str], access: frozenset[str], pin: str | None = None) -> bool:
        return skills <= self.skills and access <= self.access and pin in (None, self.code)


@dataclass(frozen=True, kw_only=True)
class FixedStop:
    """A stop that a team has made or begun. It is a fact, so no rule applies to it."""

    site: int
    drive_metres: int  # of the leg that led to it
    end: int


@dataclass(frozen=True, kw_only=True)
class UnderWay:
    """How far a team has got, on a day that has begun.

    It goes on from its last fixed stop, when that has ended and it is free. If it gets no more
    work, it drives to its end site straight after that stop.
    """

    free_at: int = 0
    fixed_stops: tuple[FixedStop, ...] = ()
    departure: int = 0  # when it left for the first fixed stop; 0 means at the shift's start
    has_dropped_out: bool = False  # it takes no more work, and its route ends at its last fixed stop


@dataclass(frozen=True, kw_only=True)
class Team(Capability):
    """A team that works on the day, with the skills and wages of the workers who are there."""

    start_site: int
    end_site: int
    shift_start: int = 8 * 3600
    regular_seconds: int = 8 * 3600
    max_overtime_seconds: int = 2 * 3600
    break_start: int | None = None
    break_seconds: int = 0
    cost_per_km: float
    hourly_cost: float
    overtime_factor: float = 2.0
    callout_cost: float = 0.0
    under_way: UnderWay = UnderWay()


@dataclass(frozen=True, kw_only=True)
class Intervention:
    code: str
    site: int
    seconds: int
    urgent: bool = False
    due: bool = False
    skills: frozenset[str] = frozenset()
    access: frozenset[str] = frozenset()
    team: str | None = None  # pinned to it
    window_start: int | None = None  # work starts inside the window, both ends included
    window_end: int | None = None
    postpone_cost: float | None = None  # before ageing; None asks for the default
    times_postponed: int = 0
    times_left_pressing: int = 0  # earlier days on which it was left out while urgent or due
    set_aside: Explanation | None = None  # the caller already knows why it cannot be planned


@dataclass(frozen=True, kw_only=True)
class PostponementPolicy:
    growth: float = 1.5
    max_postponements: int = 5
    wage_factor: float = 1.5


@dataclass(frozen=True, kw_only=True)
class Problem:
    teams: tuple[Team, ...]
    interventions: tuple[Intervention, ...]
    legs: Legs
    # Every team of the company at full strength, at work today or not; None means `teams`.
    # It tells "nobody has this skill" from "those who have it are off today".
    company: tuple[Capability, ...] | None = None
    postponement: PostponementPolicy = PostponementPolicy()
    # What giving an intervention to a team costs besides the route, indexed [intervention, team].
    # It steers the search, and is not in the plan's total.
    pair_costs: ArrayLike | None = field(default=None, compare=False)
