"""Which edits make a plan's sheets wrong, and which make the scheduler plan again."""

from dataclasses import replace
from datetime import time

import pytest

from jobs.planning.changes import digests
from jobs.planning.changes.outdated_sheets import sheet_changes
from models.tables.columns import specs_of
from tests.office import FRIDAY, MONDAY, WEDNESDAY

CHANGED, OTHER_TEAM = "A (team T2, stop 1) has changed.", "A (team T2, stop 1) now needs another team."
OTHER_DAY, OTHER_CREW = (
    "A (team T2, stop 1) no longer belongs on this day.",
    "Team T2 has other people, hours or vehicle.",
)


@pytest.fixture(autouse=True)
def tuesday_is_planned(company):
    company.add_work("A", operation="CLIMB", minutes=30)
    company.plan()


@pytest.mark.parametrize(
    ("table", "code", "values", "said", "is_planned_again"),
    [
        ("interventions", "A", {"due_date": FRIDAY}, None, False),
        ("interventions", "A", {"earliest_date": MONDAY}, None, False),
        ("teams", "T2", {"workdays": ["tue", "wed"]}, None, False),
        ("sites", "DEPOT", {"notes": "The gate sticks."}, None, False),
        ("sites", "FAR", {"name": "Not visited"}, None, False),
        ("interventions", "A", {"due_date": MONDAY}, None, True),
        ("interventions", "A", {"postpone_cost": 1}, None, True),
        ("interventions", "A", {"team": "T2"}, None, True),
        ("workers", "W2", {"hourly_wage": 21}, None, True),
        ("workers", "W2", {"skills": ["height", "diving"]}, None, True),
        ("teams", "T2", {"callout_cost": 9}, None, True),
        ("fuels", "diesel", {"unit_price": 3}, None, True),
        ("interventions", "A", {"notes": "Mind the dog"}, CHANGED, True),
        ("interventions", "A", {"minutes": None}, CHANGED, True),
        ("interventions", "A", {"window_end": time(9)}, CHANGED, True),
        ("operations", "CLIMB", {"instructions": "Wear a harness"}, CHANGED, True),
        ("sites", "NEAR", {"latitude": 38.070001}, CHANGED, True),
        ("interventions", "A", {"team": "T1"}, OTHER_TEAM, True),
        ("workers", "W2", {"skills": []}, OTHER_TEAM, True),
        ("sites", "NEAR", {"access": ["boat"]}, OTHER_TEAM, True),
        ("interventions", "A", {"earliest_date": WEDNESDAY}, OTHER_DAY, True),
        ("interventions", "A", {"appointment_date": MONDAY}, OTHER_DAY, True),
        ("teams", "T2", {"shift_start": time(9)}, OTHER_CREW, True),
        ("teams", "T2", {"max_overtime_minutes": 0}, OTHER_CREW, True),
        ("workers", "W2", {"name": "Another"}, OTHER_CREW, True),
        ("sites", "DEPOT", {"longitude": 13.1}, OTHER_CREW, True),
        ("teams", "T2", {"workdays": ["mon"]}, "Team T2 cannot go out.", True),
    ],
)
def test_an_edit_counts_only_as_far_as_it_matters(company, table, code, values, said, is_planned_again):
    company.change(table, code, **values)
    assert list(sheet_changes(company.standing, company.day())) == ([said] if said else [])
    assert (digests.input_digests(company.day()) != company.standing.plan.input_digests) == is_planned_again


def test_a_new_column_counts_only_once_it_is_filled_in(company, monkeypatch):
    def digests_now():
        return digests.input_digests(company.day())

    def with_a_new_column(model):
        return specs_of(model) | {"colour": replace(specs_of(model)["code"], required=False, default=0)}

    before = digests_now()
    monkeypatch.setattr(digests, "specs_of", with_a_new_column)
    for table in ("interventions", "operations", "sites", "teams", "workers", "vehicles"):
        monkeypatch.setattr(type(getattr(company.snapshot, table)[0]), "colour", 0, raising=False)
    assert digests_now() == before
    monkeypatch.setattr(type(company.snapshot.interventions[0]), "colour", 5)
    assert digests_now() != before
