import pypdfium2

from templates import ALL_TEAMS
from tests.templates.days import day, day_that_says, route, stop
from tests.templates.reading import files_of, pdf_pages, sheet_text


def test_markup_is_printed_as_it_was_typed(pdf_engine):
    typed = '</style><script>"\\{{7*7}}'
    pages = pdf_pages(files_of(day_that_says(typed))[ALL_TEAMS])
    text = "".join("".join(pages).split())
    for label in ("Team", "Workers", "Vehicle", "Dispatcher", "Contact:", "Note:", "No."):
        assert label + typed in text
    assert "Page 1 of 1" in pages[0]


def test_greek_accents_a_long_note_and_a_long_word_stay_on_the_paper(pdf_engine):
    note = "Ο πίνακας είναι πίσω από την αποθήκη, chiedere di Niccolò. " * 5 + "W" * 150  # noqa: RUF001
    plan = day([route("../A/1")], [stop(team="../A/1", notes=note, site_name="M" * 100)])
    pdf = files_of(plan)[ALL_TEAMS]
    (text,) = pdf_pages(pdf)
    assert "Team ../A/1" in text
    assert "".join(note.split()) in "".join(text.split())
    letters = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    wide = [index for index in range(letters.count_chars()) if letters.get_text_range(index, 1) in ("M", "W")]
    form_starts = 595 * 158 / 210
    assert sum(letters.get_charbox(index)[2] < form_starts for index in wide) >= 250


def test_control_characters_become_spaces_and_accents_are_joined():
    assert "a b c Niccolò" in sheet_text(day(stops=[stop(notes="a\x07b\u202ec Niccolo\u0300")]))
