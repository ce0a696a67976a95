import pytest

from templates import REPORT
from tests.templates.days import day, day_that_says, full_day, postponement, route, stop
from tests.templates.reading import files_of, pdf_pages

SHEET = "team-T1.html"


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens a page of a day's folder. It must ask for nothing outside it, and raise no complaint."""
    page = browser.new_page()
    trouble = []
    page.on(
        "request", lambda request: request.url.startswith(tmp_path.as_uri()) or trouble.append(request.url)
    )
    page.on("console", lambda message: trouble.append(message.text))

    def open_it(plan, name, width=1200, **style):
        for file_name, content in files_of(plan, **style).items():
            (tmp_path / file_name).write_bytes(content)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto((tmp_path / name).as_uri())
        return page

    yield open_it
    page.close()
    assert trouble == []


def test_the_report_leads_to_a_team_s_stops_and_to_its_sheet(open_page):
    page = open_page(full_day(postponements=[postponement(priority="urgent")]), REPORT)
    assert page.locator("h2").first.inner_text() == "Needs a decision"
    assert page.locator("#map .route").count() == page.locator("#map .postponed").count() == 1
    assert not page.get_by_text("J-6").is_visible()
    page.locator("#teams summary").click()
    assert page.get_by_text("J-6").is_visible()

    page.get_by_role("link", name="T1").first.click()
    page.wait_for_url(f"**/{SHEET}")
    assert page.locator(".stop").count() == 6
    assert page.get_by_role("img", name="Map of the route").is_visible()
    assert (
        page.evaluate("document.fonts.ready.then(all => [...all].map(font => font.status))") == ["loaded"] * 2
    )


def test_a_code_with_a_space_and_an_accent_links_to_its_sheet(open_page):
    page = open_page(day([route("Città 1")], stops=[]), REPORT)
    page.get_by_role("link", name="Città 1").first.click()
    assert page.get_by_text("No work is planned").inner_text() == "No work is planned for this team."


def test_the_timeline_is_to_scale(open_page):
    page = open_page(day(), REPORT)
    eight, nine = (page.locator(".axis").get_by_text(hour).bounding_box() for hour in ("08:00", "09:00"))
    hour = nine["x"] - eight["x"]
    work = page.locator(".track .work").bounding_box()
    assert work["x"] == pytest.approx(eight["x"] + eight["width"] / 2 + hour / 3, abs=2)
    assert work["width"] == pytest.approx(hour, abs=2)


@pytest.mark.parametrize("name", [SHEET, REPORT])
def test_a_phone_needs_no_sideways_scrolling(open_page, name):
    long = {"site_name": "W" * 60, "intervention": "W" * 60}
    plan = day(stops=[stop(notes="W" * 300, **long)], postponements=[postponement(**long)])
    page = open_page(plan, name, width=360, locale="it")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_phone_gets_a_link_for_the_code_that_it_cannot_scan(open_page):
    link = open_page(day(), SHEET, width=360).get_by_role("link", name="Navigate")
    assert link.bounding_box()["height"] >= 40
    assert (
        link.get_attribute("href") == "https://www.google.com/maps/dir/?api=1&destination=38.01000,13.07000"
    )


def test_a_browser_prints_six_full_stops_on_one_page_too(open_page):
    assert len(pdf_pages(open_page(full_day(), SHEET).pdf(prefer_css_page_size=True))) == 1


def test_markup_in_any_field_stays_text_on_both_pages(open_page):
    typed = "../\"'></title></style></svg><script>alert(1)</script><img src=x>"
    page = open_page(day_that_says(typed), REPORT)
    assert page.locator("script, img[src=x]").count() == 0
    assert f"Team {typed} waits" in page.inner_text("#decisions")

    page.locator(".by-team a").click()
    page.wait_for_url("**/team-*.html")
    assert page.locator("script, img[src=x]").count() == 0
    assert page.title().startswith(f"Team {typed}")
    assert f"Note: {typed}" in page.inner_text(".stop")


def test_a_long_backlog_is_folded_until_it_is_asked_for(open_page):
    page = open_page(day(postponements=[postponement(f"P{number}x") for number in range(300)]), REPORT)
    assert page.evaluate("document.documentElement.scrollHeight") < 4000
    page.locator("#postponed summary").click()
    assert page.locator("#postponed tr").last.is_visible()
