import numpy as np

from solver.kernels.draft import SLOT
from solver.kernels.prices import priced_day
from solver.kernels.routes import POSTPONED
from solver.search.anneal.graft import graft
from solver.search.anneal.regions import Region, cut_out, is_with, pasted, small_day
from tests.solver.days import random_day, road_day, team, work


def draft_with(teams):
    return np.array([(each, position) for position, each in enumerate(teams)], SLOT)


def test_a_graft_stays_among_the_teams_that_share_the_disputed_work():
    day = priced_day(road_day([team(code) for code in "ABCD"], [work(f"W{km}", km) for km in range(8)]))
    host, donor = draft_with([0, 0, 1, 1, 2, 2, 3, 3]), draft_with([0, 1, 0, 1, 2, 3, 2, 3])
    children = {
        tuple(graft(day, host, donor, 1, np.random.default_rng(seed)).draft["team"]) for seed in range(60)
    }
    assert children == {(0, 1, 0, 1, 2, 2, 3, 3), (0, 1, POSTPONED, 1, 2, 2, 3, 3)}


def test_the_region_holds_every_change_and_only_whole_routes():
    day, generator = priced_day(random_day(0, 200, teams=40)), np.random.default_rng(0)
    for _ in range(100):
        host = draft_with(generator.integers(POSTPONED, 40, 200))
        donor = draft_with(
            np.where(generator.random(200) < 0.3, generator.permutation(host["team"]), host["team"])
        )
        centre = generator.choice(
            np.flatnonzero((donor["team"] != host["team"]) & (donor["team"] != POSTPONED))
        )
        child, region, _ = graft(day, host, donor, centre, generator)
        assert child["team"][centre] == donor["team"][centre]
        assert (pasted(host, region, cut_out(child, region)) == child).all()
        assert set(np.flatnonzero(is_with(day, host, region.teams))) <= set(region.interventions)
        sites = small_day(day, region).interventions["site"], day.interventions["site"][region.interventions]
        assert (
            small_day(day, region).metres[np.ix_(sites[0], sites[0])]
            == day.metres[np.ix_(sites[1], sites[1])]
        ).all()


def test_a_day_with_no_pair_costs_has_no_cells_for_them_and_nor_have_its_regions():
    day = priced_day(road_day([team("A"), team("B")], [work("J"), work("K")]))
    region = Region(np.array([1]), np.array([1]))
    assert day.pair_costs.size == small_day(day, region).pair_costs.size == 0
    priced = day._replace(pair_costs=np.array([[1, 2], [3, 4]], np.float32))
    assert small_day(priced, region).pair_costs.tolist() == [[4]]
