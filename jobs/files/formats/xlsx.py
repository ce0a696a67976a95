"""What calamine does not tell about an xlsx sheet.

It gives an error such as #REF! as an empty cell and 007 as 7. It also allocates the whole rectangle
around the filled cells, and aborts the process if that fails.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree
from zipfile import ZipFile

NOT_CALCULATED = "#UNCALCULATED!"

_FILLED_CELL = rb'<(?:\w+:)?c(?=\s)(?=[^>]*?\sr="([A-Z]+)(\d+)")%b[^>]*+(?<!/)>'
_FORMULA = rb"\s*<(?:\w+:)?f\b[^>]*+(?:(?<=/)>|>[^<]*+</[\w:]+>)"
_VALUE = rb"\s*<(?:\w+:)?v>([^<]+)"


class XlsxSheet:
    """Rows and columns count from 1."""

    def __init__(self, archive: ZipFile, sheet: str) -> None:
        self._xml = archive.read(_part_of(archive, sheet))
        self._digits_of_style = _zero_padded_styles(archive)

    def extent(self) -> tuple[int, int]:
        """The last filled row and column."""
        last_row, letters = 0, set()
        for cell in re.finditer(_FILLED_CELL % b"", self._xml):
            letters.add(cell[1])
            last_row = max(last_row, int(cell[2]))
        return last_row, max(map(_column_number, letters), default=0)

    def misreported(self) -> Iterator[tuple[int, int, str]]:
        """The row and column of each such cell, and what a person sees there."""
        return ((int(row), _column_number(letters), text) for letters, row, text in self._misreported())

    def _misreported(self) -> Iterator[tuple[bytes, bytes, str]]:
        value = b"(?:%b)?%b" % (_FORMULA, _VALUE)
        if b't="e"' in self._xml:
            for letters, row, error in re.findall(_FILLED_CELL % rb'(?=[^>]*\st="e")' + value, self._xml):
                yield letters, row, error.decode()
        if re.search(rb"[<:]f[ >]", self._xml):
            bare_formula = _FILLED_CELL % rb'(?![^>]*\st="str")' + _FORMULA + b"(?!%b)" % _VALUE
            for letters, row, _ in re.findall(bare_formula, self._xml):
                yield letters, row, NOT_CALCULATED
        for style, digits in self._digits_of_style.items():
            styled_number = _FILLED_CELL % (rb'(?=[^>]*\ss="%d")(?![^>]*\st="[^n])' % style) + value
            for letters, row, number in re.findall(styled_number, self._xml):
                if number.isdigit():
                    yield letters, row, number.decode().zfill(digits)


def _part_of(archive: ZipFile, sheet: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    attributes = {each.get("name"): each.attrib for each in sheets}[sheet]
    link = {name.rpartition("}")[2]: value for name, value in attributes.items()}["id"]
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.get("Target", "") for each in links}[link]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _zero_padded_styles(archive: ZipFile) -> dict[int, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    digits_of_format = {
        each.get("numFmtId"): len(each.attrib["formatCode"])
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", each.get("formatCode", ""))
    }
    formats = [each.get("numFmtId") for each in styles.iterfind("{*}cellXfs/{*}xf")]
    return {style: digits_of_format[each] for style, each in enumerate(formats) if each in digits_of_format}


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters, 0)
