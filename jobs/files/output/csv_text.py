"""Writes rows as CSV that `import` reads back and that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import time
from typing import Any

from jobs.files.cells.text import guarded, write_list
from jobs.files.records.batch import Values
from models.tables.columns import Spec


def as_csv(specs: Mapping[str, Spec], rows: Iterable[Values]) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(specs)
    writer.writerows([spelling(row.get(name), spec) for name, spec in specs.items()] for row in rows)
    text = stream.getvalue()
    # Excel needs the byte-order mark to show accents, and some other programs trip over it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def spelling(value: Any, spec: Spec) -> str:
    match value:
        case None:
            return ""
        case str():
            return guarded(value)
        case bool():
            return str(value).lower()
        case [] if spec.default:
            return "{}"  # an empty cell would mean the default
        case list():
            return guarded(write_list(value))
        case time() if not value.second and not value.microsecond:
            return value.isoformat("minutes")
    return str(value).removesuffix(".0")
