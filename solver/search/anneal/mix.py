"""How bold the moves are, and how hot the search begins. That depends on what decides a problem's cost."""

from typing import NamedTuple


class Mix(NamedTuple):
    # A trip to a far cluster pays, or fails to pay, only as a whole. So some moves are much larger.
    large_chance: float
    bold_chance: float
    most_recalled: int
    partners_tried: int  # for handing a whole route over
    shove_chance: float  # for postponed work with no rank
    region_teams: int  # that are annealed together while they cool
    # These are for a population of one. Temperatures are in costs of a stop.
    hot: float
    cold: float
    moves_each: int  # of a task, for each intervention


USUAL = Mix(
    large_chance=0.03,
    bold_chance=0.3,
    most_recalled=3,
    partners_tried=3,
    shove_chance=0.7,
    region_teams=25,
    hot=1.5,
    cold=0.04,
    moves_each=20,
)
# Where much of the work may wait, the cost lies in which trips are made, and by whom. A cooler start gives a
# cheaper single night when it starts from the last one's routes, but no cheaper season.
WHOLE_TRIPS = Mix(
    large_chance=0.4,
    bold_chance=0.8,
    most_recalled=6,
    partners_tried=16,
    shove_chance=0.05,
    region_teams=40,
    hot=0.9,
    cold=0.03,
    moves_each=5,
)
