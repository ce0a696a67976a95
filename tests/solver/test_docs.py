from tests.docs.pages import examples


def test_the_example_of_the_api_runs_and_its_assertions_hold():
    names = {}
    exec(examples("docs/search.md", "python")["The Python API"], names)
    assert names["plan"].provenance.moves == 10_000
