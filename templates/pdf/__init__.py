"""Turns HTML into PDF, by whichever engine this machine has."""

from collections.abc import Iterable
from importlib.util import find_spec
from io import BytesIO
from typing import Any, Protocol, TypeVar

import pikepdf

from templates.style import StyleError

Layout = TypeVar("Layout")


class Printer(Protocol[Layout]):
    """Describes a PDF engine. It fetches nothing but `data:` URLs."""

    def lay_out(self, html: str) -> Layout: ...

    def page_count(self, layout: Layout) -> int: ...

    def print(self, layout: Layout) -> bytes: ...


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


def joined(documents: Iterable[bytes], title: str) -> bytes:
    """Returns the documents as one PDF. Each keeps its own page numbers."""
    parts, whole, content = [pikepdf.open(BytesIO(each)) for each in documents], pikepdf.new(), BytesIO()
    for part in parts:
        whole.pages.extend(part.pages)
    whole.docinfo["/Title"] = title
    whole.save(content, deterministic_id=True)
    return content.getvalue()
