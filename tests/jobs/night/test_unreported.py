"""Work with no report after its day."""

import pytest

from tests.office import THURSDAY, TUESDAY, WEDNESDAY, assigned


@pytest.fixture(autouse=True)
def tuesday_is_planned(office):
    office.add_work("SILENT")
    office.plan(TUESDAY)


@pytest.mark.parametrize(
    ("policy", "planned", "status"),
    [("hold", set(), "open"), ("replan", {"SILENT"}, "open"), ("done", set(), "done")],
)
def test_each_policy_does_its_part_and_the_work_is_always_listed(office, inbox, policy, planned, status):
    office.set(unreported=policy)
    office.at(WEDNESDAY, "22:00")
    assert assigned(office.plan(THURSDAY)) == planned
    assert office.column("SELECT status FROM interventions") == [status]
    assert "SILENT (team T1, 2027-01-12) has no report" in inbox.text
    assert "SILENT" in office.page(THURSDAY, "report.html")


def test_work_is_not_unreported_on_its_own_day(office):
    office.set(unreported="replan")
    office.at(TUESDAY, "22:00")
    plan = office.plan(WEDNESDAY)
    assert (assigned(plan), plan["notices"]) == (set(), [])


def test_a_late_report_of_the_day_beats_the_guess_that_it_was_missed(office):
    office.set(unreported="replan")
    office.at(WEDNESDAY, "22:00")
    office.plan(THURSDAY)
    office.run("done", "--date", TUESDAY)
    assert assigned(office.plan(THURSDAY)) == set()
