"""The engine for machines that plutoprint has no wheel for."""

from weasyprint import HTML, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher


class WeasyPrinter:
    def lay_out(self, html: str) -> Document:
        page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        return page.render(
            font_config=FontConfiguration()
        )  # a shared one would keep another page's cut of the font

    def page_count(self, layout: Document) -> int:
        return len(layout.pages)

    def print(self, layout: Document) -> bytes:
        return bytes(layout.write_pdf())
