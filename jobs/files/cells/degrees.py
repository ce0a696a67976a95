"""Coordinates, as decimals or as degrees, minutes and seconds."""

import re

from jobs.files.cells.text import CellError, as_text
from jobs.files.formats.grid import Cell
from models.spelling import folded

_HEMISPHERES = {"latitude": ("n", "s"), "longitude": ("e", "w")}
_PART = r"(\d+(?:\.\d+)?)"
_ANGLE = re.compile(rf"([nsew+-]?) ?{_PART}(?:[° :]+{_PART}(?:[' :]+{_PART})?)?[°'\" ]*([nsew]?)")
_MARKS = str.maketrans("º˚\u2032\u2019\u2018\u00b4\u2033\u201d\u201c\u2212", "°°''''\"\"\"-")
_DECIMAL = re.compile(r"[+-]?\d*\.?\d+([eE][+-]?\d+)?")
_PAIR = re.compile(r"\(?(?P<latitude>-?\d+\.\d+)[,; ]+(?P<longitude>-?\d+\.\d+)\)?")
_REGROUPED = re.compile(r"-?\d{1,3}(\.\d{3}){2,}")


def read_degrees(cell: Cell, column: str) -> float:
    text = as_text(cell).replace(",", ".")
    if _DECIMAL.fullmatch(text):
        return float(text)
    if pair := _PAIR.fullmatch(as_text(cell)):
        return float(pair[column])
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
