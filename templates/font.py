"""Puts the font inside a page, so that it reads the same on a machine that has none."""

import base64
import string

import fontpkg
import uharfbuzz

_FAMILY = "Fira Sans"
_WEIGHTS = (400, 600)
# Pages ask for digits of one width; the rest is kerning and accents.
_FEATURES = ("tnum", "kern", "ccmp", "mark", "mkmk")


def font_style(characters: set[str]) -> str:
    """A style element with just these characters: a twentieth of the whole font."""
    text = "".join(characters) + string.printable
    code_points = {ord(character) for character in text + text.upper()}
    faces = "".join(
        f'@font-face{{font-family:"Crewroute";font-weight:{weight};'
        f"src:url(data:font/ttf;base64,{base64.b64encode(_cut(weight, code_points)).decode()})}}\n"
        for weight in _WEIGHTS
    )
    return f'<style>\n{faces}html{{font-family:"Crewroute",sans-serif}}\n</style>\n'


def with_font(html: str, style_element: str) -> str:
    before, end_of_head, after = html.partition("</head>")
    return before + style_element + end_of_head + after


def _cut(weight: int, code_points: set[int]) -> bytes:
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update(code_points)
    wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
    wanted.layout_feature_tag_set.set({int.from_bytes(tag.encode()) for tag in _FEATURES})
    face = uharfbuzz.Face(fontpkg.path(_FAMILY, weight).read_bytes())
    return bytes(uharfbuzz.subset(face, wanted).blob.data)
