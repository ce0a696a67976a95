import json
import subprocess
import sys
from datetime import UTC, date

import pytest

from jobs.runtime import log


@pytest.fixture(autouse=True)
def own_setup():
    yield
    log.configure()


def test_an_event_is_one_line_whatever_its_message(capsys):
    log.configure("text", UTC, [])
    log.warning("some_event", "two\nlines\x1b[2J", date=date(2027, 1, 12))
    _, _, line = capsys.readouterr().err.partition(" ")
    assert line == 'WARNING some_event two lines?[2J date="2027-01-12"\n'


def test_json_lines_hold_no_password_even_in_a_traceback(capsys):
    log.configure("json", UTC, ["https://example.com/t0ken"])
    said = "postgresql://me:hunter2@localhost password=hunter2 https://example.com/t0ken"
    log.error("some_event", said, ValueError(said))
    (line,) = capsys.readouterr().err.splitlines()
    assert json.loads(line)["message"] == "postgresql://me:***@localhost password=*** ***"
    assert "ValueError" in json.loads(line)["traceback"]
    assert "hunter2" not in line
    assert "t0ken" not in line


def test_other_handlers_get_each_event_without_its_secrets(caplog):
    log.configure("text", UTC, ["https://example.com/t0ken"])
    log.info("some_event", "100% of https://example.com/t0ken")
    assert [(each.name, each.event, each.message) for each in caplog.records] == [
        ("crewroute", "some_event", "100% of ***")
    ]


def test_what_libraries_log_is_not_shown():
    script = (
        "import logging; from jobs.runtime import log; "
        "logging.getLogger('a').error('t0ken'); logging.error('t0ken'); log.info('e', 'ours')"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr == "ours\n"
