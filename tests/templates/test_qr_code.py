from base64 import b64decode
from io import BytesIO

import pytest
import segno
from PIL import Image

from templates.qr_code import qr_code_url


def picture(url):
    return Image.open(BytesIO(b64decode(url.removeprefix("data:image/png;base64,")))).convert("L")


@pytest.mark.parametrize("text", ["geo:1,2", "https://example.org/città?" + "x" * 200])
def test_the_picture_is_the_one_that_segno_would_write(text):
    ours = picture(qr_code_url(text))
    theirs = picture(segno.make_qr(text, mask=2).png_data_uri(scale=4, border=0))
    assert (ours.size, ours.tobytes()) == (theirs.size, theirs.tobytes())
