"""Compares spellings, suggests what a wrong one may have meant, and orders codes."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\0\ufeff\u200b\u200e\u200f")
_MAX_QUOTED = 60


def tidy(text: str) -> str:
    """Returns the text with no outer or invisible spaces, and one form of each space, accent and line end."""
    if not text.isprintable():
        text = text.translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text).strip()


def folded(text: str) -> str:
    """Returns the text in a form that ignores case, spacing and full-width letters."""
    if text.isascii() and text.isprintable():
        return " ".join(text.lower().split())  # the same, quicker
    return " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())


def name_key(text: str) -> str:
    """Returns a header, or the name of a file or sheet, in a form that ignores punctuation too."""
    return re.sub(r"[\W_]", "", folded(text)) or folded(text)


def quoted(text: str) -> str:
    """Returns a user's text in quotes, short and safe to print."""
    shown = "".join(each if each.isprintable() else repr(each)[1:-1] for each in text[:_MAX_QUOTED])
    return f'"{shown}{"..." if len(text) > _MAX_QUOTED else ""}"'


def did_you_mean(text: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """Returns a question with a space before it, or an empty text if no match is near."""
    spelling_of = {each.casefold(): each for each in known}
    matches = difflib.get_close_matches(text.casefold(), spelling_of, n=1, cutoff=likeness)
    return suggesting([spelling_of[match] for match in matches])


def suggesting(choices: Sequence[str]) -> str:
    return f" Did you mean {' or '.join(map(quoted, choices))}?" if choices else ""


def natural_order(code: str) -> tuple[list[str | int], str]:
    """Returns a sort key that puts T2 before T10."""
    parts = re.split(r"([0-9]+)", code.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], code
