import tomllib
from datetime import date

from jobs.files.output.suggestion import suggested_mapping
from jobs.settings.imports import ImportOptions
from tests.jobs.files.folders import load_company, values, write


def follow(folder, text):
    """The suggestion, and what it loads."""
    said = suggested_mapping(
        write(folder, {"orders-20270111": text}) / "orders-20270111.csv", ImportOptions()
    )
    (folder / "orders-20270111.csv").rename(folder / "orders-20270112.csv")
    operations = {"operations": "code\nWORK\nLeak\n"}
    return said, load_company(folder, operations, **tomllib.loads(said)["import"])


def test_a_suggestion_loads_the_next_nights_file(tmp_path):
    said, loaded = follow(
        tmp_path,
        "Open orders\n\nN. ordine;Stato;Priorità;Tipo;Ore;Scadenza;Posizione;Centro\n"
        "01;Assegnato;Alta;Leak;1,5;13/01/2027;POINT (13.3 38.1);A\n"
        "02;Chiuso;Bassa;Leak;2;02/02/2027;POINT (13.4 38.2);A\nTotale;;;;3,5;;;\n",
    )
    assert values(loaded, "interventions", "code", "status", "priority", "minutes", "due_date", "site") == [
        ("01", "open", "urgent", 90, date(2027, 1, 13), "38.10000,13.30000"),
        ("02", "done", "routine", 120, date(2027, 2, 2), "38.20000,13.40000"),
    ]
    assert "# - The values of status are guesses" in said


def test_swapped_coordinates_and_a_missing_code_are_mended_and_doubted(tmp_path):
    rows = ["Main,08:00,-76.1,43.1", "Main,09:00,-76.1,43.1", "Oak,08:00,-76.1,43.1"]
    said, loaded = follow(tmp_path, "\n".join(['"Road ""A""",Seen,Latitude,Longitude', *rows]))
    assert values(loaded, "interventions", "site") == ["43.10000,-76.10000"] * 3
    assert "swapped" in said
    assert "No header names a code" in said


def test_a_code_that_needs_a_position_does_not_begin_with_its_minus(tmp_path):
    _, loaded = follow(tmp_path, "Lon,Lat,Shift\n-76.1,43.1,am\n-76.1,43.1,pm\n-76.2,43.1,am\n")
    assert values(loaded, "interventions", "code") == ["am--76.1", "pm--76.1", "am--76.2"]
