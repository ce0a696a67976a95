"""Names the teams and the work of several days that are planned together."""

from dataclasses import dataclass
from typing import NamedTuple

from jobs.planning.day.terms import Pace, Terms
from jobs.planning.day.work import Work


class Turn(NamedTuple):
    """Names one team on one day."""

    day: int  # by its number in the horizon, from 0
    team: str


class PieceKey(NamedTuple):
    code: str
    part: int = 0  # of long work, from its next part on


Routes = dict[Turn, list[PieceKey]]


@dataclass(frozen=True)
class Piece:
    """Holds one visit's worth of work, and the numbers of the first and last day on which it may go."""

    terms: Terms
    first: int
    last: int
    pace: Pace
    seconds: int
    part: int = 0
    is_a_part: bool = False
    is_last: bool = True  # It finishes the work.

    @property
    def work(self) -> Work:
        return self.terms.work

    @property
    def key(self) -> PieceKey:
        return PieceKey(self.work.code, self.part)

    @property
    def is_undated(self) -> bool:
        return self.pace is Pace.SPARE_HOURS

    @property
    def is_forced(self) -> bool:
        """Says whether it has to be done within its days."""
        return self.pace in (Pace.AT_ONCE, Pace.LATE, Pace.BY_ITS_DATE)
