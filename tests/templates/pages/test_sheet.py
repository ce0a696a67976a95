from datetime import time

import pytest

from tests.templates.days import at, day, described, full_day, notice, route, stop
from tests.templates.reading import is_in_order, sheet_text


@pytest.fixture(scope="module")
def full_sheet():
    return sheet_text(full_day())


@pytest.mark.parametrize(
    "fact",
    [
        "Made-up Maintenance",
        "Tuesday, January 12, 2027",
        "Team T1 Bagheria electrical",
        "Anna Rizzo, Niccolò Greco",
        "Vehicle VAN-7",
        "Leave 08:00",
        "Back 16:55",
        "Distance 89.1 km",
        "Overtime 25 min",
        "Dispatcher +39 091 000 0000",
        "Revision 1, made Jan 11, 2027, 22:00",
    ],
)
def test_the_head_tells_the_team_its_day(full_sheet, fact):
    assert fact in full_sheet.partition("Drive")[0]


def test_a_stop_has_all_that_the_team_needs_and_room_to_answer():
    text = sheet_text(day(stops=[stop(**described(1), window_start=time(8), window_end=time(10))]))
    needed = [
        "Drive 20 min · 12.5 km",
        "1 08:20 09:20",
        "38.01000, 13.07000",
        "J-1",
        "Start between 08:00 and 10:00",
    ]
    for part in [*needed, *described(1).values(), "Start End Done Not done Why Signature"]:
        assert part in text


def test_urgent_is_a_word_on_urgent_stops_alone(full_sheet):
    assert full_sheet.count("URGENT") == 1
    assert "URGENT Pumping station Contrada Serra 1" in full_sheet


def test_waiting_the_break_and_the_way_back_have_their_own_lines(full_sheet):
    lines = ["10:40 Wait 20 min", "Serra 3", "Serra 4", "12:30 Break 30 min, until 13:00", "Serra 5"]
    assert is_in_order(full_sheet, *lines, "16:30 Drive back to DEPOT")


@pytest.mark.parametrize(
    ("opens", "closes", "words"),
    [
        (time(8), None, "Start from 08:00"),
        (None, time(0), "Start by 00:00"),
        (time(9), time(9), "Start at 09:00"),
    ],
)
def test_a_window_may_have_one_end_or_no_width(opens, closes, words):
    assert words in sheet_text(day(stops=[stop(window_start=opens, window_end=closes)]))


def test_jobs_at_one_site_share_one_address():
    here = {"site": "PUMP", **described(1)}
    stops = [stop(1, **here), stop(2, drive_km=0, drive_minutes=0, **here), stop(3), stop(4, **here)]
    text = sheet_text(day(stops=stops))
    assert text.count("Via delle Ginestre 1") == 1
    assert is_in_order(text, "Same site as stop 1", "J-2", "J-3", "see stop 1", "J-4")


def test_a_reported_stop_sends_nobody_there_and_leaves_the_address_to_the_next():
    here = {"site": "PUMP", **described(1)}
    text = sheet_text(day(stops=[stop(1, outcome="done", **here), stop(2, **here)]))
    assert is_in_order(text, "J-1", "ALREADY DONE", "Via delle Ginestre 1", "J-2")
    assert text.count("Via delle Ginestre 1") == text.count("Signature") == 1


def test_a_later_revision_says_that_it_replaces_the_earlier_sheet_and_what_changed(full_sheet):
    moves = [
        notice("moved", intervention="J-1", team="T1", former_team="T2"),
        notice("moved", intervention="J-8", former_team="T1"),
        notice("moved", intervention="J-9", team="T3", former_team="T2"),
    ]
    text = sheet_text(day(revision=2, notices=moves))
    assert is_in_order(text, "Revision 2 replaces the earlier sheet", "New for you: J-1.", "yours: J-8.")
    assert "J-9" not in text
    assert "replaces" not in full_sheet


def test_a_team_with_no_work_is_told_so():
    text = sheet_text(day([route(returns="08:00")], stops=[]))
    assert "No work is planned for this team." in text
    assert "Leave" not in text


def test_times_after_midnight_are_marked_and_explained():
    night = day([route(returns="25:00", leaves_at=at("23:00"))], [stop(arrives="23:20", ends="24:35")])
    assert is_in_order(sheet_text(night), "Back 01:00 +1", "after midnight", "23:20 00:35 +1")


def test_the_team_is_warned_of_estimated_driving_times(full_sheet):
    assert "old or estimated" in sheet_text(day(notices=[notice("road_server_down")]))
    assert "estimated" not in full_sheet


def test_empty_columns_leave_no_trace():
    text = sheet_text(day(company="", dispatcher_phone=""))
    assert not [word for word in ("None", "Dispatcher", "Contact", "Note") if word in text]


def test_a_site_that_is_only_a_position_is_headed_by_its_address():
    at = {"site": "38.10000,13.30000", "latitude": 38.1, "longitude": 13.3, "site_name": None}
    text = sheet_text(day(stops=[stop(address="Via Uno 1", **at)]))
    assert (text.count("Via Uno 1"), at["site"] in text) == (1, False)


def test_a_job_says_when_an_absence_or_a_closure_stops_it():
    away, closure = (
        [[at(start).isoformat(), at(end).isoformat()]]
        for start, end in (("09:00", "10:00"), ("12:00", "13:00"))
    )
    text = sheet_text(day(routes=[route(away=away)], stops=[stop(ends="15:20", closures=closure)]))
    assert is_in_order(
        text, "Stop this job at 09:00", "Go on at 10:00", "closes at 12:00", "this job at 13:00"
    )
