"""Whole nights, with the small company moved onto the made-up map."""

import re
from datetime import date, timedelta

import pytest

import solver
from jobs.night.decide import Request
from jobs.night.run import run_night
from jobs.settings import Settings
from tests.company import add_work, rows, small_company
from tests.jobs.roads.network import ACROSS, PLACES, UP
from tests.office import opened

DAY = date.today() + timedelta(7 + (1 - date.today().weekday()) % 7)  # a Tuesday
WARNING = "old or estimated"


@pytest.fixture
def night(engine, server, tmp_path):
    small_company(engine)
    rows(engine, "DELETE FROM travel")
    move(engine, DEPOT="WEST", NEAR="HILL", FAR="ISLAND")
    add_work(engine, "UPHILL")
    settings = Settings(home=tmp_path, osrm_url=server.url)
    request = Request(DAY, solver.Options(moves=10, threads=1))
    return lambda: run_night(opened(engine, settings), request).folder


def move(engine, **places):
    for code, place in places.items():
        north, east = PLACES[place]
        rows(engine, f"UPDATE sites SET latitude = {north}, longitude = {east} WHERE code = '{code}'")


def km(engine):
    return float(rows(engine, "SELECT km FROM plan_summaries")[0][0])


def test_work_on_an_island_is_unreachable_and_the_rest_goes_by_road(engine, night, running):
    add_work(engine, "OFFSHORE", site="FAR")
    folder = night()
    assert rows(engine, "SELECT intervention, reason FROM postponed_interventions") == [
        ("OFFSHORE", "unreachable")
    ]
    assert km(engine) == pytest.approx((4 * ACROSS + 2 * UP) / 1000, abs=0.06)
    assert WARNING not in (folder / "team-T1.html").read_text()


def test_a_ferry_in_travel_wins_over_the_missing_road(engine, night, running):
    rows(engine, "UPDATE interventions SET site = 'FAR'; INSERT INTO travel VALUES ('DEPOT', 'FAR', 40, 90)")
    night()
    assert km(engine) == 80


def test_a_depot_off_the_map_does_not_keep_its_teams_in(engine, night, running):
    move(engine, DEPOT="SEA")
    night()
    assert rows(engine, "SELECT intervention FROM current_assignments") == [("UPHILL",)]
    assert "of DEPOT" in rows(engine, "SELECT body FROM alerts")[0][0]


def test_with_the_server_down_the_sheets_the_report_and_the_alert_say_so(engine, night):
    folder = night()
    assert rows(engine, "SELECT intervention FROM current_assignments") == [("UPHILL",)]
    assert WARNING in (folder / "team-T1.html").read_text()
    assert WARNING in (folder / "report.html").read_text()
    assert "could not be reached" in rows(engine, "SELECT body FROM alerts")[0][0]


def test_the_map_follows_the_roads_and_draws_a_leg_with_none_straight(engine, night, running):
    add_work(engine, "OFFSHORE", site="FAR")
    rows(engine, "UPDATE interventions SET priority = 'urgent' WHERE code = 'UPHILL'")
    rows(engine, "INSERT INTO travel VALUES ('NEAR', 'FAR', 40, 90), ('FAR', 'DEPOT', 40, 90)")
    folder = night()
    ((out, back),) = rows(engine, "SELECT roads -> 0, roads -> 1 FROM routes WHERE roads IS NOT NULL")
    assert list(dict.fromkeys(map(tuple, out))) == [
        PLACES[name] for name in ("WEST", "MIDDLE", "HILL", "ISLAND")
    ]
    assert list(map(tuple, back)) == [PLACES["ISLAND"], PLACES["WEST"]]
    way_out = re.search(r'<polyline points="(.*?)"', (folder / "team-T1.html").read_text())[1]
    assert len(set(way_out.split())) == 4
    assert "are estimates" not in (folder / "report.html").read_text()
