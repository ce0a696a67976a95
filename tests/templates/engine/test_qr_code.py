from base64 import b64decode
from io import BytesIO

import pytest
import zxingcpp
from PIL import Image, ImageOps

from templates.engine.qr_code import qr_code_url


def picture(url):
    return Image.open(BytesIO(b64decode(url.removeprefix("data:image/png;base64,")))).convert("L")


@pytest.mark.parametrize("text", ["geo:1,2", "https://example.org/città?" + "x" * 200])
def test_the_picture_scans_as_its_text(text):
    (code,) = zxingcpp.read_barcodes(ImageOps.expand(picture(qr_code_url(text)), 16, "white"))
    assert code.text == text
