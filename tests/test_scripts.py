"""The benchmarks need libraries that the tests lack, so only their imports of our own code are tried."""

import ast

import pytest

from tests.docs.pages import ROOT

SCRIPTS = sorted([*ROOT.glob("benchmarks/**/*.py"), *ROOT.glob("docs/*.py")])
OUR_PACKAGES = ("jobs", "models", "solver", "templates", "tests")


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: str(script.relative_to(ROOT)))
def test_what_a_script_imports_from_us_exists(script):
    for node in ast.walk(ast.parse(script.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(OUR_PACKAGES):
            names = [each.name for each in node.names]
            module = __import__(node.module, fromlist=names)
            assert [name for name in names if not hasattr(module, name)] == []
