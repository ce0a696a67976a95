"""The plans that a search keeps, and what both of its phases need to know about them."""

from dataclasses import dataclass

import numpy as np

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.draft import Score
from solver.search.anneal.mix import Mix
from solver.search.anneal.move import UsualStop


@dataclass(eq=False)
class Member:
    draft: Table  # replaced but never edited, so other threads may read it
    score: Score


@dataclass(frozen=True, kw_only=True)
class Population:
    day: DayArrays
    members: list[Member]
    fewest: int  # members that it takes to keep every thread busy
    usual_stop: UsualStop
    mix: Mix
    effort: float  # multiplies the moves of every task
    longest_task: int  # in moves
    generator: np.random.Generator

    def ranked(self) -> list[Member]:
        return sorted(self.members, key=lambda member: member.score)
