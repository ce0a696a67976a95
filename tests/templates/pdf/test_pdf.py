import re
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pypdfium2
import pytest
from PIL import Image, ImageChops

from templates import ALL_TEAMS, Style, StyleError, check_style
from tests.templates.days import day, described, full_day, route, stop, stops_in_a_row
from tests.templates.reading import files_of, is_in_order, pdf_pages, pdf_picture, qr_texts

SHEET = "team-T1.pdf"


@pytest.mark.parametrize(
    ("paper", "locale", "points"), [("A4", "en", (595, 842)), ("Letter", "it", (612, 792))]
)
def test_six_full_stops_fit_one_grey_page_whose_codes_scan(pdf_engine, paper, locale, points):
    files = files_of(full_day(), paper=paper, locale=locale)
    places = ["38.01000,13.07000", "38.02000,13.04000", "38.03000,13.01000"]
    places += ["38.04000,13.08000", "38.05000,13.05000", "38.06000,13.02000"]
    for name in (SHEET, ALL_TEAMS):
        (page,) = pypdfium2.PdfDocument(files[name])
        assert page.get_size() == pytest.approx(points, abs=1)
        picture = pdf_picture(files[name], dots_per_inch=200)
        assert qr_texts(picture) == [
            f"https://www.google.com/maps/dir/?api=1&destination={each}" for each in places
        ]
        red, green, blue = picture.convert("RGB").split()
        assert not ImageChops.difference(red, green).getbbox()
        assert not ImageChops.difference(red, blue).getbbox()


def test_a_pdf_can_be_searched_and_read_in_order(pdf_engine):
    (page,) = pdf_pages(files_of(day(stops=[stop(notes="office, first floor, 1/2")]))[SHEET])
    parts = [
        "Vehicle VAN-7",
        "08:00 Drive 20 min",
        "08:20 09:20",
        "office, first floor, 1/2",
        "09:20 Drive back",
    ]
    assert is_in_order(page, *parts)


def test_a_short_sheet_is_set_in_larger_type():
    def height_of_the_site(plan):
        letters = pypdfium2.PdfDocument(files_of(plan)[SHEET])[0].get_textpage()
        _, bottom, _, top = letters.get_charbox(letters.search("Pumping").get_next()[0])
        return top - bottom

    assert height_of_the_site(day(stops=[stop(**described(1))])) > 1.1 * height_of_the_site(full_day())


def test_a_site_has_one_code_however_many_jobs():
    stops = [stop(position, site="PUMP", latitude=-33.5, longitude=-70.25) for position in (1, 2, 3)]
    (url,) = qr_texts(pdf_picture(files_of(day(stops=stops))[SHEET], dots_per_inch=200))
    assert url.endswith("=-33.50000,-70.25000")


def test_a_long_sheet_repeats_its_head_numbers_its_pages_and_splits_no_stop(pdf_engine):
    pages = pdf_pages(files_of(day(stops=stops_in_a_row(16, **described(1))))[SHEET])
    assert len(pages) == 3
    for number, page in enumerate(pages, 1):
        for part in (
            f"Page {number} of 3",
            "Tuesday, January 12, 2027",
            "Niccolò Greco",
            "VAN-7",
            "Revision 1",
        ):
            assert part in page
        assert len({page.count(part) for part in ("Drive 5 min", "Pumping", "Tripped", "Signature")}) == 1
    assert re.findall(r"T1-J(\d+)x", " ".join(pages)) == [str(position) for position in range(1, 17)]


def test_all_teams_starts_each_team_on_a_new_page_with_its_own_numbers(pdf_engine):
    routes = [route("T10", workers=["Ζωή"]), route("T2"), route("T1")]
    files = files_of(day(routes, stops_in_a_row(11, "T1") + stops_in_a_row(1, "T10")))
    pages = pdf_pages(files[ALL_TEAMS])
    assert [set(re.findall(r"Team (T\d+)", page)) for page in pages] == [{"T1"}, {"T1"}, {"T2"}, {"T10"}]
    assert [re.search(r"Page (\d of \d)", page)[1] for page in pages] == [
        "1 of 2",
        "2 of 2",
        "1 of 1",
        "1 of 1",
    ]
    assert "No work is planned" in pages[2]
    assert "Ζωή" in pages[3]


def test_a_day_without_teams_still_has_a_page_to_print(pdf_engine):
    (page,) = pdf_pages(files_of(day(routes=[], stops=[]))[ALL_TEAMS])
    assert "No team works on this day." in page


def test_a_note_longer_than_a_page_is_not_cut_off(pdf_engine):
    lines = [f"step{number}x" for number in range(80)]
    text = " ".join(pdf_pages(files_of(day(stops=[stop(notes="\n".join(lines))]))[SHEET]))
    assert [line for line in lines if line not in text] == []


@pytest.fixture
def web_server():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_rendering_fetches_no_url_and_no_file(pdf_engine, web_server, tmp_path):
    Image.new("RGB", (9, 9), "red").save(tmp_path / "linked.png")
    Image.new("RGB", (9, 9), "blue").save(tmp_path / "embedded.png")
    url = f"http://127.0.0.1:{web_server.server_port}"
    (tmp_path / "company.css").write_text(f"main {{ background: url({url}/paper.png) }}")
    (tmp_path / "sheet_head.html").write_text(f"""
        <link rel="stylesheet" href="{url}/more.css"><img src="{url}/logo.png">
        <img width="90" src="{(tmp_path / "linked.png").as_uri()}">
        <img width="90" src="{{{{ data_url('embedded.png') }}}}">""")
    picture = pdf_picture(files_of(day(), templates_dir=tmp_path)[SHEET], dots_per_inch=30).convert("RGB")
    colours = {colour for _, colour in picture.getcolors(100_000)}
    assert web_server.asked == []
    assert (0, 0, 255) in colours
    assert (255, 0, 0) not in colours


def test_a_machine_with_no_engine_is_told_what_to_install(monkeypatch):
    monkeypatch.setattr("templates.pdf.find_spec", lambda name: None)
    monkeypatch.setitem(sys.modules, "templates.pdf.with_weasyprint", None)
    with pytest.raises(StyleError, match="apt install libpango"):
        check_style(Style())
