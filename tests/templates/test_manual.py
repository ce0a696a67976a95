"""Runs the examples of docs/sheets.md."""

import re
import tomllib
from pathlib import Path

from PIL import Image

from jobs.settings import Settings
from templates import Style, check_style
from templates.file_names import sheet_stems
from templates.wording.formats import FORMAT_NAMES
from tests.templates.days import day
from tests.templates.reading import files_of, pdf_pages, pdf_picture, qr_texts

MANUAL = (Path(__file__).parents[2] / "docs/sheets.md").read_text(encoding="utf-8")


def test_the_examples_make_a_company_s_own_sheet(tmp_path):
    settings = Settings(**tomllib.loads(re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]))
    (tmp_path / "languages").mkdir()
    for name, content in re.findall(r"`([\w/.]+)`:\n\n```\w+\n(.*?)```", MANUAL, re.DOTALL):
        (tmp_path / name).write_text(content)
    Image.new("RGB", (9, 9), "blue").save(tmp_path / "logo.png")
    style = {"locale": settings.locale, "paper": settings.paper, "templates_dir": tmp_path}

    check_style(Style(**style))
    pdf = files_of(day(), **style)["team-T1.pdf"]

    (text,) = pdf_pages(pdf)
    assert "Timbro e firma" in text
    assert "Hand the keys of VAN-7 in by 09:45." in text
    picture = pdf_picture(pdf, dots_per_inch=254).convert("RGB")
    assert qr_texts(picture) == ["geo:38.01,13.07"]
    blue_dots = {colour: count for count, colour in picture.getcolors(100_000)}[0, 0, 255]
    assert 95**2 < blue_dots < 105**2


def test_the_file_name_and_the_filters_are_the_real_ones():
    assert f"`{sheet_stems(['../A/1'])['../A/1']}.pdf`" in MANUAL
    assert [name for name in FORMAT_NAMES if f"`{name}`" not in MANUAL] == []
