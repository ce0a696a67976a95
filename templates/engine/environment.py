"""Fills in the Jinja templates, and says where a company's is broken."""

import base64
import mimetypes
import re
import traceback
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from types import CodeType
from typing import Any, get_args
from zoneinfo import ZoneInfo

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from models.values.attention import is_pressing
from templates.engine.qr_code import qr_code_url
from templates.style import Paper, Style, StyleError
from templates.wording.formats import FORMAT_NAMES, Formats, parse_locale
from templates.wording.phrases import load_phrases
from templates.wording.wording import Wording

BUILT_IN = Path(__file__).parents[1] / "html"
# Control characters print as boxes, and a stray change of direction would turn round the text after it.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff]")


class Pages:
    """Renders pages in one style. Each template also gets the values that are named in `shared`."""

    def __init__(self, style: Style, timezone: str, currency: str, day: date, **shared: object) -> None:
        self._folder = style.templates_dir
        if style.paper not in get_args(Paper):
            raise StyleError(f'paper: there is no size "{style.paper}". Use A4 or Letter.')
        if self._folder and not self._folder.is_dir():
            raise StyleError(f'templates_dir: there is no folder "{self._folder}". Make it, or unset this.')
        locale = parse_locale(style.locale)
        formats = Formats(locale, ZoneInfo(timezone), currency, day)
        self.wording = Wording(load_phrases(locale, self._folder), formats)

        self._jinja = _environment(self._folder)
        self._jinja.filters |= {name: _never_compiled_in(getattr(formats, name)) for name in FORMAT_NAMES}
        self._jinja.filters |= {"why": self.wording.why, "notice": self.wording.notice}
        self._jinja.filters |= {"qr_code": qr_code_url, "css_string": _css_string}
        self._jinja.tests["pressing"] = is_pressing
        self._jinja.globals |= {
            **shared,
            "paper": style.paper,
            "language": str(locale).replace("_", "-"),
            "t": self.wording.say,
            "data_url": self._data_url,
        }

    def render(self, name: str, **context: object) -> str:
        with self._blaming_the_company_template(name):
            return self._jinja.get_template(name).render(context)

    @contextmanager
    def _blaming_the_company_template(self, page: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if not self._folder:
                raise
            raise StyleError(f"{_origin(error, self._folder) or page}: {_in_words(error)}") from error

    def _data_url(self, name: str) -> str:
        """Returns a file of the company's folder, such as a logo, as a URL that holds its content."""
        content = ((self._folder or BUILT_IN) / name).read_bytes()
        kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
        return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _environment(folder: Path | None) -> jinja2.Environment:
    ours = jinja2.FileSystemLoader(BUILT_IN)
    theirs = [_CompanyLoader(folder.resolve(), encoding="utf-8-sig")] if folder else []
    return jinja2.Environment(
        loader=jinja2.ChoiceLoader([*theirs, ours, jinja2.PrefixLoader({"crewroute": ours})]),
        bytecode_cache=_COMPILED,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def _never_compiled_in(format_value: Callable[[Any], str]) -> Callable[..., str]:
    """Returns a filter that Jinja does not run as it compiles, which would keep one plan's currency."""
    return jinja2.pass_context(lambda _, value: format_value(value))


def _printable(value: object) -> object:
    if value is None:
        return ""
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    # The font has no narrow space, which some locales put in their numbers and times.
    text = value.replace("\N{NARROW NO-BREAK SPACE}", "\N{NO-BREAK SPACE}")
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", text))


def _css_string(text: str) -> Markup:
    """Returns the text in quotes, so that it can end neither the string nor the style element."""
    escaped = re.sub(
        r"""["'\\<>&\r\n]""", lambda found: f"\\{ord(found[0]):06x} ", str(_printable(str(text)))
    )
    return Markup(f'"{escaped}"')


def _origin(error: Exception, folder: Path) -> str | None:
    # Jinja rewrites tracebacks, so that their frames name the template and its line.
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if Path(frame.filename).is_relative_to(folder.resolve()) and not frame.filename.endswith(".py"):
            return f"{frame.filename}, line {frame.lineno}"
    return None


def _in_words(error: Exception) -> str:
    match error:
        case jinja2.TemplateNotFound():
            return f'there is no template "{error.name}".'
        case jinja2.TemplateError():
            return str(error.message)
        case KeyError():
            return f"there is no phrase or value {error}."
        case RecursionError():
            return 'a template uses itself. To build on ours, put "crewroute/" before its name.'
    return str(error)


class _CompanyLoader(jinja2.FileSystemLoader):
    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        try:
            return super().get_source(environment, template)
        except UnicodeDecodeError:
            raise ValueError(f"{template} is not UTF-8. Save it as UTF-8.") from None


class _Compiled(jinja2.BytecodeCache):
    """Keeps compiled templates, which are slow to make. An edited template has another checksum."""

    def __init__(self) -> None:
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _Compiled()
