"""Says what an operation has to warn of or refuse, as a name and facts."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, Generic, TypeVar

from jobs.runtime.errors import InputError
from jobs.runtime.text import first_few, listed
from models.text.spelling import quoted

Value = TypeVar("Value")

_FORMS: dict[str, Callable[[Any], str]] = {
    "quoted": quoted,
    "listed": listed,
    "lines": lambda values: "".join(f"\n- {each}" for each in first_few(values)),
    "arguments": lambda values: shlex.join([values] if isinstance(values, str) else values),
}


class Remark(Formatter):
    """Holds a name, facts, and an English sentence that names no command, flag or button.

    Each front end knows its own way out, and adds it by the name.
    """

    def __init__(self, name: str, sentence: str, /, **facts: Any) -> None:
        self.name, self.facts = name, facts
        self.text = self.fill(sentence)

    def fill(self, sentence: str) -> str:
        """Returns the sentence with the remark's facts in it."""
        return self.vformat(sentence, (), self.facts)

    def format_field(self, value: Any, format_spec: str) -> str:
        return _FORMS[format_spec](value) if format_spec in _FORMS else format(value, format_spec)


@dataclass(frozen=True)
class Answer(Generic[Value]):
    value: Value
    warnings: list[Remark] = field(default_factory=list)


class RefusedError(InputError):
    """An operation will not do what it was asked. It has changed nothing."""

    def __init__(self, *remarks: Remark) -> None:
        super().__init__("\n".join(remark.text for remark in remarks))
        self.remarks = remarks


def warning(name: str, sentence: str, /, **facts: Any) -> Remark:
    """Returns a remark for an `Answer`. Its name is also its event in the log."""
    return Remark(name, sentence, **facts)


def refusal(name: str, sentence: str, /, **facts: Any) -> RefusedError:
    return RefusedError(Remark(name, sentence, **facts))
