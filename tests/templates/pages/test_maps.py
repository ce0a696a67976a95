import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

from templates import Style
from templates.engine.environment import Pages
from templates.pages.itinerary import team_days
from templates.pages.maps.day_map import day_map
from templates.pages.maps.frame import Frame, Position
from templates.pages.sheet import sheet_context
from tests.templates.days import day, postponement, route, stop, stops_in_a_row


def drawn(plan):
    pages = Pages(Style(), "UTC", "EUR", plan.plan.plan_date)
    return ElementTree.fromstring(
        pages.render("route_map.html", **sheet_context(plan, team_days(plan)[0], pages.wording))
    )


def labels_of(svg):
    """The text, left, top, right and bottom of each."""
    for rectangle, text in svg.findall("g[@class='label']"):
        x, y, width, height = (float(rectangle.get(name)) for name in ("x", "y", "width", "height"))
        yield text.text, x, y, x + width, y + height


@pytest.mark.parametrize("count", [1, 6, 16, 17, 120])
@pytest.mark.parametrize("crowding", [1, 1000])
def test_every_stop_is_numbered_on_the_map_and_no_number_covers_another(count, crowding):
    stops = stops_in_a_row(count, seed=count)
    for each in stops:
        each.latitude = 38.5 + (each.latitude - 38) / crowding
        each.longitude = 13.5 + (each.longitude - 13) / crowding
    svg = drawn(day(stops=stops))
    labels = list(labels_of(svg))
    _, _, width, height = map(float, svg.get("viewBox").split())

    assert [text for text, *_ in labels] == ["Base", *map(str, range(1, count + 1))]
    for _, left, top, right, bottom in labels:
        assert 0 <= left < right <= width
        assert 0 <= top < bottom <= height
    for (_, *one), (_, *other) in combinations(labels, 2):
        assert one[2] < other[0] or other[2] < one[0] or one[3] < other[1] or other[3] < one[1]


def test_jobs_in_a_row_at_one_site_share_a_label_even_at_the_base():
    stops = [stop(position, latitude=38.0, longitude=13.0) for position in (1, 2, 3)]
    assert [text for text, *_ in labels_of(drawn(day(stops=stops)))] == ["Base", "1\u20133"]


def test_a_route_that_ends_elsewhere_shows_both_ends_a_scale_and_north():
    texts = [text.text for text in drawn(day([route(end_latitude=38.2)])).iter("text")]
    assert texts == ["Start", "End", "1", "10\N{NO-BREAK SPACE}km", "N"]


def test_north_is_up_and_the_scale_is_true_both_ways():
    # At 60 degrees north, 0.1 degrees north and 0.2 degrees east are both 11.1 km.
    corner, north, east = Position(59.95, 10), Position(60.05, 10), Position(59.95, 10.2)
    frame = Frame([corner, north, east], 72, 50)
    assert frame.point(north).y < frame.point(corner).y
    assert frame.point(east).x > frame.point(corner).x
    for place in (north, east):
        millimetres = math.dist(frame.point(corner), frame.point(place))
        assert millimetres / frame.scale_length * frame.scale_km == pytest.approx(11.1, abs=0.05)


def test_the_date_line_is_no_gap():
    west, east = Position(-16.8, 179.9), Position(-16.8, -179.9)
    frame = Frame([west, east], 72, 50)
    assert frame.point(west).x < frame.point(east).x
    assert frame.scale_km < 20


def test_one_site_with_wrong_coordinates_does_not_shrink_the_day_s_map():
    near, lost = postponement("NEAR"), postponement("LOST", latitude=0, longitude=0)
    shown = day_map(team_days(day()), [near, lost])
    assert list(shown.postponed.values()) == [[near]]
    assert shown.off_map == [lost]
    assert shown.frame.scale_km < 20


def test_a_team_s_name_covers_no_postponed_site():
    shown = day_map(team_days(day()), [postponement(latitude=38.01, longitude=13.07)])
    ((_, label),), (cross,) = shown.labels, shown.postponed
    assert label.point == cross
    assert math.dist(label.centre, cross) > label.height / 2 + 1
