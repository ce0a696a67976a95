"""What earlier days left in the database reaches the planner."""

from tests.office import FRIDAY, THURSDAY, TUESDAY, WEDNESDAY, assigned


def test_each_wait_costs_more_until_the_work_is_due(office):
    office.set(max_postponements=3)
    office.add_work("CHEAP", "FAR", postpone_cost=4)
    plans = [office.plan(day) for day in (TUESDAY, WEDNESDAY, THURSDAY, FRIDAY)]
    assert [plan["cost"]["postponement"] for plan in plans] == [4, 6, 9, 0]
    assert assigned(plans[-1]) == {"CHEAP"}


def test_awkward_urgent_work_does_not_lose_every_night(office):
    office.keep_only_t1()
    office.add_work("AWKWARD", "FAR", minutes=470, priority="urgent")
    office.add_work("EASY1", minutes=200, priority="urgent")
    assert assigned(office.plan(TUESDAY)) == {"EASY1"}
    office.add_work("EASY2", minutes=200, priority="urgent")
    assert assigned(office.plan(WEDNESDAY)) == {"AWKWARD"}
