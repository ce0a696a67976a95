"""What each setting does to a plan."""

import pytest

from jobs.planning.changes.digests import changes_since, input_digests
from jobs.settings import Effect, Settings


def test_every_setting_says_what_it_does_to_a_plan_and_no_secret_is_stored():
    settings = Settings()
    assert settings.with_effect(*Effect).keys() == Settings.model_fields.keys() - {"import_options"}
    stored = settings.with_effect(Effect.RULE, Effect.PRICE, Effect.STEADINESS)
    assert [name for name in stored if "Secret" in str(Settings.model_fields[name].annotation)] == []


@pytest.mark.parametrize(
    ("setting", "is_stored", "is_planned_again", "is_everything"),
    [
        ({"paper": "Letter"}, False, False, False),
        ({"change_cost": 3}, True, False, False),
        ({"dispatcher_phone": "1"}, True, True, False),
        ({"speed_kmh": 60}, True, True, True),
    ],
)
def test_a_new_value_has_the_effect_that_is_declared(
    company, setting, is_stored, is_planned_again, is_everything
):
    company.plan()
    company.set(**setting)
    assert (setting.keys() <= company.standing.plan.settings.keys()) == is_stored
    assert (input_digests(company.day()) != company.standing.plan.input_digests) == is_planned_again
    assert changes_since(company.standing, company.day()).is_everything == is_everything
