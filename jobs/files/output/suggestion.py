"""`crewroute import --suggest-mapping`: a mapping from a file's headers and values, with its doubts."""

import json
import re
from collections import Counter
from itertools import combinations
from pathlib import Path
from statistics import median
from typing import Any
from zoneinfo import ZoneInfo

from jobs.files.cells.column import Column, FileStyle, cell_reader
from jobs.files.cells.degrees import pair_in
from jobs.files.cells.text import CellError, ColumnError, as_text
from jobs.files.cells.times import unit_named
from jobs.files.cells.words import own_word
from jobs.files.findings import Findings, Place
from jobs.files.formats.grid import Cell, UnreadableError, is_filled
from jobs.files.records.filler_rows import footers, is_decoration, is_units
from jobs.files.records.two_row_header import whole_header
from jobs.files.sources.by_header import ALL_HEADERS, table_of_header
from jobs.files.sources.find import grids_in
from jobs.files.sources.header_words import ALL_NAMES, NAMES, likeness
from jobs.files.sources.mapping import COORDINATES, SITE_COLUMNS, TABLES, readable_specs
from jobs.runtime.errors import InputError
from jobs.settings.imports import Conventions, FileMapping, ImportOptions
from models.tables.columns import Kind
from models.text.spelling import folded, name_key, quoted, tidy

_SPECS = readable_specs(TABLES["interventions"], FileMapping(file="", table="interventions"))
_SAMPLE = 2000  # distinct cells of a column
_MOST_VALUES = 20
_HABITABLE = (-60, 72)
_LIKELY_WORDS = {
    "urgent": r"high|highest|critical|alta|critica|immediate|p?1\b.*",
    "cancelled": r".*(cancel|annull|reject|duplicate|void).*|can",
    "done": r"(close|comp|resolved|chius|risolt|evas|eseguit).*",
}
_TOWN = re.compile(r"city|town|comune|citt[aà]|localit[aà]|zip(code)?|post(al)?code|cap|civico")


def suggested_mapping(path: Path, options: ImportOptions) -> str:
    """TOML. Raises `InputError`."""
    known = ALL_HEADERS | ALL_NAMES
    try:
        grids = grids_in(path, options, known, Findings())
        grid = max(grids.values(), key=lambda grid: len(grid.rows))
        filled = {number: row for number, row in enumerate(grid.rows) if not is_decoration(row)}
        if len(filled) < 2:
            raise UnreadableError("it needs a header and a row below it.")
    except UnreadableError as error:
        raise InputError(f"{Place(str(path), error.row)}: {error}") from None
    # Titles above the header are narrower than the table.
    widths = {number: sum(map(is_filled, row)) for number, row in list(filled.items())[:50]}
    first = next(number for number, width in widths.items() if width > 0.6 * max(widths.values()))
    headers, last = whole_header(grid.rows, first, known)
    rows = {number: row for number, row in filled.items() if number > last and not is_units(row, set())}
    for number, _ in list(footers(rows, {0}, set(), is_work=True)):
        del rows[number]
    cells = {
        header: [
            tidy(cell) if isinstance(cell, str) else cell
            for row in rows.values()
            for cell in row[position : position + 1] or [""]
        ]
        for position, header in enumerate(headers)
        if header and headers.count(header) == 1
    }
    draft = _Draft(cells, grid.separator, options)
    draft.keys["file"] = re.sub(r"\d[\d_.-]{2,}\d", "*", path.stem) + path.suffix
    if len(grids) > 1:
        draft.keys["sheet"] = next(name for name, each in grids.items() if each is grid)
    ours = table_of_header(grid)
    if ours and ours.name not in ("interventions", "sites"):
        draft.keys["table"] = ours.name
        draft.doubts.append(f"It has the headers of our table {ours.name}, so it may need no mapping.")
    else:
        draft.fill()
    return draft.text(re.sub(r"[^a-z]+", "_", folded(path.stem)).strip("_") or "export")


class _Draft:
    def __init__(self, cells: dict[str, list[Cell]], separator: str | None, options: Conventions) -> None:
        self._cells = cells
        self._style = FileStyle(options, separator, set(), ZoneInfo("UTC"))
        self._unused = [header for header, column in cells.items() if any(map(is_filled, column))]
        self._columns: dict[str, Any] = {}
        self.keys: dict[str, Any] = {}
        self.doubts: list[str] = []

    def fill(self) -> None:
        pair = next((header for header in self._unused if self._holds_pairs(header)), None)
        for name in NAMES:
            if name != "code":
                self._pick(name)
            if name == "longitude" and pair and len(self._columns) < 2:
                self._columns = dict.fromkeys(COORDINATES, pair)
                self._unused = [header for header in self._unused if header != pair]
        self._check_position()
        is_sites = "site_name" in self._columns and self._columns.keys() <= SITE_COLUMNS.keys()
        self.keys["table"] = "sites" if is_sites else "interventions"
        self._pick_code()
        if is_sites:
            self._columns = {SITE_COLUMNS.get(name, name): header for name, header in self._columns.items()}
            self.doubts.append("No column looks like work, so the rows are taken for sites.")
        else:
            self._describe_work()
        mapped = ([header] if isinstance(header, str) else header for header in self._columns.values())
        used = {each for headers in mapped for each in headers}
        if unread := [header for header in self._cells if header not in used]:
            self.keys["ignore"] = unread

    def text(self, name: str) -> str:
        lines = ["# A guess from the file. Check it, add it to crewroute.toml, and import with --dry-run."]
        lines += [f"# - {doubt}" for doubt in self.doubts]
        lines += [
            f"[import.mappings.{name}]",
            *(f"{key} = {_toml(value)}" for key, value in self.keys.items()),
        ]
        if self.keys["table"] == "interventions":
            lines.append(
                "# complete = true    # if the file holds all the open work: what leaves it is then closed"
            )
        lines += ["", f"[import.mappings.{name}.columns]"]
        return "\n".join([*lines, *(f"{key} = {_toml(value)}" for key, value in self._columns.items())])

    def _pick(self, name: str) -> None:
        named = [header for header in self._unused if likeness(header, name)]
        named.sort(key=lambda header: -likeness(header, name))
        if fitting := [header for header in named if self._fits(name, header)]:
            self._columns[name] = fitting[0]
            self._unused.remove(fitting[0])
            if fitting[1:]:
                self.doubts.append(f"{name} might be {' or '.join(map(quoted, fitting[1:4]))} instead.")
            if self._faults(name, fitting[0]) and not _SPECS[name].choices:
                self._doubt_faults(name, fitting[0])

    def _fits(self, name: str, header: str) -> bool:
        values, spec = self._values(header), _SPECS[name]
        if spec.choices:  # State may as well be part of an address
            is_a_region = name_key(header) == "state" and all(len(as_text(each)) == 2 for each in values)
            return len(values) <= _MOST_VALUES and not is_a_region
        if name in ("site_address", "site_name"):
            return any(re.search(r"[^\W\d]{3}", as_text(each)) for each in values) and not self._holds_pairs(
                header
            )
        faults = [fault for fault in self._faults(name, header) if not isinstance(fault, ColumnError)]
        return 2 * len(faults) < len(values)

    def _faults(self, name: str, header: str) -> list[CellError]:
        spec = _SPECS["longitude" if name in COORDINATES else name]  # the two may be swapped
        read = cell_reader(Column(name, spec, header, self._cells[header]), self._style, lambda _: None)
        faults = []
        for cell in self._values(header):
            try:
                read(cell)
            except CellError as error:
                faults.append(error)
        return faults

    def _doubt_faults(self, name: str, header: str) -> None:
        fault = self._faults(name, header)[0]
        if isinstance(fault, ColumnError) and _SPECS[name].kind is Kind.DATE:
            self.doubts.append(
                f'The dates of {quoted(header)} do not show their order. Add date_order = "dmy" or "mdy".'
            )
        else:
            self.doubts.append(f"In {quoted(header)}, {fault} --skip-faulty loads the other rows.")

    def _check_position(self) -> None:
        columns = self._columns
        if not all(name in columns for name in COORDINATES):
            for name in COORDINATES:
                columns.pop(name, None)
            if "site_address" in columns:
                towns = [header for header in self._unused if _TOWN.fullmatch(name_key(header))]
                columns["site_address"] = (
                    [columns["site_address"], *towns] if towns else columns["site_address"]
                )
                self.doubts.append(
                    "It has addresses and no coordinates, so new sites need the setting geocoder_url."
                )
            elif "site" not in columns:
                self.doubts.append(
                    "No column gives a site, coordinates or an address. Name one, or add a constant site."
                )
            return
        north, east = (self._middle(columns[name]) for name in COORDINATES)
        if not _HABITABLE[0] < north < _HABITABLE[1] and _HABITABLE[0] < east < _HABITABLE[1]:
            columns["latitude"], columns["longitude"] = columns["longitude"], columns["latitude"]
            self.doubts.append(
                f"Latitude and longitude are swapped here, since nobody works at a latitude of {north:.0f}."
            )
        if empty := sum(cell == "" for cell in self._cells[columns["latitude"]]):
            self.doubts.append(
                f"Rows with no coordinates: {empty:,}. Open ones need geocoder_url, or --skip-faulty."
            )

    def _pick_code(self) -> None:
        whole = [
            header for header, cells in self._cells.items() if "" not in cells and self._fits("code", header)
        ]
        whole = [header for header in whole if header not in map(self._columns.get, ("status", "priority"))]
        whole.sort(key=lambda header: (-likeness(header, "code"), -len(set(self._cells[header]))))
        position = set(map(self._columns.get, COORDINATES))
        choices = [list(each) for count in (1, 2, 3) for each in combinations(whole[:10], count)]
        choices.sort(key=lambda each: len(position.intersection(each)))  # a position may be corrected
        best = next((each for each in choices if self._repeats(each) == 0), None)
        if not (best := best or min(choices, key=self._repeats, default=None)):
            self.doubts.append("No column is filled in on every row, so none can be the code. Name one.")
            return
        # A command would take a code that begins with a minus for a flag.
        best.sort(key=position.__contains__)
        self._columns = {"code": best if best[1:] else best[0], **self._columns}
        if repeats := self._repeats(best):
            self.doubts.append(f"No columns tell all the rows apart: {repeats:,} repeat a code. Join others.")
        elif best[1:] or not likeness(best[0], "code"):
            self.doubts.append(
                "No header names a code, so it is made of what tells the rows apart. That must not change."
            )

    def _describe_work(self) -> None:
        columns = self._columns
        if "operation" in columns:
            self.doubts.append(
                f"Each of these must be a code in operations: {self._some(columns['operation'])}."
            )
        else:
            self.keys["constants"] = {"operation": "WORK"}
            self.doubts.append('No column gives the kind of work. Replace "WORK" with a code in operations.')
        if header := columns.get("minutes"):
            unit = unit_named(header) or ("hours" if 0 < self._middle(header) <= 10 else "minutes")
            if unit != "minutes":
                self.keys["units"] = {"minutes": unit}
            if not unit_named(header):
                self.doubts.append(
                    f"Bare numbers in {quoted(header)} are taken for {unit}, going by their size."
                )
        for name in (name for name in ("priority", "status") if name in columns):
            spec = _SPECS[name]
            foreign = [
                as_text(each) for each in self._values(columns[name]) if not own_word(each, spec.choices)
            ]
            if foreign:
                self.keys.setdefault("values", {})[name] = {
                    each: _likely(each, spec.choices) or spec.default for each in foreign
                }
                self.doubts.append(
                    f"The values of {name} are guesses. Make each one of {', '.join(spec.choices)}, "
                    "or leave its rows out with the key only."
                )

    def _values(self, header: str) -> list[Cell]:
        return [cell for cell, _ in Counter(filter(is_filled, self._cells[header])).most_common(_SAMPLE)]

    def _some(self, header: str) -> str:
        values = self._values(header)
        rest = " and more" if len(values) > _MOST_VALUES else ""
        return ", ".join(quoted(as_text(each)) for each in values[:_MOST_VALUES]) + rest

    def _holds_pairs(self, header: str) -> bool:
        values = self._values(header)[:50]
        return 2 * sum(
            isinstance(each, str) and "." in each.replace(",", ".") and bool(pair_in(each)) for each in values
        ) > len(values)

    def _middle(self, header: str) -> float:
        texts = [as_text(each).replace(",", ".") for each in self._values(header)]
        return median([float(text) for text in texts if re.fullmatch(r"-?\d+(\.\d+)?", text)] or [0])

    def _repeats(self, headers: list[str]) -> int:
        codes = list(zip(*(self._cells[header] for header in headers), strict=True))
        return len(codes) - len(set(codes))


def _likely(value: str, choices: tuple[str, ...]) -> str | None:
    likely = (word for word, pattern in _LIKELY_WORDS.items() if re.fullmatch(pattern, folded(value)))
    return next((word for word in likely if word in choices), None)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (
            f"{key if re.fullmatch('[A-Za-z_]+', key) else _toml(key)} = {_toml(each)}"
            for key, each in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    return re.sub(
        "[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False)
    )
