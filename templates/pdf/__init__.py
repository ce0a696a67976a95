"""HTML to PDF, by whichever engine this machine has."""

from importlib.util import find_spec
from typing import Any, Protocol, TypeVar

from templates.style import StyleError

Layout = TypeVar("Layout")


class Printer(Protocol[Layout]):
    """Prints one day's sheets. It fetches nothing but `data:` URLs."""

    def lay_out(self, html: str) -> Layout: ...

    def page_count(self, layout: Layout) -> int: ...

    def print(self, layout: Layout) -> bytes:
        """One document's PDF. Its pages are also kept for `print_all`."""

    def print_all(self, title: str) -> bytes:
        """All that was printed, in one PDF; each document keeps its own page numbers."""


def open_printer() -> Printer[Any]:
    try:
        if find_spec("plutoprint"):
            from templates.pdf.with_plutoprint import PlutoPrinter

            return PlutoPrinter()
        from templates.pdf.with_weasyprint import WeasyPrinter

        return WeasyPrinter()
    except (ImportError, OSError) as error:
        raise StyleError(
            f"No PDF engine can be loaded: {error}. Install plutoprint, or WeasyPrint with Pango "
            "(on Debian: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0)."
        ) from error
