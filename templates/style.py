"""How a company wants its pages."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Paper = Literal["A4", "Letter"]


@dataclass(frozen=True)
class Style:
    locale: str = "en"
    paper: Paper = "A4"
    templates_dir: Path | None = None  # its files are used instead of ours of the same name


class StyleError(Exception):
    """Pages cannot be made in this style. The message names the place and the way out."""
