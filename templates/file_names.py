"""Names the files in a day's folder."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection

ALL_TEAMS = "all-teams.pdf"
CHANGED_TEAMS = "changed-teams.pdf"
SIMULATION = "simulation.html"
REPORT = "report.html"

_PLAIN = re.compile(r"\w[\w .-]*")
_MAX_PLAIN_BYTES = 200
_MAX_HINT_LENGTH = 40


def sheet_stems(codes: Collection[str]) -> dict[str, str]:
    """Returns each team's file name without its ending. They differ on systems that ignore case too."""
    spellings = Counter(map(_folded, codes))
    return {
        code: f"team-{code if _is_plain(code) and spellings[_folded(code)] == 1 else _stand_in(code)}"
        for code in codes
    }


def _is_plain(code: str) -> bool:
    return bool(_PLAIN.fullmatch(code)) and len(code.encode()) <= _MAX_PLAIN_BYTES


def _folded(code: str) -> str:
    return unicodedata.normalize("NFKD", code.upper().casefold())


def _stand_in(code: str) -> str:
    hint = "-".join(re.findall(r"[^\W_]+", code))[:_MAX_HINT_LENGTH]
    # No plain code has a tilde, so none can take this name.
    return f"{hint}~{hashlib.sha256(code.encode()).hexdigest()[:12]}"
