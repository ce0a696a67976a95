import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from jobs.roads.tiles import tiles


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 30).flatmap(lambda count: arrays(np.bool_, (count, count))), st.integers(1, 12))
def test_every_missing_leg_is_asked_once_within_the_servers_limits(missing, side):
    asked = np.zeros(missing.shape, int)
    for rows, columns in tiles(missing, side):
        assert 1 <= len(rows) * len(columns) <= side * side
        assert len(rows) + len(columns) <= 2 * side
        asked[np.ix_(rows, columns)] += 1
    assert (asked[missing] == 1).all()


def test_scattered_gaps_take_no_more_requests_than_the_whole_table():
    missing = np.random.default_rng(1).random((500, 500)) < 0.005
    assert len(list(tiles(missing, 100))) <= 25
