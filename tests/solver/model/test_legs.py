import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Legs
from tests.solver.days import planned, random_day


def test_a_degree_of_latitude_is_111_km_times_the_detour_at_the_given_speed():
    legs = Legs.estimated([37, 38], [13, 13], detour_factor=2, speed_kmh=36)
    assert legs.metres.tolist() == [[0, 222_390], [222_390, 0]]
    assert legs.seconds.tolist() == [[0, 22_239], [22_239, 0]]


def test_a_table_built_in_many_blocks_equals_one_built_pair_by_pair():
    generator = np.random.default_rng(0)
    north, east = generator.uniform(-90, 90, 900), generator.uniform(-180, 180, 900)
    legs = Legs.estimated(north, east)
    for pair in generator.integers(900, size=(200, 2)):
        assert legs.metres[tuple(pair)] == Legs.estimated(north[pair], east[pair]).metres[0, 1]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Legs(np.zeros((2, 3)), np.zeros((2, 3))), "square"),
        (lambda: Legs.estimated([math.nan], [0]), "every site needs a latitude"),
        (lambda: Legs.estimated([0], [0], speed_kmh=0), "must be above 0"),
    ],
)
def test_nonsense_is_refused(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_short_leg_is_all_town_and_one_position_has_no_leg():
    legs = Legs.estimated([37, 37.01, 37], [13] * 3, 1, 50, leg_minutes=2, town_km=5, town_speed_kmh=3.6)
    assert legs.seconds[0].tolist() == [0, 120 + 1112, 0]


@pytest.fixture
def both(monkeypatch):
    """The same legs, with their tables and without."""
    generator = np.random.default_rng(0)
    north, east = generator.uniform(37, 37.5, (2, 42))
    north[1], east[1], north[2], east[2] = north[0], east[0], -north[0], east[0] - 180
    tables = Legs.estimated(north, east, leg_minutes=2, town_km=3)
    monkeypatch.setattr("solver.model.legs.MOST_SITES_TABULATED", 10)
    return tables, Legs.estimated(north, east, leg_minutes=2, town_km=3)


def test_many_sites_give_the_same_legs_and_the_same_plan_without_their_tables(both):
    tables, bare = both
    assert all(bare.leg(*pair) == tables.leg(*pair) for pair in np.ndindex(42, 42))
    assert bare.part([5, 3, 9]).seconds.tolist() == tables.part([5, 3, 9]).seconds.tolist()
    for seed in range(6):
        day = random_day(seed, 40, teams=5)
        with_tables, without = (planned(replace(day, legs=legs)) for legs in both)
        assert (without.routes, without.postponements) == (with_tables.routes, with_tables.postponements)
    assert bare.site_count == 42
    assert "metres" not in vars(bare)


def test_a_cell_of_such_legs_can_still_be_overwritten(both):
    tables, bare = both
    bare.metres[3, 4] = 7
    assert bare.leg(3, 4) == (7, tables.seconds[3, 4])
    assert replace(bare, seconds=bare.metres).leg(3, 4) == (7, 7)
