"""The quick engine."""

from io import BytesIO

import plutoprint


class _NoFetcher(plutoprint.ResourceFetcher):
    """The engine decodes `data:` URLs by itself, and asks here for all others."""

    def fetch_url(self, url: str) -> None:  # type: ignore[override]
        return None


class PlutoPrinter:
    def __init__(self) -> None:
        self._all = BytesIO()
        self._canvas = plutoprint.PDFCanvas.create_for_stream(self._all, plutoprint.PAGE_SIZE_A4)
        self._canvas.scale(plutoprint.UNITS_PX, plutoprint.UNITS_PX)

    def lay_out(self, html: str) -> plutoprint.Book:
        book = plutoprint.Book()
        book.custom_resource_fetcher = _NoFetcher()
        book.load_html(html)
        return book

    def page_count(self, layout: plutoprint.Book) -> int:
        return layout.get_page_count()

    def print(self, layout: plutoprint.Book) -> bytes:
        for page in range(layout.get_page_count()):
            self._canvas.set_size(layout.get_page_size_at(page))
            layout.render_page(self._canvas, page)
            self._canvas.show_page()
        pdf = BytesIO()
        layout.write_to_pdf_stream(pdf)
        return pdf.getvalue()

    def print_all(self, title: str) -> bytes:
        self._canvas.set_metadata(plutoprint.PDF_METADATA_TITLE, title)
        self._canvas.finish()
        return self._all.getvalue()
