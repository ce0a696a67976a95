import unicodedata

from hypothesis import example, given, settings
from hypothesis import strategies as st

from models.tables.columns import MAX_CODE_LENGTH
from templates.file_names import sheet_stems
from tests.templates.days import day, route
from tests.templates.reading import files_of

CODES = st.text(list('aAsS./\\ -~:*"\n\u00e8\u00c8e\u0300\u00df\u03c3\u03c2'), min_size=1, max_size=3)


def test_a_day_has_two_files_for_each_team_and_two_for_all():
    names = list(files_of(day([route("T1"), route("Città nord_2.b")])))
    sheets = [f"team-{code}.{ending}" for code in ("Città nord_2.b", "T1") for ending in ("html", "pdf")]
    assert names == [*sheets, "all-teams.pdf", "report.html"]


def test_a_code_that_cannot_be_a_file_name_can_still_be_recognised():
    assert sheet_stems(["../A/1"])["../A/1"].startswith("team-A-1~")


@given(st.sets(CODES, max_size=8))
@example({"../A/1", "A/1", "A_1", "A-1", "a-1", "A 1", "\u00e8", "e\u0300", "\U00020000" * MAX_CODE_LENGTH})
@settings(derandomize=True, max_examples=60, deadline=None)
def test_no_two_codes_share_a_file_and_none_leaves_the_folder(codes):
    stems = sheet_stems(codes).values()
    assert len({unicodedata.normalize("NFD", stem).casefold() for stem in stems}) == len(codes)
    for stem in stems:
        assert stem.isprintable()
        assert not set(stem) & set('/\\:*?"<>|')
        assert len(f"{stem}.html".encode()) <= 255
