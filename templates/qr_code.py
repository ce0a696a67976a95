"""QR codes, as shapes that stay sharp on any printer."""

import re
from dataclasses import dataclass
from functools import lru_cache

import segno


@dataclass(frozen=True)
class QrCode:
    size: int  # in modules, without the blank margin that the page must leave
    path: str  # SVG, to be filled


@lru_cache(maxsize=256)
def qr_code(text: str) -> QrCode:
    # Any mask is valid, and trying all eight takes five times as long.
    rows = segno.make_qr(text, mask=2).matrix
    runs = ((y, run) for y, row in enumerate(rows) for run in re.finditer(b"\x01+", row))
    return QrCode(len(rows), "".join(f"M{run.start()} {y}H{run.end()}v1H{run.start()}z" for y, run in runs))
