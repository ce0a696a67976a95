"""Makes the README's pictures from the demo: python docs/make_pictures.py. Needs the `test` extra."""

import shutil
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2  # type: ignore[import-untyped]
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).with_name("images")
SHEET_DOTS_PER_INCH = 130
REPORT_WIDTH = 960
WORTH_SHOWING = ("URGENT", "Wait", "Break", "Same site", "Appointment", "Note:")


def sheet_picture(folder: Path) -> Image.Image:
    """The page that shows the most kinds of line."""

    def variety(page: pypdfium2.PdfPage) -> int:
        text = page.get_textpage().get_text_bounded()
        return sum(words in text for words in WORTH_SHOWING)

    page = max(pypdfium2.PdfDocument(folder / "all-teams.pdf"), key=variety)
    picture: Image.Image = page.render(scale=SHEET_DOTS_PER_INCH / 72).to_pil()
    return picture


def report_picture(folder: Path) -> Image.Image:
    """The whole page in two columns, the second from the cost on."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": REPORT_WIDTH, "height": 800})
        page.goto((folder / "report.html").as_uri())
        cut = round(page.evaluate("document.getElementById('cost').offsetTop")) - 30
        whole = Image.open(BytesIO(page.screenshot(full_page=True)))
    picture = Image.new("RGB", (2 * REPORT_WIDTH, max(cut + 30, whole.height - cut)), "white")
    picture.paste(whole.crop((0, 0, REPORT_WIDTH, cut)))
    picture.paste(whole.crop((0, cut, REPORT_WIDTH, whole.height)), (REPORT_WIDTH, 0))
    return picture


def save(picture: Image.Image, name: str) -> None:
    ImageOps.expand(picture.convert("RGB"), border=1, fill="#bbb").save(IMAGES / name, optimize=True)
    print(IMAGES / name)


def main() -> None:
    with TemporaryDirectory() as out:
        crewroute = Path(sys.executable).with_name("crewroute")
        subprocess.run([crewroute, "demo", "--out", out], check=True, stdout=subprocess.DEVNULL)
        (folder,) = Path(out).glob("????-??-??")
        save(sheet_picture(folder), "sheet.png")
        save(report_picture(folder), "report.png")


if __name__ == "__main__":
    main()
