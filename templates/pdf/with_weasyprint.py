"""The engine for machines that plutoprint has no wheel for."""

from weasyprint import HTML, Document, Page
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher


class WeasyPrinter:
    def __init__(self) -> None:
        self._fonts = FontConfiguration()
        self._pages: list[Page] = []

    def lay_out(self, html: str) -> Document:
        page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
        return page.render(font_config=self._fonts)

    def page_count(self, layout: Document) -> int:
        return len(layout.pages)

    def print(self, layout: Document) -> bytes:
        self._pages += layout.pages
        return bytes(layout.write_pdf())

    def print_all(self, title: str) -> bytes:
        document = self.lay_out("").copy(self._pages)
        document.metadata.title = title
        return bytes(document.write_pdf())
