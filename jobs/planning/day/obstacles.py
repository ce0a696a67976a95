"""Names what keeps work off a day whatever the routes are. The solver finds all other reasons."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto


class BadData(Enum):
    NO_LENGTH = auto()
    BAD_HOURS = auto()
    NOTHING_LEFT = auto()


@dataclass(frozen=True)
class WaitsFor:
    earlier: str
    until: date | None = None  # the first day on which it may go, once the earlier work is over
    is_cancelled: bool = False


@dataclass(frozen=True)
class BegunBy:
    team: str  # which does not work that day


@dataclass(frozen=True)
class AppointmentPassed:
    day: date


class TakenOff:
    """A person took the work off the day."""


Obstacle = BadData | WaitsFor | BegunBy | AppointmentPassed | TakenOff
