"""The life of a plan."""

from dataclasses import replace

import pytest

import solver
from tests.office import QUICKLY, THURSDAY, TUESDAY, WEDNESDAY, assigned, reasons


def test_planning_twice_leaves_one_current_plan_and_counts_each_postponement_once(office):
    office.add_work("FINE")
    office.add_work("DIVE", operation="DIVE")
    assert [office.plan()["revision"] for _ in range(2)] == [1, 2]
    assert office.sql("SELECT revision, is_current FROM plans ORDER BY 1") == [(1, False), (2, True)]
    assert office.column("SELECT intervention FROM current_assignments") == ["FINE"]
    assert office.sql("SELECT intervention, times_postponed FROM postponed_interventions") == [("DIVE", 1)]


def test_only_current_plans_make_waiting_dearer(office):
    office.add_work("CHEAP", "FAR", postpone_cost=4)
    office.plan(TUESDAY)
    office.plan(TUESDAY)
    assert office.plan(WEDNESDAY)["cost"]["postponement"] == 4 * 1.5


def test_postponed_work_is_a_candidate_the_next_day_and_assigned_work_is_not(office):
    office.add_work("FINE")
    office.add_work("DIVE", operation="DIVE")
    typed = office.sql("SELECT * FROM interventions ORDER BY code")
    office.plan(TUESDAY)
    plan = office.plan(WEDNESDAY)
    assert (assigned(plan), reasons(plan)) == (set(), {"DIVE": "no_skill"})
    waiting = office.sql("SELECT plan_date, times_postponed, first_postponed_on FROM postponed_interventions")
    assert waiting == [(WEDNESDAY, 2, TUESDAY)]
    assert office.sql("SELECT * FROM interventions ORDER BY code") == typed


def test_planning_ahead_warns_and_urgent_work_held_there_is_named(office, inbox):
    office.add_work("LEAK", priority="urgent")
    assert "past the next working day" in office.run("plan", "--date", THURSDAY, *QUICKLY).err
    assert assigned(office.plan(TUESDAY)) == set()
    assert "LEAK is urgent, but waits in the plan for 2027-01-14" in inbox.text
    assert "LEAK" in office.page(TUESDAY, "report.html")


def test_editing_a_site_changes_no_stored_plan(office):
    office.sql("UPDATE sites SET address = 'Old Street 1'")
    office.add_work("A")
    office.plan()
    first = office.page(TUESDAY, "team-T1.html")
    office.sql("UPDATE sites SET address = 'New Street 2', latitude = 37; UPDATE workers SET name = 'New'")
    office.run("sheets")
    assert "Old Street 1" in first
    assert office.page(TUESDAY, "team-T1.html") == first


def test_a_plan_records_how_it_was_made_but_no_secret(office, inbox):
    office.add_work("A")
    office.plan(TUESDAY, "--seed", 7)
    assert office.sql("SELECT method, seed, threads, timezone FROM plans") == [
        ("anneal", 7, 1, "Europe/Rome")
    ]
    (stored,) = office.column("SELECT row_to_json(plans)::text FROM plans")
    assert "detour_factor" in stored
    assert not [secret for secret in ("s3cret", "t0ken", "postgresql") if secret in stored]


def test_a_plan_that_breaks_a_rule_is_never_stored(office, monkeypatch):
    office.add_work("CLIMB", operation="CLIMB")
    office.sql("UPDATE workers SET skills = '{}'")
    solve = solver.solve

    def solve_ignoring_skills(problem, *rest):
        unskilled = tuple(replace(work, skills=frozenset()) for work in problem.interventions)
        return solve(replace(problem, interventions=unskilled), *rest)

    monkeypatch.setattr(solver, "solve", solve_ignoring_skills)
    assert "broke a rule" in office.run("plan", *QUICKLY, status=1).err
    assert office.sql("SELECT FROM plans") == []
    assert office.column("SELECT status FROM runs") == ["failed"]


@pytest.mark.parametrize("how", ["done", "cancelled"])
def test_finished_work_is_never_planned_again(office, how):
    office.add_work("A")
    office.plan()
    office.sql("UPDATE interventions SET status = :status", status=how)
    assert office.column("SELECT outcome FROM current_assignments") == [how]
    assert assigned(office.plan(TUESDAY)) == assigned(office.plan(WEDNESDAY)) == set()
