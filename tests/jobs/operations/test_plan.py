"""Which day `plan` means."""

import json
from datetime import date

import pytest

from tests.office import FRIDAY, MONDAY, QUICKLY, TUESDAY


@pytest.mark.parametrize(
    ("settings", "today", "next_working_day"),
    [
        ({}, FRIDAY, "2027-01-18"),
        ({"holidays": "IT"}, date(2027, 1, 5), "2027-01-07"),  # Epiphany
        ({"holidays": "IT"}, date(2027, 7, 14), "2027-07-15"),
        ({"holidays": "it-pa"}, date(2027, 7, 14), "2027-07-16"),  # Santa Rosalia, in Palermo alone
        ({"closed_days": "2027-01-12, 2027-01-13"}, MONDAY, "2027-01-14"),
    ],
)
def test_the_default_day_is_the_next_on_which_a_team_works(office, settings, today, next_working_day):
    office.set(**settings)
    office.at(today, "15:00")
    assert json.loads(office.run("plan", "--json", *QUICKLY).out)["date"] == next_working_day


def test_a_company_that_plans_at_dawn_means_today_until_its_first_shift(office):
    office.set(run_at="05:00")
    office.at(TUESDAY, "06:00")
    assert json.loads(office.run("plan", "--json", *QUICKLY).out)["date"] == str(TUESDAY)


def test_an_unknown_region_is_refused_with_the_known_ones(office):
    office.set(holidays="IT-XX")
    assert "PA" in office.run("plan", status=2).err
