import os
import shutil

import pytest
from playwright.sync_api import Error, sync_playwright


def missing(what):
    """A bare machine may lack it, but CI must not pass by skipping."""
    stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
    stop(f"needs {what}")


@pytest.fixture(params=["plutoprint", "weasyprint"])
def pdf_engine(request, monkeypatch):
    """Runs the test with each engine as the machine's only one."""
    if request.param == "plutoprint":
        pytest.importorskip("plutoprint", reason="plutoprint has no wheel for this machine")
    else:
        try:
            import weasyprint  # noqa: F401
        except OSError:
            missing("Pango, for WeasyPrint")
        monkeypatch.setattr("templates.pdf.find_spec", lambda name: None)
    return request.param


@pytest.fixture(scope="module")
def browser():
    installed = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=installed)
        except Error:
            missing("Chromium: install it, or run `playwright install chromium`")
        yield browser
        browser.close()
