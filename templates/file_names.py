"""The names in a day's folder."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection

ALL_TEAMS = "all-teams.pdf"
REPORT = "report.html"

_PLAIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]*")
_MAX_HINT_LENGTH = 40


def sheet_stems(codes: Collection[str]) -> dict[str, str]:
    """Each team's file name without its ending, distinct on file systems that ignore case too."""
    spellings = Counter(code.lower() for code in codes)
    return {
        code: f"team-{code if _PLAIN.fullmatch(code) and spellings[code.lower()] == 1 else _stand_in(code)}"
        for code in codes
    }


def _stand_in(code: str) -> str:
    hint = "-".join(re.findall(r"[^\W_]+", code))[:_MAX_HINT_LENGTH]
    # No plain code has a tilde, so none can take this name.
    return f"{hint}~{hashlib.sha256(code.encode()).hexdigest()[:12]}"
