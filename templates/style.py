"""Holds how a company wants its pages."""

import hashlib
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Literal

Paper = Literal["A4", "Letter"]


@dataclass(frozen=True)
class Style:
    locale: str = "en"
    paper: Paper = "A4"
    templates_dir: Path | None = None  # its files are used instead of ours of the same name

    def digest(self) -> str:
        """Returns a digest of the style. Pages that were made under another may look different."""
        own = sorted(filter(Path.is_file, self.templates_dir.rglob("*"))) if self.templates_dir else []
        files = [(path, path.stat().st_size, path.stat().st_mtime_ns) for path in own]
        return hashlib.blake2s(repr((self, files, version("crewroute"))).encode(), digest_size=8).hexdigest()


class StyleError(Exception):
    """Says that pages cannot be made in this style. The message names the place and the way out."""
