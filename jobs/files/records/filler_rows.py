"""Tells the rows that programs and people put around a table from the table's own."""

import math
import re
from collections.abc import Iterator, Mapping, Set
from itertools import product

from jobs.files.cells.text import as_text
from jobs.files.cells.times import unit_named
from jobs.files.formats.grid import Cell, is_filled
from models.text.spelling import folded

# A ruled line, a code fence from a chat, or the count that a database's shell prints.
_DECORATION = re.compile(r"\s*([-=_]{3,}|```\w*|\(\d+ rows?( affected)?\))?\s*")
_TOTAL_WORD = r"(?:(?:sub[- ]?|grand )?total[eis]?|sum|somma)"
_TOTAL = re.compile(rf"\W*(?:.+ )?{_TOTAL_WORD}(?:[ :(].*|\W*)", re.IGNORECASE)
_BARE_TOTAL = re.compile(rf"\W*{_TOTAL_WORD}\W*", re.IGNORECASE)
_STAMP = re.compile(
    r"\W*(?:(?:report |data )?(?:printed|generated|exported|created|run"
    r"|stampat[oa]|generato|esportato|estratto)"
    r"(?: (?:on|at|by|from|date|il|da|alle)\b|:"
    r"| \d+[-/. ]\w+[-/. ]\d).*|(?:print date|data (?:di )?stampa)\b.*|printed"
    r"|(?:page|pagina|pag\.) \d+(?: ?(?:of|di|/) ?\d+)?"
    r"|(?:end of|fine)(?: the| del)? (?:report|list|data|stampa)"
    r"|\d+ (?:records?|rows?|items?|righe|results?)\b.*|(?:(?:record|row) )?count: ?\d*)\W*",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:in )?(?:[€$£%°#-]|eur|usd|gbp|km|kg|l|kwh|deg|degrees|gradi|days|giorni|text|date|data"
    r"|[dgmya]{2,4}[-/.][dgm]{2,3}[-/.][dgya]{2,4}|hh?[:.]mm(?::ss)?)(?: ?/ ?\w+(?: km)?)?"
)


def is_decoration(row: list[Cell]) -> bool:
    """An empty row is, too."""
    return all(isinstance(cell, str) and _DECORATION.fullmatch(cell) for cell in row)


def is_units(row: list[Cell], keys: Set[int]) -> bool:
    """Of the row under the header. `keys` has the positions of the columns that tell the rows apart."""
    filled = {position: folded(as_text(cell)) for position, cell in enumerate(row) if is_filled(cell)}
    is_a_code = len(filled) == 1 and filled.keys() <= keys
    return not is_a_code and all(
        _UNIT.fullmatch(text) or (text.rstrip(".").isalpha() and unit_named(text)) for text in filled.values()
    )


def footers(
    rows: Mapping[int, list[Cell]], keys: Set[int], needed: Set[int], is_work: bool
) -> Iterator[tuple[int, str]]:
    """The number of each row of totals or note of the printout, and which it is."""
    above: list[list[Cell]] = []
    group_start = 0
    for number, row in rows.items():
        first = next(position for position, cell in enumerate(row) if is_filled(cell))
        label = as_text(row[first]).strip()
        if first in keys and not (_TOTAL.fullmatch(label) or _STAMP.fullmatch(label)):
            above.append(row)
            continue
        cells = {position: as_text(cell).strip() for position, cell in enumerate(row) if is_filled(cell)}
        # A row with a code of its own is no footer, whatever its other cells say.
        codes = [text for position, text in cells.items() if position in keys and position != first]
        has_a_code = not all(_STAMP.fullmatch(text) or _DATE.match(text) for text in codes)
        if has_a_code and not _BARE_TOTAL.fullmatch(label):
            above.append(row)
        elif _STAMP.fullmatch(label) and (len(needed) < 2 or needed - cells.keys()):
            yield number, "a note of the printout"
        elif _is_total(cells, (above, above[group_start:]), keys, needed, is_work):
            yield number, "a row of totals"
            group_start = len(above)
        else:
            above.append(row)


def _is_total(
    cells: dict[int, str],
    groups: tuple[list[list[Cell]], ...],
    keys: Set[int],
    needed: Set[int],
    is_work: bool,
) -> bool:
    """A fuel may be called Total, so the row must also add up, or lack a needed cell."""
    first, label = next(iter(cells.items()))
    has_a_label = bool(_TOTAL.fullmatch(label))
    sums = {position: text for position, text in cells.items() if not _TOTAL.fullmatch(text)}
    if not groups[0] or any(re.search(r"[^\W\d]{4}", text) for text in sums.values()):
        return False
    if has_a_label and (
        needed - cells.keys() or (is_work and first in keys and _BARE_TOTAL.fullmatch(label))
    ):
        return True
    if not has_a_label and (
        keys & cells.keys() or not keys or any(re.search(r"[^\W\d]", text) for text in sums.values())
    ):
        return False
    least = 1 if is_work else 2
    for rows, (position, text) in product(groups, sums.items()):
        amounts = [_amount(row[position]) for row in rows if position < len(row) and is_filled(row[position])]
        if len(amounts) >= least and math.isclose(sum(amounts), _amount(text), rel_tol=1e-3):
            return True
    return False


def _amount(cell: Cell) -> float:
    """Roughly: the last point or comma starts the decimals."""
    try:
        return float(re.sub(r"[^\d.,-]|[.,](?=.*[.,])", "", as_text(cell)).replace(",", "."))
    except ValueError:
        return math.nan
