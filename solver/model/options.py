"""How to search, and for how long."""

import math
from dataclasses import dataclass, field

METHODS = ("anneal", "paper", "exact")


@dataclass(frozen=True)
class PaperOptions:
    """The four parameters of the paper's Algorithm 1."""

    alpha: float = 0.003  # the share of the temperature lost at each level
    moves_per_level: int = 30  # n_t
    low_temperature_ratio: float = 0.001  # T_low over the first temperature
    unchanged_levels: int = 20  # |vectE|

    def __post_init__(self) -> None:
        if not 0 < self.alpha < 1:
            raise ValueError(f"alpha must be between 0 and 1, not {self.alpha}")
        if not 0 <= self.low_temperature_ratio < 1:
            raise ValueError(
                f"low_temperature_ratio must be at least 0 and below 1, not {self.low_temperature_ratio}"
            )
        _require_whole("moves_per_level", self.moves_per_level, least=1)
        _require_whole("unchanged_levels", self.unchanged_levels, least=1)


@dataclass(frozen=True)
class Options:
    method: str = "anneal"
    seconds: float | None = None  # with neither this nor `moves`, the time grows with the day
    moves: int | None = None  # of all threads together; makes the plan repeatable
    seed: int = 0
    threads: int | None = None  # None means every core that the process may use
    paper: PaperOptions = field(default_factory=PaperOptions)
    mending: bool = False  # `anneal` only improves the given routes, mostly around the work that they lack
    whole_trips: bool = False  # `anneal` moves whole trips more often, which pays where much work may wait

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(METHODS)}, not {self.method!r}")
        if self.seconds is not None and self.moves is not None:
            raise ValueError("give seconds or moves, not both")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise ValueError(f"seconds must be a number above 0, not {self.seconds}")
        if self.moves is not None:
            _require_whole("moves", self.moves, least=0)
        if self.threads is not None:
            _require_whole("threads", self.threads, least=1)
        _require_whole("seed", self.seed, least=0)


def _require_whole(name: str, value: int, least: int) -> None:
    if not isinstance(value, int) or value < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}")
