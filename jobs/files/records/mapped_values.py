"""Translates a mapping's values, and warns when its * takes a word of ours."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from jobs.files.cells.text import as_text, write_list
from jobs.files.cells.words import own_word
from jobs.files.formats.grid import Cell
from jobs.settings.imports import Value
from models.tables.columns import Kind, Spec
from models.text.spelling import folded, quoted, tidy


def translated(
    cells: list[Cell], values: Mapping[str, Value], spec: Spec, warn: Callable[[str], None]
) -> list[Cell]:
    ours = {folded(theirs): as_cell(value) for theirs, value in values.items()}
    words = ("true", "false") if spec.kind is Kind.FLAG else spec.choices

    @lru_cache(maxsize=1024, typed=True)
    def translate(cell: Cell) -> Cell:
        text = as_text(cell)
        if folded(text) in ours or cell == "" or "*" not in ours:
            return ours.get(folded(text), cell)
        if (word := own_word(cell, words)) and word != own_word(
            spec.default or "" if ours["*"] == "" else ours["*"], words
        ):
            warn(
                f'the mapping\'s "*" turns {quoted(text)} into {quoted(as_text(ours["*"]))}. '
                f'If it means {word}, add {quoted(text)} = "{word}" to its values; if not, name it there too.'
            )
        return ours["*"]

    return list(map(translate, cells))


def as_cell(value: Value) -> Cell:
    if isinstance(value, list):
        value = write_list(value)
    return tidy(value) if isinstance(value, str) else value
