"""Gives one plan, the host, a group of another's routes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.routes import POSTPONED
from solver.search.anneal.regions import Indices, Region, is_with, region_of, teams_for, teams_near

MOST_TEAMS = 14
BYSTANDERS = 3  # teams nearby that may help with the mending


class Graft(NamedTuple):
    draft: Table
    region: Region  # holds every change
    seam: NDArray[np.bool_]  # the region's rows to mend: work left without a team, and routes that lost work


def graft(day: DayArrays, host: Table, donor: Table, centre: int, generator: np.random.Generator) -> Graft:
    """The centre is an intervention that the donor gives to another team than the host does."""
    most = 1 + int(generator.integers(teams_for(host, MOST_TEAMS)))
    group = _tied_teams(day, host["team"], donor["team"], donor["team"][centre], most, generator)
    had, given = is_with(day, host, group), is_with(day, donor, group)
    child = host.copy()
    child["team"][had] = POSTPONED
    child[given] = donor[given]

    robbed, wanting = host["team"][given & ~had], donor["team"][had & ~given]
    teams = np.concatenate([group, robbed, wanting, teams_near(day, child, centre, BYSTANDERS, generator)])
    region = region_of(day, host, teams[teams != POSTPONED], centre, generator)
    region = region._replace(interventions=np.union1d(region.interventions, np.flatnonzero(given)))
    seam = (had ^ given) | is_with(day, child, robbed[robbed != POSTPONED])
    return Graft(child, region, seam[region.interventions])


def _tied_teams(
    day: DayArrays, in_host: Indices, in_donor: Indices, first: int, most: int, generator: np.random.Generator
) -> Indices:
    """Teams that do much the same work between them in both plans, so that the seam is short.

    Two teams are tied by each intervention that one has in the host and the other in the donor.
    The group grows by the team with the largest share of its ties inside it, give or take luck.
    It is then cut back to where its seam was shortest for its size.
    """
    tying = (in_host != in_donor) & (in_host != POSTPONED) & (in_donor != POSTPONED)
    ends = np.stack([in_host[tying], in_donor[tying]])
    one, other = ends.ravel(), ends[::-1].ravel()
    count = len(day.teams)
    all_ties = np.bincount(one, minlength=count)
    pull = generator.uniform(1, 1.5, count) / (1 + all_ties)
    ties, group, seams = np.zeros(count), [int(first)], [1 + all_ties[first]]
    while len(group) < most:
        pull[group[-1]] = 0
        ties += np.bincount(other[one == group[-1]], minlength=count)
        team = int((ties * pull).argmax())
        if not ties[team] * pull[team]:
            break
        group.append(team)
        seams.append(seams[-1] + all_ties[team] - 2 * ties[team])
    flaws = seams / np.sqrt(np.arange(1, len(group) + 1)) * generator.lognormal(0, 0.2, len(group))
    return np.array(group[: flaws.argmin() + 1])
