"""Prints results on standard output. Users' text is never taken for markup or terminal codes."""

import json
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rich.cells import cell_len

from jobs.runtime.text import harmless


def say(text: str = "") -> None:
    print(harmless(text))


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, default=_as_json))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints names in the first column, and figures in the others. No line is wrapped, so `grep` works."""
    lines = [[" ".join(str(cell).split()) for cell in row] for row in (headings, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for name, *figures in lines:
        padded = (
            " " * (width - cell_len(cell)) + cell for cell, width in zip(figures, widths[1:], strict=True)
        )
        say("  ".join([name + " " * (widths[0] - cell_len(name)), *padded]).rstrip())


def _as_json(value: object) -> object:
    if isinstance(value, Decimal):
        return float(value)
    return value.isoformat() if isinstance(value, date) else str(value)
