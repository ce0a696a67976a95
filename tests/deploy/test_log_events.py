"""Monitors match on the log's event names, so the table in the docs must be the whole truth."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
TAKE_AN_EVENT_FIRST = {"log.info", "log.warning", "log.error", "Message", "self._pause_after", "warning"}
PASSED_ON = {"event", "message.event", "remark.name"}  # from the last three of those


def events_in_the_code():
    for source in (ROOT / "jobs").rglob("*.py"):
        for call in ast.walk(ast.parse(source.read_text())):
            if isinstance(call, ast.Call) and ast.unparse(call.func) in TAKE_AN_EVENT_FIRST:
                name = call.args[0]
                if ast.unparse(name) not in PASSED_ON:
                    assert isinstance(name, ast.Constant), f"{source}:{name.lineno} hides an event's name"
                    yield name.value


def test_the_docs_list_every_event_and_no_other():
    page = (ROOT / "docs/operating.md").read_text()
    first_cells = re.findall(r"^\| (`.*?) \|", page[page.index("## Alerts") :], re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(first_cells))) == set(events_in_the_code())
