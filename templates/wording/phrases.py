"""Reads and checks the language files. What a file leaves out is said in English."""

import tomllib
from functools import cache
from pathlib import Path
from string import Formatter

from babel import Locale

from models.text.spelling import did_you_mean
from templates.style import StyleError
from templates.wording.formats import FORMAT_NAMES

# A text, or a text for each plural form ("one", "other", ...) of its {count}.
Phrase = str | dict[str, str]

BUILT_IN = Path(__file__).with_name("languages")
# The plan holds these sentences in English, so the English file has none to check them against.
POSTPONEMENT_SENTENCES = "why."


def load_phrases(locale: Locale, templates_dir: Path | None) -> dict[str, Phrase]:
    """Returns phrases by `section.name`. A country's file beats its language's, and a company's ours."""
    folders = [BUILT_IN, templates_dir / "languages"] if templates_dir else [BUILT_IN]
    names = dict.fromkeys([locale.language, str(locale)])
    paths = [path for folder in folders for name in names if (path := folder / f"{name}.toml").is_file()]
    if not paths:
        known = sorted({path.stem for folder in folders for path in folder.glob("*.toml")})
        raise StyleError(
            f'locale: there is no language file for "{locale}". Use one of {", ".join(known)}, '
            f"or add languages/{locale.language}.toml to templates_dir."
        )
    english = _built_in("en.toml")
    phrases = dict(english)
    for path in paths:
        if path.parent == BUILT_IN:  # a test has checked these
            phrases |= _built_in(path.name)
            continue
        for key, phrase in read_phrases(path).items():
            if fault := _fault(key, phrase, english):
                raise StyleError(f"{path}, {key}: {fault}")
            phrases[key] = phrase
    return phrases


@cache
def _built_in(name: str) -> dict[str, Phrase]:
    return read_phrases(BUILT_IN / name)


def read_phrases(path: Path) -> dict[str, Phrase]:
    try:
        sections = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise StyleError(f"{path}: this is not UTF-8. Save it as UTF-8.") from None
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise StyleError(f"{path}: {error}") from None
    for name, section in sections.items():
        if not isinstance(section, dict):
            raise StyleError(f"{path}, {name}: put it under a section, such as [sheet].")
    return {f"{name}.{key}": phrase for name, section in sections.items() for key, phrase in section.items()}


def placeholders(phrase: Phrase) -> set[tuple[str, str]]:
    """Returns the name and the format of each {name:format}."""
    texts = phrase.values() if isinstance(phrase, dict) else [phrase]
    fields = (field for text in texts for field in Formatter().parse(text))
    return {(name, format_name or "") for _, name, format_name, _ in fields if name is not None}


def _fault(key: str, phrase: Phrase, english: dict[str, Phrase]) -> str | None:
    forms = phrase if isinstance(phrase, dict) else {"other": phrase}
    if "other" not in forms or not all(isinstance(text, str) for text in forms.values()):
        return 'write a text in quotes, or plural forms such as { one = "...", other = "..." }.'
    try:
        used = placeholders(phrase)
    except ValueError as error:
        return f"{error}. Write a brace that is meant as text twice."
    if unknown := {format_name for _, format_name in used} - {"", *FORMAT_NAMES}:
        return f'there is no format "{min(unknown)}". Use one of {", ".join(FORMAT_NAMES)}.'
    if key.startswith(POSTPONEMENT_SENTENCES):
        return None
    if key not in english:
        return f"there is no such phrase.{did_you_mean(key, english)}"
    offered = placeholders(english[key])
    if unknown_fields := used - offered:
        choices = ", ".join(sorted(map(_written, offered))) or "none"
        return f"there is no {_written(min(unknown_fields))} in this phrase. It has {choices}."
    return None


def _written(placeholder: tuple[str, str]) -> str:
    return "{" + ":".join(filter(None, placeholder)) + "}"
