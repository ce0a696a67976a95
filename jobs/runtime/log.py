"""One line for each event, on standard error. Event names are public: see docs/operating.md."""

import json
import logging
import re
import sys
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from typing import Literal
from urllib.parse import unquote

Form = Literal["plain", "text", "json"]  # plain is for a person at the keyboard: the message alone

_URL_PASSWORD = re.compile(r"://[^/@\s:]*:([^\s]+)@|password=([^&\s]+)")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


@dataclass
class _Setup:
    form: Form = "plain"
    zone: tzinfo | None = None
    secrets: list[str] = field(default_factory=list)


_setup = _Setup()


def configure(form: Form, zone: tzinfo, secret_urls: Iterable[str]) -> None:
    _setup.form, _setup.zone, _setup.secrets = form, zone, list(secret_urls)
    # Libraries log whole URLs, with their tokens; what matters of their failures is logged by us.
    logging.disable(logging.CRITICAL)


def info(event: str, message: str, **fields: object) -> None:
    _write("info", event, message, fields)


def warning(event: str, message: str, **fields: object) -> None:
    _write("warning", event, message, fields)


def error(event: str, message: str, bug: BaseException | None = None, **fields: object) -> None:
    if bug:
        fields["traceback"] = redacted("".join(traceback.format_exception(bug)))
    _write("error", event, message, fields)


def is_for_a_terminal() -> bool:
    return _setup.form == "plain" and sys.stderr.isatty()


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_few(lines: Sequence[str], most: int = 20) -> list[str]:
    return [*lines[:most], f"... and {len(lines) - most:,} more."] if len(lines) > most else list(lines)


def redacted(text: str) -> str:
    """A last guard, for messages that libraries wrote."""
    for secret in _setup.secrets:
        text = text.replace(secret, "***").replace(unquote(secret), "***")
    return _URL_PASSWORD.sub(lambda found: found[0].replace(found[1] or found[2], "***"), text)


def harmless(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL_CHARACTERS.sub("?", text)


def _write(level: str, event: str, message: str, fields: dict[str, object]) -> None:
    message = redacted(message)
    time = datetime.now().astimezone(_setup.zone).isoformat(timespec="seconds")
    if _setup.form == "json":
        line = json.dumps(
            {"time": time, "level": level, "event": event, "message": message, **fields}, default=str
        )
    elif _setup.form == "text":
        details = "".join(f" {name}={json.dumps(value, default=str)}" for name, value in fields.items())
        line = f"{time} {level.upper()} {event} {' '.join(message.split())}{details}"
    else:
        label = "" if level == "info" else f"{level.capitalize()}: "
        line = f"{fields.get('traceback', '')}{label}{message}"
    try:
        print(harmless(line), file=sys.stderr, flush=True)
    except OSError:
        return  # a full disk or a closed pipe under the log must not cost the night
