import re

import solver
from tests.docs.pages import examples, page


def test_the_examples_of_the_api_run_and_their_assertions_hold():
    names, blocks = {}, examples("docs/search.md", "python")
    exec(blocks["The Python API"], names)
    assert names["plan"].provenance.moves == 10_000
    exec(blocks["Given routes"], names)
    assert names["route"].stops == ()


def test_the_page_has_every_exported_name_and_every_rule():
    text = page("docs/search.md")
    assert set(solver.__all__) <= set(re.findall(r"`(\w+)", text))
    assert re.findall(r"^\| `(\w+)`", text.partition("The route has")[2].partition("###")[0], re.M) == list(
        solver.Rule
    )
