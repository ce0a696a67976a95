"""Turns bytes into text. Detectors misread Italian, so only what the bytes prove is detected."""

import codecs
import re

from jobs.files.findings import Findings, Place
from jobs.files.formats.grid import UnreadableError
from models.text.spelling import quoted

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WAY_OUT = 'Save it as "CSV UTF-8", or set encoding under [import] in the settings.'


def decode(data: bytes, encoding: str | None, source: str, findings: Findings) -> str:
    if marked := _marked_encoding(data):
        return _strictly(data, marked).removeprefix("\ufeff")
    try:
        return data.decode()
    except UnicodeDecodeError:
        if encoding or _is_mostly_utf8(data):
            return _strictly(data, encoding or "utf-8")
    text = _strictly(data, "cp1252")
    word = re.search(r"\w{0,20}[^\0-\x7f]+\w{0,20}", text)
    findings.warn(
        Place(source),
        f"it is not UTF-8, so it was read in the Windows encoding cp1252. "
        f"Does {quoted(word[0] if word else '')} look wrong? {_WAY_OUT}",
    )
    return text


def _marked_encoding(data: bytes) -> str | None:
    if re.match(rb"(?:[^\0]\0){4}", data):
        return "utf-16-le"
    if re.match(rb"(?:\0[^\0]){4}", data):
        return "utf-16-be"
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _is_mostly_utf8(data: bytes) -> bool:
    """Reading such a file as cp1252 would garble all its sound letters for the sake of a few stray ones."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= stray


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        lines = data[: error.start].decode(encoding, "replace").split("\n")
        where = f"after {quoted(lines[-1][-20:])}" if lines[-1] else "at its start"
        message = f"the letter {where} is not in the encoding {encoding}. {_WAY_OUT}"
        raise UnreadableError(message, len(lines)) from None
