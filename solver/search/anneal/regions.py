"""Cuts a few neighbouring routes out of a day, as a small day of their own.

Regions can be annealed side by side, and each one's legs fit in the processor's cache. The
borders are drawn afresh every time, so none of them lasts.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels import timing
from solver.kernels.arrays import DayArrays, Table
from solver.kernels.jit import kernel
from solver.kernels.routes import POSTPONED

Indices = NDArray[np.intp]

BLUR = 0.4  # of distances, as the deviation of their logarithm
NEXT_DOOR_SECONDS = 300
MOST_IDLE_SHARE = 0.25  # of a region's teams
ANCHORS = 6
FEWEST_RECALLED = 10
MOST_RECALLED = 150
USUAL_STOPS = 25  # in a route
FEWEST_TEAMS = 4
MOST_IN_FOCUS = 200
SEAM_WEIGHT = 6


class Region(NamedTuple):
    interventions: Indices
    teams: Indices


def teams_for(draft: Table, usual: int) -> int:
    """How many teams to take at once: the usual number, or fewer where routes are long."""
    sizes = np.bincount(draft["team"] + 1)[1:]
    stops = sizes.sum() / max(np.count_nonzero(sizes), 1)
    return max(int(usual * USUAL_STOPS / max(stops, USUAL_STOPS)), FEWEST_TEAMS)


def teams_near(
    day: DayArrays, draft: Table, centre: int, count: int, generator: np.random.Generator
) -> Indices:
    """Roughly the teams closest to an intervention, among them its own or one that may do it.

    Idle teams never crowd the others out, and one always comes along, so that a route can be opened.
    """
    if count >= len(day.teams):
        return np.arange(len(day.teams))
    away, is_idle = np.empty(len(day.teams)), np.ones(len(day.teams), np.bool_)
    _write_nearness(day, draft, centre, away, is_idle)
    away = (away + NEXT_DOOR_SECONDS) * generator.lognormal(0, BLUR, len(day.teams))
    own = draft["team"][centre]
    away[np.where(day.able[centre], away, np.inf).argmin() if own == POSTPONED else own] = 0
    nearest = np.argsort(away)
    is_idle = is_idle[nearest]
    chosen = nearest[~is_idle | (is_idle.cumsum() <= MOST_IDLE_SHARE * count)][:count]
    return np.union1d(chosen, nearest[is_idle][:1])


@kernel
def _write_nearness(
    day: DayArrays, draft: Table, centre: int, away: NDArray[np.float64], is_idle: NDArray[np.bool_]
) -> None:
    """The seconds to each team's nearest stop. Its start site counts too, but for less."""
    site = day.interventions[centre].site
    for team in range(len(day.teams)):
        away[team] = 1.5 * timing.leg(day, site, day.teams[team].start_site).seconds + NEXT_DOOR_SECONDS
    for index in range(len(draft)):
        team = draft[index].team
        if team != POSTPONED:
            away[team] = min(away[team], timing.leg(day, site, day.interventions[index].site).seconds)
            is_idle[team] = False


def region_of(
    day: DayArrays, draft: Table, teams: Indices, centre: int, generator: np.random.Generator
) -> Region:
    """The teams, their work, and the postponed work that lies nearest to it or to the centre."""
    teams = np.unique(teams)
    planned, waiting = np.flatnonzero(is_with(day, draft, teams)), np.flatnonzero(draft["team"] == POSTPONED)
    usual = len(planned) * len(waiting) // max(len(draft) - len(waiting), 1)
    waiting = waiting[day.able[waiting[:, None], teams].any(axis=1)]
    wanted = min(FEWEST_RECALLED + 2 * usual, MOST_RECALLED)
    if len(waiting) > wanted:
        sites = day.interventions["site"]
        anchors = sites[np.append(generator.permutation(planned)[:ANCHORS], centre)]
        away = _legs(day, anchors, sites[waiting])[1].min(axis=0) + NEXT_DOOR_SECONDS
        away = away * generator.lognormal(0, BLUR, len(waiting)) * (waiting != centre)
        waiting = waiting[np.argsort(away)[:wanted]]
    return Region(np.concatenate([planned, waiting]), teams)


def focus_of(
    day: DayArrays,
    region: Region,
    centre: int,
    generator: np.random.Generator,
    seam: NDArray[np.bool_] | None = None,
) -> Indices:
    """How often moves should begin at each of the region's interventions.

    Long routes reach far from the centre, to where the region lacks their neighbours. No move begins there.
    """
    focus = np.ones(len(region.interventions), np.intp) if seam is None else np.where(seam, SEAM_WEIGHT, 1)
    if len(focus) > MOST_IN_FOCUS:
        sites = day.interventions["site"]
        away = _legs(day, sites[[centre]], sites[region.interventions])[1, 0] + generator.random(len(focus))
        focus[np.lexsort((away, -focus))[MOST_IN_FOCUS:]] = 0
    return focus


def is_with(day: DayArrays, draft: Table, teams: Indices) -> NDArray[np.bool_]:
    """For each intervention, whether one of those teams has it."""
    chosen = np.zeros(len(day.teams) + 1, np.bool_)
    chosen[teams] = True
    return chosen.take(draft["team"])


def small_day(day: DayArrays, region: Region) -> DayArrays:
    part = day.part(*region)
    columns = (
        part.interventions["site"],
        *(part.teams[f"{which}_site"] for which in ("start", "end", "heading")),
    )
    sites = np.unique(np.concatenate(columns))
    for column in columns:
        column[:] = sites.searchsorted(column)
    metres, seconds = _legs(day, sites, sites)
    return part._replace(metres=metres, seconds=seconds)


def _legs(day: DayArrays, origins: Table, destinations: Table) -> NDArray[np.int32]:
    """A table of metres and one of seconds."""
    tables = np.empty((2, len(origins), len(destinations)), np.int32)
    _write_legs(day, origins, destinations, tables)
    return tables


@kernel
def _write_legs(day: DayArrays, origins: Table, destinations: Table, tables: NDArray[np.int32]) -> None:
    for row in range(len(origins)):
        for column in range(len(destinations)):
            tables[0, row, column], tables[1, row, column] = timing.leg(
                day, origins[row], destinations[column]
            )


def cut_out(draft: Table, region: Region) -> Table:
    """The region's part of a draft, as a draft of its small day."""
    part = draft.take(region.interventions)
    part["team"] = np.where(part["team"] == POSTPONED, POSTPONED, region.teams.searchsorted(part["team"]))
    return part


def pasted(draft: Table, region: Region, part: Table) -> Table:
    whole = draft.copy()
    whole["position"][region.interventions] = part["position"]
    whole["team"][region.interventions] = np.append(region.teams, POSTPONED)[part["team"]]
    return whole
