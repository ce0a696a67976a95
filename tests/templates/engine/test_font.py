import os
import subprocess
import sys
from pathlib import Path

from tests.templates.reading import pdf_pages

PRINT_A_SHEET = """
import sys
from tests.templates.days import day, route
from tests.templates.reading import files_of
team = route(workers=["Niccolò", "Γιώργος", "Łukasz", "Дмитро"])
sys.stdout.buffer.write(files_of(day([team]))["team-T1.pdf"])
"""


def test_a_machine_with_no_fonts_prints_latin_greek_and_cyrillic(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    printed = subprocess.run(
        [sys.executable, "-c", PRINT_A_SHEET],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")},
        capture_output=True,
        check=True,
    )
    (page,) = pdf_pages(printed.stdout)
    assert "Niccolò, Γιώργος, Łukasz, Дмитро" in page
