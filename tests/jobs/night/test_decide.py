"""What a night does with its day."""

from dataclasses import replace

import pytest

import solver
from jobs.night.decide import Decision, Request, decide
from tests.office import TUESDAY

BY_HAND, FORCED, SCHEDULED = {}, {"force": True}, {"is_scheduled": True}


@pytest.mark.parametrize(
    ("state", "by_hand", "forced", "scheduled"),
    [
        ("", "PLAN", "PLAN", "PLAN"),
        ("planned", "PLAN", "PLAN", "KEEP_UNCHANGED"),
        ("planned edited", "PLAN", "PLAN", "PLAN"),
        ("withdrawn", "PLAN", "PLAN", "SKIP_WITHDRAWN"),
        ("begun", "PLAN", "PLAN", "SKIP_BEGUN"),
        ("begun withdrawn", "NEEDS_FORCE", "PLAN", "SKIP_WITHDRAWN"),
        ("begun planned edited", "NEEDS_FORCE", "PLAN", "KEEP_IN_USE"),
        ("planned off", "SKIP_DAY_OFF", "SKIP_DAY_OFF", "SKIP_DAY_OFF"),
        ("begun planned off", "NEEDS_FORCE", "KEEP_IN_USE", "KEEP_IN_USE"),
    ],
)
def test_the_decision_goes_by_the_day_and_by_who_asks(company, state, by_hand, forced, scheduled):
    if "planned" in state:
        company.plan()
    if "edited" in state:
        company.add_work("NEW")
    if "begun" in state:
        company.at(TUESDAY, "08:00")
    company.change("teams", active="off" not in state)
    company.snapshot = replace(company.snapshot, is_withdrawn="withdrawn" in state)
    requests = [Request(TUESDAY, solver.Options(), **who) for who in (BY_HAND, FORCED, SCHEDULED)]
    assert [decide(company.day(), each) for each in requests] == [
        Decision[name] for name in (by_hand, forced, scheduled)
    ]
