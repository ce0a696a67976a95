"""Finds the Jinja templates, a company's before ours, and compiles each only once."""

from collections.abc import Callable
from pathlib import Path
from types import CodeType

import jinja2
from jinja2.bccache import Bucket

BUILT_IN = Path(__file__).with_name("html")


class _CompanyLoader(jinja2.FileSystemLoader):
    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        try:
            return super().get_source(environment, template)
        except UnicodeDecodeError:
            raise ValueError(f"{template} is not UTF-8. Save it as UTF-8.") from None


class _Compiled(jinja2.BytecodeCache):
    """Compiling takes longer than a small day's pages. An edited template has another checksum."""

    def __init__(self) -> None:
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


COMPILED = _Compiled()


def loader(folder: Path | None) -> jinja2.BaseLoader:
    ours = jinja2.FileSystemLoader(BUILT_IN)
    theirs = [_CompanyLoader(folder.resolve(), encoding="utf-8-sig")] if folder else []
    return jinja2.ChoiceLoader([*theirs, ours, jinja2.PrefixLoader({"crewroute": ours})])
