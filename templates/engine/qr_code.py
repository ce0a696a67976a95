"""Makes QR codes as pictures. As drawings they would double the time that a PDF takes."""

import base64
from io import BytesIO

import numpy as np
import zxingcpp
from PIL import Image

_DOTS_A_MODULE = 4  # PDF readers blur the edge of each dot


def qr_code_url(text: object) -> str:
    code = zxingcpp.create_barcode(str(text) or " ", zxingcpp.BarcodeFormat.QRCode, ec_level="L")
    dots, png = np.asarray(code.to_image(scale=_DOTS_A_MODULE, add_quiet_zones=False)), BytesIO()
    Image.fromarray(dots > 0).save(png, "PNG")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
