"""QR codes as pictures. As drawings they would double the time that a PDF takes."""

import base64
import struct
import zlib

import numpy as np
import segno

_DOTS_A_MODULE = 4  # PDF readers blur the edge of each dot


def qr_code_url(text: str) -> str:
    # Any mask is valid, and trying all eight takes five times as long.
    is_white = np.array(segno.make_qr(text, mask=2).matrix) == 0
    dots = is_white.repeat(_DOTS_A_MODULE, axis=0).repeat(_DOTS_A_MODULE, axis=1)
    return f"data:image/png;base64,{base64.b64encode(_one_bit_png(dots)).decode()}"


def _one_bit_png(is_white: np.ndarray) -> bytes:
    """segno's own writer goes dot by dot, which adds a seventh to a sheet's time."""
    height, width = is_white.shape
    rows = b"".join(b"\0" + row.tobytes() for row in np.packbits(is_white, axis=1))
    chunks = (b"IHDR" + struct.pack(">IIB4x", width, height, 1), b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
