import pytest

from solver import TooLargeError
from tests.solver import slow
from tests.solver.days import planned, random_day, road_day, team, work


@pytest.mark.parametrize("teams", [1, 2, 3])
def test_the_optimum_is_that_of_plain_enumeration(teams):
    for seed in range(40):
        problem = random_day(seed, interventions=8 - teams, teams=teams)
        found = slow.objective_of(problem, planned(problem, "exact"))
        assert found == pytest.approx(slow.optimum(problem)), seed


@pytest.mark.parametrize(("method", "proven"), [("exact", True), ("anneal", False), ("paper", False)])
def test_only_an_exact_plan_says_that_it_is_proven_optimal(method, proven):
    assert planned(random_day(0), method).provenance.proven_optimal is proven


def test_the_largest_day_is_planned_in_its_one_best_order():
    jobs = [work(f"W{km:02}", km, minutes=1) for km in range(1, 17)]
    (route,) = planned(road_day([team(end_site=17)], jobs), "exact").routes
    assert [stop.intervention for stop in route.stops] == [job.code for job in jobs]


def test_one_intervention_more_is_refused_with_the_way_out():
    with pytest.raises(TooLargeError, match=r"at most 16 interventions.*has 17.*anneal"):
        planned(road_day([team()], [work(f"W{number}") for number in range(17)]), "exact")


def test_too_many_teams_are_refused():
    teams, jobs = [team(f"T{n}") for n in range(65)], [work(f"W{n}") for n in range(16)]
    with pytest.raises(TooLargeError, match="at most 64 teams"):
        planned(road_day(teams, jobs), "exact")


def test_work_that_no_team_can_do_does_not_count_towards_the_limit():
    hopeless = [work(f"W{number}", skills=frozenset("z")) for number in range(30)]
    assert len(planned(road_day([team()], [*hopeless, work("A")]), "exact").postponements) == 30
