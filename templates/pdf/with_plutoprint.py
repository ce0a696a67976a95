"""Prints with plutoprint, the quick engine."""

from io import BytesIO

import plutoprint


class _NoFetcher(plutoprint.ResourceFetcher):
    """Refuses every URL. The engine decodes `data:` URLs by itself, and asks here for all others."""

    def fetch_url(self, url: str) -> None:  # type: ignore[override]
        return None


class PlutoPrinter:
    def lay_out(self, html: str) -> plutoprint.Book:
        book = plutoprint.Book()
        book.custom_resource_fetcher = _NoFetcher()
        book.load_html(html)
        return book

    def page_count(self, layout: plutoprint.Book) -> int:
        return layout.get_page_count()

    def print(self, layout: plutoprint.Book) -> bytes:
        pdf = BytesIO()
        layout.write_to_pdf_stream(pdf)
        return pdf.getvalue()
