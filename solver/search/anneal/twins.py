"""Teams that could swap routes at no cost. Two plans are compared only after their twins are matched."""

import numpy as np

from solver.kernels.arrays import DayArrays, Table
from solver.kernels.routes import POSTPONED
from solver.search.anneal.regions import Indices


def kinds_of(day: DayArrays) -> Indices:
    """A number for each team, which it shares with its twins."""
    numbers: dict[object, int] = {}
    traits = zip(day.teams.tolist(), np.packbits(day.able, axis=0).T, strict=True)
    costs = day.pair_costs.T if day.pair_costs.size else np.empty((len(day.teams), 0))
    keys = ((team, able.tobytes(), own.tobytes()) for (team, able), own in zip(traits, costs, strict=True))
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def aligned(draft: Table, model: Table, kinds: Indices) -> Table:
    """The same routes, each given to the twin that has most of its work in the model."""
    count, own, wanted = len(kinds), draft["team"], model["team"]
    if kinds.max() == count - 1:
        return draft
    is_tie = (own != POSTPONED) & (wanted != POSTPONED) & (kinds[own] == kinds[wanted])
    pairs, shared = np.unique(own[is_tie] * count + wanted[is_tie], return_counts=True)
    new, is_free = np.full(count + 1, POSTPONED), np.ones(count, np.bool_)
    for pair in pairs[np.argsort(-shared, kind="stable")].tolist():
        giver, taker = divmod(pair, count)
        if new[giver] == POSTPONED and is_free[taker]:
            new[giver], is_free[taker] = taker, False
    givers, takers = np.flatnonzero(new[:-1] == POSTPONED), np.flatnonzero(is_free)
    new[givers[kinds[givers].argsort(kind="stable")]] = takers[kinds[takers].argsort(kind="stable")]
    result = draft.copy()
    result["team"] = new[own]
    return result
