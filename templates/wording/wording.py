"""Fills in a language's phrases."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from string import Formatter
from typing import Any

from models.tables import Notice, Postponement
from templates.wording.formats import Formats
from templates.wording.phrases import POSTPONEMENT_SENTENCES, Phrase


@dataclass(frozen=True)
class Wording(Formatter):
    phrases: dict[str, Phrase]
    formats: Formats

    def say(self, key: str, /, **facts: object) -> str:
        phrase = self.phrases[key]
        if isinstance(phrase, dict):
            count: Any = facts.get("count", 0)
            phrase = phrase.get(self.formats.locale.plural_form(count), phrase["other"])
        return self.vformat(phrase, (), facts)

    def names_in(self, section: str) -> list[str]:
        """Returns the names of a section's phrases, in the order of the English file."""
        return [key.removeprefix(f"{section}.") for key in self.phrases if key.startswith(f"{section}.")]

    def why(self, row: Postponement | Notice) -> str:
        """Translates a row's sentences, and then those of its cause, which have facts of their own."""
        parts: list[Any] = [{"sentence": row.sentence, "facts": row.facts}, row.facts.get("cause")]
        # A plan stored by another version may have a sentence or facts that the language file lacks.
        with suppress(LookupError, AttributeError, TypeError, ValueError):
            return " ".join(
                self.say(POSTPONEMENT_SENTENCES + name, **part["facts"])
                for part in filter(None, parts)
                for name in part["sentence"].split(" ")
            )
        return row.detail

    def notice(self, notice: Notice) -> str:
        """Translates a notice: from its columns if its kind has a phrase, and else from its sentences."""
        if f"notice.{notice.kind}" not in self.phrases:
            return self.why(notice)
        facts = notice.model_dump()
        return " ".join(self.say(f"notice.{name}", **facts) for name in _notice_phrases(notice))

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in ("day", "full_day") and isinstance(value, str):
            value = date.fromisoformat(value)
        if not format_spec and isinstance(value, int | float):
            format_spec = "number"
        return str(getattr(self.formats, format_spec)(value) if format_spec else value)


def _notice_phrases(notice: Notice) -> Iterator[str]:
    yield _kind_of_move(notice) if notice.kind == "moved" else notice.kind
    if notice.presumed:
        yield f"presumed_{notice.presumed}"
    if notice.recurrence:
        yield "blocks"


def _kind_of_move(notice: Notice) -> str:
    if not notice.former_team:
        return "added"
    if not notice.team:
        return "taken_off"
    return "retimed" if notice.team == notice.former_team else "moved"
