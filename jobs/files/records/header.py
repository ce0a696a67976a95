"""Finds the header and the rows below it, and picks out our columns, through the mapping if there is one."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache

from jobs.files.cells.column import NUMERIC_KINDS, Column
from jobs.files.cells.text import as_text, unguarded, write_list
from jobs.files.findings import MAX_NAMED, Findings, Place
from jobs.files.formats.grid import Cell, UnreadableError, find_header, is_filled
from jobs.files.records.filler_rows import is_decoration, is_total
from jobs.files.records.row_widths import check_widths
from jobs.files.sources.find import Source, matches
from jobs.files.sources.mapping import (
    columns_by_key,
    known_headers,
    mapped_headers,
    named_headers,
    readable_specs,
)
from jobs.settings.imports import FileMapping, Value
from models.columns import Kind
from models.spelling import did_you_mean, folded, name_key, quoted, tidy

_JOINERS = {Kind.CODE: "-", Kind.LIST: ","}


class Layout:
    """Raises `UnreadableError` if the source has no header that can be used."""

    def __init__(self, source: Source, findings: Findings) -> None:
        self._source, self._findings = source, findings
        self._mapping = source.mapping or FileMapping(file="", table=source.table.name)
        self._specs = readable_specs(source.table, source.mapping)
        rows = source.grid.rows
        score, index = find_header(rows, known_headers(source.table, source.mapping))
        if not score:
            raise UnreadableError(self._no_header(rows[index] if rows else []))
        self.header_row = index + 1
        self._headers = [tidy(as_text(cell)) for cell in rows[index]]
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, header in enumerate(self._headers):
            self._positions[name_key(header)].append(position)
        self._picked = self._pick_columns()
        self._rows = {
            number: row
            for number, row in enumerate(rows[index + 1 :], index + 2)
            if not is_decoration(row) and row != rows[index]
        }
        self.lost_cells = self._drop_overlong_rows()
        self._drop_total_row()
        self._report_unread_columns()
        self.row_numbers = list(self._rows)

    def columns(self) -> list[Column]:
        """Each has a cell for each of `row_numbers`."""
        columns = []
        for name, positions in self._picked.items():
            cells = self._cells(positions[0])
            if positions[1:]:
                joiner = _JOINERS.get(self._specs[name].kind, " ")
                parts = zip(*map(self._cells, positions), strict=True)
                cells = [joiner.join(filter(None, map(as_text, each))) for each in parts]
            if name in self._mapping.values:
                cells = _translated(cells, self._mapping.values[name])
            header = " + ".join(self._headers[position] for position in positions)
            unit = self._mapping.units.get(name, "minutes")
            columns.append(
                Column(
                    name,
                    self._specs[name],
                    name if name_key(header) == name_key(name) else header,
                    cells,
                    unit,
                )
            )
        for name, value in self._mapping.constants.items():
            cells = [_as_cell(value)] * len(self._rows)
            columns.append(Column(name, self._specs[name], f"{name} (the mapping's constant)", cells))
        return columns

    def wanted(self) -> list[bool]:
        """For each of `row_numbers`, whether the mapping's `only` lets it through."""
        wanted = [True] * len(self._rows)
        for header, allowed in self._mapping.only.items():
            values = {folded(str(value)) for value in (allowed if isinstance(allowed, list) else [allowed])}
            texts = list(map(as_text, self._cells(self._position(header))))
            counts = Counter(texts)
            passing = {text for text in counts if folded(text) in values}
            wanted = [keep and text in passing for keep, text in zip(wanted, texts, strict=True)]
            if texts and not passing:
                commonest = ", ".join(quoted(text) for text, _ in counts.most_common(MAX_NAMED))
                message = f"no row has what the mapping's `only` asks for. The column holds {commonest}."
                self._findings.warn(Place(self._source.grid.source, None, header), message)
        return wanted

    def _no_header(self, first_row: list[Cell]) -> str:
        required = [name for name, spec in self._specs.items() if spec.required]
        found = [quoted(as_text(cell)) for cell in first_row if is_filled(cell)][:MAX_NAMED]
        return (
            f"no header row was found. It starts with {', '.join(found) or 'nothing'}, but needs "
            f"{', '.join(named_headers(self._mapping) or required)}. "
            "Add the header, or name its own in a mapping under [import] in the settings."
        )

    def _pick_columns(self) -> dict[str, list[int]]:
        mapping = self._mapping
        # A header that only goes into the code keeps its own meaning too.
        taken = {
            name_key(header)
            for name, headers in [*mapped_headers(mapping).items(), (None, list(mapping.only))]
            for header in headers
            if name != "code"
        }
        if missing := [each for each in named_headers(mapping) if name_key(each) not in self._positions]:
            raise UnreadableError(
                f"the mapping names {', '.join(map(quoted, missing))}, but the headers are "
                f"{', '.join(quoted(each) for each in self._headers if each)}. Correct the mapping.",
                self.header_row,
            )
        picked = {name: list(map(self._position, each)) for name, each in mapped_headers(mapping).items()}
        for key, name in columns_by_key(self._source.table, self._source.mapping).items():
            if key not in self._positions or name in picked or name in mapping.constants:
                continue
            header = self._headers[self._positions[key][0]]
            if name in mapping.values or not (key in taken or self._is_ignored(header)):
                picked[name] = [self._position(header)]
        return picked

    def _position(self, header: str) -> int:
        alike = self._positions[name_key(header)]
        is_named = header in named_headers(self._mapping)
        exact = [position for position in alike if is_named and self._headers[position] == header]
        if len(exact or alike) > 1:
            raise UnreadableError(f"the header has {quoted(header)} twice. Keep one.", self.header_row)
        return (exact or alike)[0]

    def _is_ignored(self, header: str) -> bool:
        return any(matches(header, pattern) for pattern in self._mapping.ignore)

    def _cells(self, position: int) -> list[Cell]:
        cells = [row[position] if position < len(row) else "" for row in self._rows.values()]
        untidy: dict[Cell, Cell] = {
            cell: text
            for cell in set(cells)
            if isinstance(cell, str) and (text := unguarded(tidy(cell))) != cell
        }
        return [untidy.get(cell, cell) for cell in cells] if untidy else cells

    def _drop_overlong_rows(self) -> set[str]:
        numeric = {each[0] for name, each in self._picked.items() if self._specs[name].kind in NUMERIC_KINDS}
        overlong = check_widths(self._source.grid, self._rows, len(self._headers), numeric, self._findings)
        return {tidy(as_text(cell)) for number in overlong for cell in self._rows.pop(number)}

    def _drop_total_row(self) -> None:
        needed = {each[0] for name, each in self._picked.items() if self._specs[name].required}
        if is_total(list(self._rows.values()), needed):
            number, _ = self._rows.popitem()
            self._findings.warn(Place(self._source.grid.source, number), "it was skipped as a row of totals.")

    def _report_unread_columns(self) -> None:
        place = Place(self._source.grid.source)
        used = {position for positions in self._picked.values() for position in positions}
        used |= {self._position(header) for header in self._mapping.only}
        unused_names = [name for name in self._specs if name not in self._picked]
        unknown = []
        widest = max(map(len, self._rows.values()), default=0)
        for position in range(max(widest, len(self._headers))):
            header = self._headers[position] if position < len(self._headers) else ""
            if position in used or self._is_ignored(header):
                continue
            if not header:
                if position < widest and any(cell != "" for cell in self._cells(position)):
                    self._findings.warn(place, f"column {position + 1} has no header, so it was not read.")
            elif advice := _did_you_mean_column(header, unused_names):
                self._findings.warn(place, f"the unknown column {quoted(header)} was not read.{advice}")
            else:
                unknown.append(quoted(header))
        if unknown:
            subject = f"columns {', '.join(unknown)} were" if unknown[1:] else f"column {unknown[0]} was"
            if self._source.mapping:
                advice = " The mapping can name each under columns, or under ignore."
            else:
                advice = f" Its table's other columns are {', '.join(unused_names)}." if unused_names else ""
            self._findings.warn(place, f"the unknown {subject} not read.{advice}")


def _translated(cells: list[Cell], values: Mapping[str, Value]) -> list[Cell]:
    ours = {folded(theirs): _as_cell(value) for theirs, value in values.items()}

    @lru_cache(maxsize=1024, typed=True)
    def translate(cell: Cell) -> Cell:
        return ours.get(folded(as_text(cell)), cell if cell == "" else ours.get("*", cell))

    return list(map(translate, cells))


def _as_cell(value: Value) -> Cell:
    if isinstance(value, list):
        value = write_list(value)
    return tidy(value) if isinstance(value, str) else value


def _did_you_mean_column(header: str, names: list[str]) -> str:
    """Long headers share letters by chance, so it takes a close likeness, whole words, or the start."""
    words = set(re.findall(r"[^\W_]+", folded(header)))
    akin = [name for name in names if words <= set(name.split("_")) or words >= set(name.split("_"))]
    akin += [name for name in names if name.startswith(name_key(header))]
    return did_you_mean(header, names, 0.75) or did_you_mean(header, akin if words else [], 0)
