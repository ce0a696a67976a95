from datetime import date, datetime

import pytest

from models.text.opening_hours import open_spans, standard_form


@pytest.mark.parametrize(
    ("typed", "form"),
    [
        ("8-12, 14-17", "08:00-12:00,14:00-17:00"),
        ("8.30\u201312.30 / 14\u201318", "08:30-12:30,14:00-18:00"),
        ("lun-ven 8:30-17", "Mo-Fr 08:30-17:00"),
        ("Lunedì, mercoledì dalle 9 alle 13; sab chiuso", "Mo,We 09:00-13:00; Sa off"),
        ("Mon to Fri: 9am to 5pm, Sat 9-1", "Mo-Fr 09:00-17:00; Sa 09:00-13:00"),
        ("8-12 and 2-5", "08:00-12:00,14:00-17:00"),
        ("8:00-5:00", "08:00-17:00"),
        ("22-6", "22:00-06:00"),
        ("Mo-Fr 08:00-12:00; Mo-Fr 14:00-17:00", "Mo-Fr 08:00-12:00,14:00-17:00"),
        ("Mo-Fr 08:00-17:00\nSa 08:00-12:00", "Mo-Fr 08:00-17:00; Sa 08:00-12:00"),
        ("Mo-Fr 08:00-12:00, We 14:00-17:00", "Mo-Fr 08:00-12:00, We 14:00-17:00"),
        ("Mo-Fr 08:00-17:00; PH off; Aug off", "Mo-Fr 08:00-17:00; PH off; Aug off"),
        ("24/7", "00:00-24:00"),
    ],
)
def test_hours_are_read_as_people_type_them_and_their_form_reads_as_itself(typed, form):
    assert (standard_form(typed), standard_form(form)) == (form, form)


@pytest.mark.parametrize(
    "typed", ["mornings", "8", "8-12, 14", "8:70-12", "8-25", "9-9", '"by appointment"', "8-12 ring first"]
)
def test_hours_that_are_unclear_are_refused_whole(typed):
    assert standard_form(typed) is None


def test_a_public_holiday_closes_a_site_that_says_so_and_a_night_is_one_span():
    epiphany = date(2027, 1, 6)
    assert open_spans("Mo-Fr 08:00-17:00; PH off", epiphany, 1, "IT") == ()
    assert open_spans("22:00-06:00", epiphany, 2, None)[1] == (
        datetime(2027, 1, 6, 22),
        datetime(2027, 1, 7, 6),
    )
