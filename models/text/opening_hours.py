"""Reads a site's opening hours, in OpenStreetMap's form or as people type them."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from opening_hours import OpeningHours, State, validate

from models.text.spelling import folded
from models.text.weekdays import WEEKDAY_OF

EXAMPLE = "Write them as 08:00-12:30,14:00-17:00, or as Mo-Fr 08:00-17:00; Sa 08:00-12:00."
_MAX_LENGTH = 1000

_CLOCK = r"(\d\d?)(?:[:.h](\d\d))? ?(?:([ap])\.?m\.?|h\b)?"
_DAY = r"[^\W\d]+\.?"
_TOKEN = re.compile(
    rf"[ ,;:/&|]*(?:(?P<always>24/7|24 ?h\b|h ?24)|(?P<span>{_CLOCK}-{_CLOCK})"
    rf"|(?P<off>off|closed|chius[oa])\b|(?P<days>{_DAY}(?:-{_DAY})?))"
)
_FILLERS = re.compile(r"\b(from|dalle|dal|and|e|ore|open|aperto)\b")
_RANGE_MARKS = re.compile(r" ?(?:[-\u2013\u2014]|\b(?:to|alle|al)\b) ?")
_TWO_DIGIT_TIMES = re.compile(r"(?<![\d:])\d\d:\d\d-\d\d:\d\d")


@lru_cache(maxsize=4096)
def standard_form(text: str) -> str | None:
    """Returns the hours in OpenStreetMap's form, or None if they cannot be read or hold a comment."""
    if len(text) > _MAX_LENGTH or '"' in text or not text.strip():
        return None
    text = " ".join(text.replace("\n", ";").split())
    # In OpenStreetMap's form, a comma between two rules adds the second to the first.
    is_additive = re.search(r"\d, [A-Z][a-z]\b", text) and _TWO_DIGIT_TIMES.search(text)
    forms = (text, _from_typed(text)) if is_additive else (_from_typed(text), text)
    return next((form for form in forms if form and validate(form)), None)


@lru_cache(maxsize=65536)
def open_spans(text: str, day: date, days: int, country: str | None) -> tuple[tuple[datetime, datetime], ...]:
    """Returns the wall-clock spans of opening within so many days. The text must have a `standard_form`."""
    start = datetime.combine(day, time())
    end = start + timedelta(days)
    spans: list[tuple[datetime, datetime]] = []
    for opens, closes, state, _ in _parsed(standard_form(text) or "24/7", country).intervals(start, end):
        if state != State.CLOSED:
            spans.append((spans.pop()[0] if spans and spans[-1][1] == opens else opens, closes or end))
    return tuple(spans)


@lru_cache(maxsize=4096)
def _parsed(text: str, country: str | None) -> OpeningHours:
    try:
        return OpeningHours(text, country=country)
    except Exception:  # it has no calendar for that country, so PH never applies
        return OpeningHours(text)


def _from_typed(text: str) -> str | None:
    rest = _RANGE_MARKS.sub("-", " ".join(_FILLERS.sub(" ", folded(text)).split())).rstrip(" .,;")
    rules: dict[str, list[str]] = {}  # the same days twice would make the second replace the first
    days: list[str] = []
    has_hours, last_minute = False, 0
    while rest:
        if not (token := _TOKEN.match(rest)):
            return None
        rest = rest[token.end() :]
        if token["days"]:
            ends = [WEEKDAY_OF.get(name.rstrip(".")) for name in token["days"].split("-")]
            if not all(ends):
                return None
            days = [*([] if has_hours else days), "-".join(str(end)[:2].title() for end in ends)]
            has_hours, last_minute = False, 0
            continue
        hours = "off" if token["off"] else "00:00-24:00"
        if token["span"]:
            first, second = re.findall(_CLOCK, token["span"])
            if not (span := _span(first, second, last_minute)):
                return None
            hours, last_minute = "-".join(f"{each // 60:02}:{each % 60:02}" for each in span), span[1]
        rules.setdefault(",".join(days), []).append(hours)
        has_hours = True
    return (
        "; ".join(f"{days} {','.join(hours)}".strip() for days, hours in rules.items()) if has_hours else None
    )


def _span(
    first: tuple[str, str, str], second: tuple[str, str, str], last_minute: int
) -> tuple[int, int] | None:
    """Returns the span in minutes. The 5 of 9-5 is in the afternoon, and the 6 of 22-6 the next morning."""
    minutes: list[int] = []
    for hours, past, half in (first, second):
        minute = (int(hours) % 12 + 12 * (half == "p") if half else int(hours)) * 60 + int(past or 0)
        if int(past or 0) > 59 or minute > 24 * 60:
            return None
        if not half and len(hours) == 1 and minute < last_minute < minute + 12 * 60:
            minute += 12 * 60
        minutes.append(last_minute := minute)
    if second[2] == "p" and not first[2] and minutes[0] + 12 * 60 < minutes[1]:
        minutes[0] += 12 * 60  # as in 2-5 pm
    return (minutes[0], minutes[1]) if minutes[0] != minutes[1] else None
