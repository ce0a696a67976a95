import pytest

from templates import Style, StyleError, check_style
from tests.templates.days import day
from tests.templates.reading import is_in_order, report_text, sheet_text


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "languages").mkdir()
    return tmp_path


def test_a_company_template_wins_and_still_escapes(folder):
    (folder / "stop.html").write_text("<p>Our job {{ stop.intervention }} for {{ plan.company }}</p>")
    text = sheet_text(day(company="<b>Bold</b> & Co"), templates_dir=folder)
    assert is_in_order(text, "Team T1", "Our job J-1 for <b>Bold</b> & Co", "Drive back")


def test_a_company_template_can_build_on_ours(folder):
    page = '{% extends "crewroute/report.html" %}{% block foot %}Grüße{% endblock %}'
    (folder / "report.html").write_text(page, encoding="utf-8-sig")
    text = report_text(day(), templates_dir=folder)
    assert text.startswith("Made-up Maintenance")
    assert text.endswith("Grüße")


def test_a_running_scheduler_sees_an_edited_template_and_a_new_currency(folder):
    (folder / "stop.html").write_text("Deposit {{ 50|money }}")
    assert "Deposit €50.00" in sheet_text(day(), templates_dir=folder)
    assert "Deposit £50.00" in sheet_text(day(currency="GBP"), templates_dir=folder)
    (folder / "stop.html").write_text("Deposit {{ 60|money }}")
    assert "Deposit €60.00" in sheet_text(day(), templates_dir=folder)


def test_one_file_adds_a_language_and_english_fills_its_gaps(folder):
    (folder / "languages/de.toml").write_text('[sheet]\ndrive = "Fahrt {km:distance}"')
    text = sheet_text(day(), locale="de_AT", templates_dir=folder)
    assert is_in_order(text, "Dienstag, 12. Jänner 2027", "Fahrt 12,5 km", "Signature")


def test_a_company_can_change_one_phrase(folder):
    (folder / "languages/it.toml").write_text('[sheet]\nsignature = "Timbro"')
    assert is_in_order(sheet_text(day(), locale="it_IT", templates_dir=folder), "Motivo Timbro")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("stop.html", b"\n{{ stop.adress }}", r"stop.html, line 2: .*adress"),
        ("report_cost.html", b"{% if %}", r"report_cost.html, line 1: Expected an expression"),
        ("sheet.html", b'{% extends "sheet.html" %}', r'put "crewroute/" before its name'),
        ("sheet_head.html", b'{% include "logo.html" %}', r'line 1: there is no template "logo.html"'),
        ("sheet_head.html", b'{{ data_url("logo.png") }}', r"sheet_head.html, line 1: .*logo.png"),
        ("line.html", b'{{ t("sheet.nap") }}', r"line 1: there is no phrase or value 'sheet.nap'"),
        ("company.css", b"/* citt\xe0 */", r"company.css is not UTF-8"),
        ("languages/en.toml", b"[sheet]\ntitle = Rota", r"en.toml: .*line 2"),
        ("languages/en.toml", b'title = "Rota"', r"title: put it under a section"),
        ("languages/en.toml", b'[sheet]\ntitel = "Rota"', r'Did you mean "sheet.title"'),
        (
            "languages/en.toml",
            b'[sheet]\nwait = "{hours}"',
            r"no {hours} in this phrase. It has {minutes:duration}",
        ),
        ("languages/en.toml", b'[sheet]\nwait = "{minutes:long}"', r'no format "long"'),
        ("languages/en.toml", b'[sheet]\nwait = "{"', r"Write a brace that is meant as text twice"),
        ("languages/en.toml", b'[report]\nmore = { one = "1" }', r"plural forms such as"),
    ],
)
def test_a_broken_file_is_named_before_a_night_depends_on_it(folder, name, content, message):
    (folder / name).write_bytes(content)
    with pytest.raises(StyleError, match=message):
        check_style(Style(templates_dir=folder))


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ({"locale": "italian"}, 'there is no locale "italian"'),
        ({"locale": "fr_FR"}, "Use one of en, it, or add languages/fr.toml"),
        ({"paper": "A5"}, "Use A4 or Letter"),
    ],
)
def test_a_style_that_we_lack_is_refused_with_the_choices(style, message):
    with pytest.raises(StyleError, match=message):
        check_style(Style(**style))


def test_a_missing_folder_is_refused(tmp_path):
    with pytest.raises(StyleError, match=r"there is no folder .*mistyped"):
        check_style(Style(templates_dir=tmp_path / "mistyped"))
