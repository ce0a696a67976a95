"""Coordinates, as decimals or as degrees, minutes and seconds."""

import re

from jobs.files.cells.text import CellError, as_text
from jobs.files.formats.grid import Cell
from models.text.spelling import folded

_HEMISPHERES = {"latitude": ("n", "s"), "longitude": ("e", "w")}
_PART = r"(\d+(?:\.\d+)?)"
_ANGLE = re.compile(rf"([nsew+-]?) ?{_PART}(?:[° :]+{_PART}(?:[' :]+{_PART})?)?[°'\" ]*([nsew]?)")
_MARKS = str.maketrans("º˚\u2032\u2019\u2018\u00b4\u2033\u201d\u201c\u2212", "°°''''\"\"\"-")
_DECIMAL = re.compile(r"[+-]?\d*\.?\d+([eE][+-]?\d+)?")
_MAX_PAIR_LENGTH = 300  # keeps the patterns quick
_NUMBER = r"[+-]?\d+(?:\.\d+)?"
_POINTED = r"[+-]?\d+\.\d+"
_COMMAED = r"[+-]?\d+,\d+"
_SIDED = r"\d[\d.,°'\" :]*?"
_PAIRS = [
    re.compile(pattern)
    for pattern in (
        # WKT and GeoJSON put the longitude first.
        rf"(?:srid=4326; ?)?point ?z?m? ?\( ?"
        rf"(?P<longitude>{_NUMBER}),? (?P<latitude>{_NUMBER})(?: {_NUMBER})* ?\)",
        rf"\{{.*coordinates\W+?\[ ?(?P<longitude>{_NUMBER}), ?(?P<latitude>{_NUMBER}).*\}}",
        rf"(?=.*\blat[a-z]*\W+?(?P<latitude>{_NUMBER}))(?=.*\b(?:lon[a-z]*|lng)\W+?(?P<longitude>{_NUMBER})).*",
        rf"(?:geo:|https?://.*?[@=]|.*\(|\[)? ?(?P<latitude>{_POINTED})°?[,;/| ]+(?P<longitude>{_POINTED})°?"
        r"(?: ?[)\]]|[,&;/].*)?",
        rf"[(\[]?(?P<latitude>{_COMMAED})(?:, |[;/| ]+)(?P<longitude>{_COMMAED})[)\]]?",
        rf"[(\[]?(?P<latitude>{_NUMBER})(?:, | ?; ?)(?P<longitude>{_NUMBER})[)\]]?",
        rf"(?P<latitude>{_SIDED}[ns])[,;/ ]*(?P<longitude>{_SIDED}[ew])",
        rf"(?P<longitude>{_SIDED}[ew])[,;/ ]*(?P<latitude>{_SIDED}[ns])",
        rf"(?P<latitude>[ns] ?{_SIDED})[,;/ ]*(?P<longitude>[ew] ?{_SIDED})",
        rf"(?P<latitude>-?\d+°{_SIDED}['\"])[,;/ ]+(?P<longitude>-?\d+°{_SIDED}['\"])",
    )
]
_REGROUPED = re.compile(r"-?\d{1,3}(\.\d{3}){2,}")


def pair_in(cell: Cell) -> re.Match[str] | None:
    """With the groups latitude and longitude."""
    text = folded(as_text(cell)[:_MAX_PAIR_LENGTH].translate(_MARKS))
    return next(filter(None, (pattern.fullmatch(text) for pattern in _PAIRS)), None)


def read_degrees(cell: Cell, column: str, holds_both: bool = False) -> float:
    text = as_text(cell).replace(",", ".")
    if _DECIMAL.fullmatch(text) and not holds_both:
        return float(text)
    if pair := pair_in(cell):
        return read_degrees(pair[column], column)
    if holds_both:
        raise CellError("is not a latitude and a longitude. Write them as 38.1164, 13.3615.")
    if _REGROUPED.fullmatch(text):
        raise CellError(
            "has lost its decimal mark in a spreadsheet. Type it again, or load the original file."
        )
    if angle := _ANGLE.fullmatch(folded(text.translate(_MARKS))):
        before, *parts, after = angle.groups()
        degrees, minutes, seconds = (float(part or 0) for part in parts)
        side = before + after
        if len(side) == 1 and side not in ("+", "-", *_HEMISPHERES[column]):
            raise CellError(f"is no {column}: latitude and longitude swapped?")
        only_last_has_decimals = "." not in "".join([part for part in parts if part][:-1])
        if len(side) <= 1 and minutes < 60 and seconds < 60 and only_last_has_decimals:
            return round(
                (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("-", "s", "w") else 1), 8
            )
    raise CellError("is not a coordinate. Write it as 38.1164 or 38°06'59\"N.")
