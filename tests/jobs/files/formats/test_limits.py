"""Each file here is past the real limit, and would take minutes or gigabytes to read."""

import os
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter

from jobs.files.formats.limits import MEGABYTE
from tests.jobs.files.folders import load, refusal, write


@pytest.mark.parametrize(
    ("name", "start", "limit"), [("sites.csv", b"code\n", 100), ("sites.xlsx", b"PK\x03\x04", 50)]
)
def test_a_file_past_its_size_is_refused(tmp_path, name, start, limit):
    os.truncate(write(tmp_path, {name: start}) / name, limit * MEGABYTE + 1)
    assert refusal(load, tmp_path) == [f"{name}: it is larger than the limit of {limit} MB. Split it."]


@pytest.mark.parametrize(("text", "times"), [("A\n", 1_048_576), (",", 20_000_001)])
def test_text_with_too_many_lines_or_cells_is_refused(tmp_path, text, times):
    (line,) = refusal(load, write(tmp_path, {"operations": "code,name\n" + text * times}))
    assert "past the limit of 1,048,576 lines or 20,000,000 cells" in line


def test_a_cell_past_the_limit_is_refused(tmp_path):
    (line,) = refusal(load, write(tmp_path, {"operations": f"code,name\nA,{'x' * 200_000}\n"}))
    assert line == "operations.csv, row 2: a cell is past the limit of 131,072 characters. Shorten it."


def test_a_small_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    with (
        ZipFile(tmp_path / "sites.xlsx", "w", ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(301):
            part.write(bytes(MEGABYTE))
    assert "unpacks to more than the limit of 300 MB" in refusal(load, tmp_path)[0]


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_laid_out(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "sites.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "code")
        sheet.write("XFD100000", "x")
    assert "reaches to row 100,000 and column 16,384, past the limit" in refusal(load, tmp_path)[0]


def test_ods_rows_that_repeat_past_the_limit_are_refused(tmp_path):
    saved = Path(__file__).with_name("saved") / "company.ods"
    repeated = b'<table:table-row table:number-rows-repeated="99999999" '
    with ZipFile(saved) as source, ZipFile(tmp_path / "all.ods", "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"<table:table-row ", repeated, 1))
    assert "past the limit of 1,048,576 rows" in refusal(load, tmp_path)[0]
