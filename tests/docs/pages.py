import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]


def page(name):
    return (ROOT / name).read_text("utf-8")


def examples(name, language):
    """By the heading that each stands under."""
    sections = re.findall(r"^## ([^\n]*)\n(.*?)(?=^## |\Z)", page(name), re.MULTILINE | re.DOTALL)
    return {
        heading: "".join(found)
        for heading, text in sections
        if (found := re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))
    }
