"""Prints with WeasyPrint, on machines that plutoprint has no wheel for."""

import re
from functools import lru_cache

from weasyprint import HTML, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher


class WeasyPrinter:
    def __init__(self) -> None:
        # A configuration keeps the first font of each name, so another cut of the font needs a new one.
        self._fonts_for = lru_cache(maxsize=1)(lambda faces: FontConfiguration())

    def lay_out(self, html: str) -> Document:
        page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        return page.render(font_config=self._fonts_for(tuple(re.findall(r"@font-face[^}]*", html))))

    def page_count(self, layout: Document) -> int:
        return len(layout.pages)

    def print(self, layout: Document) -> bytes:
        return bytes(layout.write_pdf())
