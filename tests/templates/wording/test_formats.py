from datetime import UTC, date, datetime

import pytest

from templates.wording.formats import Formats, parse_locale
from tests.templates.days import DAY, ROME, at


@pytest.mark.parametrize(
    ("locale", "name", "value", "text"),
    [
        ("en", "clock", at("15:05"), "15:05"),
        ("en-US", "clock", at("15:05"), "3:05 PM"),
        ("en_GB", "day", DAY, "12 Jan 2027"),
        ("it_IT", "full_day", DAY, "Martedì 12 gennaio 2027"),
        ("it_IT.UTF-8", "money", 12345.5, "12.345,50 €"),
        ("it", "distance", 89.14, "89,1 km"),
        ("en", "distance", 0.35, "350 m"),
        ("en", "distance", 0.9996, "1 km"),
        ("en", "duration", 119.7, "2 hr"),
        ("en", "duration", 0.2, "1 min"),
        ("en", "duration", 0, "0 min"),
    ],
)
def test_figures_are_written_as_the_locale_writes_them(locale, name, value, text):
    formats = Formats(parse_locale(locale), ROME, "EUR", DAY)
    assert " ".join(getattr(formats, name)(value).split()) == text


def test_the_clock_is_the_company_s_on_the_night_it_changes():
    formats = Formats(parse_locale("en"), ROME, "EUR", date(2027, 3, 28))
    assert [formats.clock(datetime(2027, 3, 28, hour, 30, tzinfo=UTC)) for hour in (0, 1)] == [
        "01:30",
        "03:30",
    ]
