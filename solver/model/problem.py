"""One day's problem: who works, what waits, and how far apart it all is.

Lengths are whole seconds. Clock times are seconds after midnight of the plan's date, and pass
86,400 on a shift that runs into the next day. Sites are row numbers of `Legs`. Skills and access
tags are compared as given, so fold their case first.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

from numpy.typing import ArrayLike

from solver.model.legs import Legs
from solver.model.plan import Explanation

Span = tuple[int, int]  # from one clock time to a later one


@dataclass(frozen=True, kw_only=True)
class Capability:
    """What a team can do."""

    code: str
    skills: frozenset[str] = frozenset()
    access: frozenset[str] = frozenset()
    workers: int = 1

    def may_do(
        self, skills: frozenset[str], access: frozenset[str], pin: str | None = None, min_workers: int = 1
    ) -> bool:
        is_equipped = skills <= self.skills and access <= self.access
        return is_equipped and pin in (None, self.code) and min_workers <= self.workers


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

    A team that is `heading_for` a site drives on, if that is still where it goes next. If not, it
    leaves when it is free, and later still by what it loses in turning round.
    """

    free_at: int = 0
    fixed_stops: tuple[FixedStop, ...] = ()
    departure: int = 0  # when it left its start site, if it has; 0 means at the shift's start
    heading_for: int | None = None  # the site for which it set off, from its last fixed stop or its start
    set_off_at: int = 0
    has_dropped_out: bool = False  # it takes no more work, and its route ends at its last fixed stop


@dataclass(frozen=True, kw_only=True)
class Team(Capability):
    """A team that works on the day, with the skills and wages of the workers who are there."""

    start_site: int
    end_site: int
    shift_start: int = 8 * 3600
    latest_start: int | None = None  # it may leave as late as this, to save waiting
    latest_end: int | None = None
    regular_seconds: int = 8 * 3600
    max_overtime_seconds: int = 2 * 3600
    break_start: int | None = None
    break_latest_start: int | None = None  # None fixes the break
    break_seconds: int = 0
    away: tuple[Span, ...] = ()  # these interrupt a drive or a job, and count as time worked
    capacity: float | None = None
    shift: str = ""  # picks an intervention's `hours_by_shift`
    cost_per_km: float
    hourly_cost: float
    overtime_factor: float = 2.0
    callout_cost: float = 0.0
    under_way: UnderWay = UnderWay()


@dataclass(frozen=True, kw_only=True)
class Hours:
    """When work may be done. The fields mean the same as an intervention's."""

    window_start: int | None = None
    window_end: int | None = None
    open_spans: tuple[Span, ...] | None = None
    cost: float = 0.0  # of doing it on that shift. It steers the search, like a pair's cost.


class Rank(IntEnum):
    """The order of importance. One job outweighs any number of a lower rank, and any saving."""

    NONE = 0  # only money counts
    OLD = 1
    DATED = 2
    PROMISED = 3
    URGENT = 4
    URGENT_AND_DUE = 5


@dataclass(frozen=True)
class Importance:
    """What leaving work out counts for. Within a rank, the search leaves out the least weight."""

    rank: Rank = Rank.NONE
    weight: int = 1


@dataclass(frozen=True, kw_only=True)
class Intervention:
    code: str
    site: int
    seconds: int
    urgent: bool = False
    due: bool = False
    due_to: Literal["appointment", "date", "age"] = "date"  # ranks routine work that is due, in that order
    skills: frozenset[str] = frozenset()
    access: frozenset[str] = frozenset()
    team: str | None = None  # pinned to it
    allowed_teams: frozenset[str] | None = None  # by code; None allows all
    window_start: int | None = None  # work starts inside the window, both ends included
    window_end: int | None = None
    open_spans: tuple[Span, ...] | None = None  # work lies wholly inside one; None means always open
    hours_by_shift: Mapping[str, Hours] = field(default_factory=dict, hash=False)  # replace those three
    splittable: bool = False  # it may stop when its site closes, and go on in the next open span
    setup_seconds: int = 0  # spent on arriving from another site
    load: float = 0.0
    min_workers: int = 1
    postpone_cost: float | None = None  # before ageing; None asks for the default
    times_postponed: int = 0
    times_left_pressing: int = 0  # earlier days on which it was left out while urgent or due
    importance: Importance | None = None  # replaces what `urgent`, `due` and those days give
    set_aside: Explanation | None = None  # the caller already knows why it cannot be planned

    @property
    def rank(self) -> int:
        if self.importance:
            return self.importance.rank
        if self.urgent:
            return Rank.URGENT_AND_DUE if self.due else Rank.URGENT
        ranks = {"appointment": Rank.PROMISED, "date": Rank.DATED, "age": Rank.OLD}
        return ranks[self.due_to] if self.due else Rank.NONE

    @property
    def weight(self) -> int:
        return self.importance.weight if self.importance else 1 + self.times_left_pressing

    def allows(self, team: Capability) -> bool:
        return self.allowed_teams is None or team.code in self.allowed_teams

    def hours_on(self, shift: str) -> Hours:
        return self.hours_by_shift.get(shift) or Hours(
            window_start=self.window_start, window_end=self.window_end, open_spans=self.open_spans
        )


@dataclass(frozen=True, kw_only=True)
class PostponementPolicy:
    growth: float = 1.5
    max_postponements: int = 5
    wage_factor: float = 1.5


def plain_clock(seconds: int) -> str:
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}"


@dataclass(frozen=True, kw_only=True)
class Problem:
    teams: tuple[Team, ...]
    interventions: tuple[Intervention, ...]
    legs: Legs
    # Every team of the company at full strength, at work today or not; None means `teams`.
    # It tells "nobody has this skill" from "those who have it are off today".
    company: tuple[Capability, ...] | None = None
    postponement: PostponementPolicy = PostponementPolicy()
    # These three steer the search, and are not in the plan's total. The first is what giving an intervention
    # to a team costs, indexed [intervention, team]. It may have one more column, for leaving it out.
    pair_costs: ArrayLike | None = field(default=None, compare=False)
    urgent_wait_cost: float = 0.0  # of each hour until an urgent stop starts
    balance: float = 0.0  # from 0 to 1: how much even days are worth
    gives_advice: bool = True  # without, a reason names only its cause, which is much quicker
    # How sentences write money and clock times.
    currency: str = ""
    clock_text: Callable[[int], str] = field(default=plain_clock, compare=False)
