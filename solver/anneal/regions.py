"""Cuts a large day into small ones that share no team and no intervention.

Regions can be annealed side by side, and each one's legs fit in the processor's cache. The
borders are drawn afresh for every round, so none of them lasts.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.day import Day, Table
from solver.routes import POSTPONED

Indices = NDArray[np.intp]

AT_DEPOT_CHANCE = 0.1
MOST_POSTPONED = 200


class Region(NamedTuple):
    interventions: Indices
    teams: Indices


def divide(day: Day, draft: Table, count: int, generator: np.random.Generator) -> list[Region]:
    """About `count` regions of like size. A route stays whole, in the region of one of its stops."""
    teams = len(day.teams)
    plannable = day.able.any(axis=1)
    waiting = np.flatnonzero((draft["team"] == POSTPONED) & plannable)
    sites = np.concatenate([_route_sites(day, draft, generator), day.interventions["site"][waiting]])
    # Now and then, waiting work joins a team that may do it, however far off that team is.
    matches = generator.integers(teams, size=len(waiting))
    joins = day.able[waiting, matches] & (generator.random(len(waiting)) < 0.2)
    sites[teams:][joins] = sites[matches[joins]]
    sizes = np.ones(len(sites))
    sizes[:teams] += np.bincount(draft["team"] + 1, minlength=teams + 1)[1:]
    sizes[teams:] = 0.3
    regions = []
    for group in _bisect(day, sites, sizes, np.arange(len(sites)), count, generator):
        own_teams = np.sort(group[group < teams])
        recalled = generator.permutation(waiting[group[group >= teams] - teams])[:MOST_POSTPONED]
        work = np.concatenate([np.flatnonzero(np.isin(draft["team"], own_teams)), recalled])
        if len(own_teams) and len(work):
            regions.append(Region(work, own_teams))
    return regions


def cut_out(day: Day, draft: Table, region: Region) -> tuple[Day, Table]:
    """The region as a day of its own, with its part of the draft."""
    interventions, teams = day.interventions[region.interventions], day.teams[region.teams]
    columns = interventions["site"], teams["start_site"], teams["end_site"]
    sites = np.unique(np.concatenate(columns))
    for column in columns:
        column[:] = np.searchsorted(sites, column)
    part = draft[region.interventions]
    part["team"] = np.where(part["team"] == POSTPONED, POSTPONED, np.searchsorted(region.teams, part["team"]))
    cells = sites[:, None].astype(np.intp) * len(day.metres) + sites
    able = day.able[np.ix_(region.interventions, region.teams)]
    return Day(interventions, teams, able, day.metres.take(cells), day.seconds.take(cells)), part


def paste(draft: Table, region: Region, part: Table) -> None:
    draft["position"][region.interventions] = part["position"]
    draft["team"][region.interventions] = np.where(
        part["team"] == POSTPONED, POSTPONED, region.teams[part["team"]]
    )


def _route_sites(day: Day, draft: Table, generator: np.random.Generator) -> NDArray[np.uint32]:
    """A site to stand for each route: a random stop, or sometimes the start, where its fellows are."""
    sites = day.teams["start_site"].copy()
    shuffled = generator.permutation(np.flatnonzero(draft["team"] != POSTPONED))
    teams, first = np.unique(draft["team"][shuffled], return_index=True)
    away = generator.random(len(teams)) >= AT_DEPOT_CHANCE
    sites[teams[away]] = day.interventions["site"][shuffled[first[away]]]
    return sites


def _bisect(
    day: Day,
    sites: NDArray[np.uint32],
    sizes: NDArray[np.float64],
    group: Indices,
    count: int,
    generator: np.random.Generator,
) -> list[Indices]:
    """Split by which of two random members is nearer. That needs legs alone, and no map."""
    if count == 1 or len(group) < 2:
        return [group]
    group = generator.permutation(group)
    one, other = day.seconds[sites[group[0]]], day.seconds[sites[group[1]]]
    group = group[np.argsort(one[sites[group]] - other[sites[group]], kind="stable")]
    running = sizes[group].cumsum()
    cut = np.searchsorted(running, running[-1] * (count // 2) / count)
    return [
        *_bisect(day, sites, sizes, group[:cut], count // 2, generator),
        *_bisect(day, sites, sizes, group[cut:], count - count // 2, generator),
    ]
