"""QR codes as pictures. As drawings they would double the time that a PDF takes."""

import segno

_DOTS_A_MODULE = 4  # PDF readers blur the edge of each dot


def qr_code_url(text: str) -> str:
    # Any mask is valid, and trying all eight takes five times as long.
    return segno.make_qr(text, mask=2).png_data_uri(scale=_DOTS_A_MODULE, border=0)
