"""Puts the font inside a page, so that it reads the same on a machine that has none."""

import base64
import string
from functools import lru_cache

import fontpkg
import uharfbuzz

_FAMILY = "Fira Sans"
_WEIGHTS = (400, 600)
# The report asks for digits of one width; the rest is kerning and accents.
# Ligatures are left out, since plutoprint's PDFs cannot be searched for them.
_FEATURES = ("tnum", "kern", "ccmp", "mark", "mkmk")


def font_css(characters: set[str]) -> str:
    """Returns styles that hold the font, cut down to these characters."""
    text = "".join(characters) + string.printable
    code_points = frozenset(map(ord, text + text.upper()))
    faces = "".join(
        f'@font-face{{font-family:"Crewroute";font-weight:{weight};'
        f"src:url(data:font/ttf;base64,{base64.b64encode(_cut(weight, code_points)).decode()})}}\n"
        for weight in _WEIGHTS
    )
    return f'{faces}html{{font-family:"Crewroute",sans-serif}}'


@lru_cache(maxsize=16)
def _cut(weight: int, code_points: frozenset[int]) -> bytes:
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(set(code_points))
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
    wanted.layout_feature_tag_set.clear()
    wanted.layout_feature_tag_set.update({int.from_bytes(tag.encode()) for tag in _FEATURES})
    face = uharfbuzz.Face(fontpkg.path(_FAMILY, weight).read_bytes())
    return bytes(uharfbuzz.subset(face, wanted).blob.data)
