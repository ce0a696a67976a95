"""Values from a closed list, in English or Italian: choices, flags, weekdays and intervals."""

import re

from jobs.files.cells.text import CellError, as_text, read_list
from jobs.files.formats.grid import Cell
from models.columns import INTERVAL_PATTERN
from models.spelling import did_you_mean, folded
from models.tables import WEEKDAYS

SYNONYMS = {
    "urgent": "urgente emergency emergenza",
    "routine": "normal normale standard ordinario ordinaria",
    "open": "aperto aperta",
    "done": "completed finished closed fatto completato completata chiuso chiusa",
    "cancelled": "canceled annullato annullata",
    "true": "yes y t 1 x vero sì si",
    "false": "no n f 0 falso",
    "mon": "monday lun lunedì lunedi",
    "tue": "tuesday tues mar martedì martedi",
    "wed": "wednesday mer mercoledì mercoledi",
    "thu": "thursday thur thurs gio giovedì giovedi",
    "fri": "friday ven venerdì venerdi",
    "sat": "saturday sab sabato",
    "sun": "sunday dom domenica",
    "day": "days d giorno giorni gg",
    "week": "weeks w settimana settimane",
    "month": "months mo mese mesi",
    "year": "years yr anno anni",
}
_MEANINGS = {word: meaning for meaning, words in SYNONYMS.items() for word in words.split()}
_NAMED_INTERVALS = {
    **dict.fromkeys(["daily", "giornaliero", "giornaliera"], "1 day"),
    **dict.fromkeys(["weekly", "settimanale"], "1 week"),
    **dict.fromkeys(["monthly", "mensile"], "1 month"),
    **dict.fromkeys(["quarterly", "trimestrale"], "3 months"),
    "semestrale": "6 months",
    **dict.fromkeys(["yearly", "annual", "annually", "annuale"], "1 year"),
}


def _meaning(text: str) -> str:
    word = folded(text).rstrip(".!")
    return _MEANINGS.get(word, word)


def read_choice(cell: Cell, choices: tuple[str, ...], column: str) -> str:
    text = as_text(cell)
    if (word := _meaning(text)) in choices:
        return word
    listed = f"{', '.join(choices[:-1])} or {choices[-1]}"
    mapping = f"give values.{column} in a mapping under [import] in the settings"
    if re.fullmatch(r"\w?[\d.,]+", text):
        raise CellError(f"is a number, whose meaning differs between systems. Write {listed}, or {mapping}.")
    raise CellError(f"is not {listed}.{did_you_mean(text, choices) or f' Correct it, or {mapping}.'}")


def read_flag(cell: Cell) -> bool:
    word = _meaning(as_text(cell))
    if word not in ("true", "false"):
        raise CellError("is not true or false. Write one of them, or yes or no.")
    return word == "true"


def read_weekdays(cell: Cell) -> list[str]:
    days: list[str] = []
    spans = re.sub(r"\s*[-\u2013]\s*| to ", "-", folded(" ".join(read_list(cell))))
    for span in spans.replace("/", " ").split():
        ends = [_meaning(end) for end in span.split("-")]
        if not set(ends) <= set(WEEKDAYS):
            raise CellError("is not a list of weekdays. Write it as mon,tue,wed or mon-fri.")
        if len(ends) == 2:
            first, last = map(WEEKDAYS.index, ends)
            ends = [WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
        days += ends
    return days


def read_interval(cell: Cell) -> str:
    text = re.sub(r"^(every|ogni) ", "", folded(as_text(cell)))
    if re.match(INTERVAL_PATTERN, text):
        return text
    if parts := re.fullmatch(r"(\d{0,4}) ?([a-z.]+)", text):
        count = int(parts[1] or 1)
        spelt_out = f"{count} {_meaning(parts[2])}{'' if count == 1 else 's'}"
        if re.match(INTERVAL_PATTERN, interval := _NAMED_INTERVALS.get(text, spelt_out)):
            return interval
    raise CellError("is not an interval. Write a whole number and a unit, as in 90 days or 3 months.")
