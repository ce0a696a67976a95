"""When two spellings mean the same, what a misspelt one may have meant, and the order of codes."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\0\ufeff\u200b\u200e\u200f")
_MAX_QUOTED = 60


def tidy(text: str) -> str:
    """Without what a person cannot see: outer spaces, padding, and the kind of space, accent or line end."""
    if not text.isprintable():
        text = text.translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text).strip()


def folded(text: str) -> str:
    """For comparing without regard to case, spacing or full-width forms."""
    if text.isascii() and text.isprintable():
        return " ".join(text.lower().split())  # the same, quicker
    return " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())


def name_key(text: str) -> str:
    """For headers and the names of files and sheets, where punctuation does not count either."""
    return re.sub(r"[\W_]", "", folded(text)) or folded(text)


def quoted(text: str) -> str:
    """A user's text, short and safe to print."""
    shown = "".join(each if each.isprintable() else repr(each)[1:-1] for each in text[:_MAX_QUOTED])
    return f'"{shown}{"..." if len(text) > _MAX_QUOTED else ""}"'


def did_you_mean(text: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """A question with a space before it, or nothing if no match is near."""
    spelling_of = {each.casefold(): each for each in known}
    matches = difflib.get_close_matches(text.casefold(), spelling_of, n=1, cutoff=likeness)
    return suggesting([spelling_of[match] for match in matches])


def suggesting(choices: Sequence[str]) -> str:
    return f" Did you mean {' or '.join(map(quoted, choices))}?" if choices else ""


def natural_order(code: str) -> tuple[list[str | int], str]:
    """T2 before T10."""
    parts = re.split(r"([0-9]+)", code.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], code
