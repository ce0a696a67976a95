"""One small file, saved as people and their programs save it."""

import unicodedata

import pytest

from tests.jobs.files.folders import load, refusal, values, write

HEADER = "code,latitude,longitude,name\n"
ROWS = '007,38.1164,13.3615,"Città, Nord"\nB 2,38.5,13.25,Cefalù\n'
CLEAN = HEADER + ROWS
SEMICOLONS = "code;latitude;longitude;name\n007;38,1164;13,3615;Città, Nord\nB 2;38,5;13,25;Cefalù\n"
TABS = SEMICOLONS.replace(";", "\t")
SITES = [("007", 38.1164, 13.3615, "Città, Nord"), ("B 2", 38.5, 13.25, "Cefalù")]
SAVED_AS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "semicolons and decimal commas": SEMICOLONS,
    "a sep line": "sep=;\r\n" + SEMICOLONS,
    "a mark and a sep line": ("sep=|\n" + SEMICOLONS.replace(";", "|")).encode("utf-8-sig"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "a title": "Our sites; code and name, as of May\n\n" + CLEAN,
    "empty rows": f",,,\n{HEADER}\n,,,\n{ROWS}  \n\n",
    "empty columns": "".join(f";{line.replace(';', ';;')};\n" for line in SEMICOLONS.splitlines()),
    "a separator after each row": HEADER + ROWS.replace("\n", ",\n"),
    "headers in another case": " CODE , Latitude,LONGITUDE ,Name\n" + ROWS,
    "short headers": "code,lat,lng,name\n" + ROWS,
    "spaces around values": SEMICOLONS.replace(";", " ; "),
    "no-break spaces": CLEAN.replace(" ", "\u00a0"),
    "accents as macOS keeps them": unicodedata.normalize("NFD", CLEAN),
    "a code forced to be text": CLEAN.replace("007", '="007"'),
    "the header on each page": HEADER + ROWS.replace("\n", "\n" + HEADER),
    "from a database's shell": f"{HEADER}----,---,---,---\n{ROWS}(2 rows affected)\n",
    "from a chat": f"```csv\n{CLEAN}```\n",
    "each line as one cell": CLEAN.replace(
        '007,38.1164,13.3615,"Città, Nord"', '"007,38.1164,13.3615,""Città, Nord"""'
    ),
}


def sites(folder, content, name="sites.csv", **options):
    loaded = load(write(folder, {name: content}), **options)
    return values(loaded, "sites", "code", "latitude", "longitude", "name"), loaded.warnings


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(tmp_path, way):
    assert sites(tmp_path, SAVED_AS[way]) == (SITES, [])


@pytest.mark.parametrize("name", ["sites.tsv", "Sites.TXT", "site.csv", "sites.xls"])
def test_the_content_decides_the_format_and_the_name_only_the_table(tmp_path, name):
    assert sites(tmp_path, TABS, name) == (SITES, [])


def test_cp1252_is_read_with_a_notice_that_shows_a_word(tmp_path):
    rows, (warning,) = sites(tmp_path, SEMICOLONS.encode("cp1252"))
    assert rows == SITES
    assert 'cp1252. Does "Città" look wrong?' in warning


def test_another_code_page_comes_from_the_setting(tmp_path):
    content = (HEADER + "A,52,19,Łódź\n").encode("cp1250")
    assert sites(tmp_path, content, encoding="cp1250") == ([("A", 52, 19, "Łódź")], [])


def test_one_stray_byte_does_not_garble_the_rest_of_a_utf8_file(tmp_path):
    (line,) = refusal(sites, tmp_path, CLEAN.encode() + b"C,38,13,Agr\xf2\n")
    assert line.startswith('sites.csv, row 4: the letter after "C,38,13,Agr" is not in the encoding utf-8')


def test_rows_are_numbered_as_a_spreadsheet_shows_them(tmp_path):
    (line,) = refusal(sites, tmp_path, f'Title\n\n{HEADER}A,38,13,"two\nlines"\n\nB,north,13,\n')
    assert line.startswith("sites.csv, row 6, column latitude:")


@pytest.mark.parametrize(
    ("content", "start"),
    [
        ("", "sites.csv: the file is empty"),
        ("<html><table>", "sites.csv: it is a web page"),
        (ROWS, 'sites.csv: no header row was found. It starts with "007", "38.1164"'),
        ("name,latitude\nA,38\n", "sites.csv, row 1: the column code is missing"),
        ("code,name,Name\nA,b,c\n", 'sites.csv, row 1: the header has "name" twice'),
        (HEADER + 'A,38,13,"12 inch\nB,38,13,"pipe"\n', 'sites.csv, row 2: a quote (") opens here'),
    ],
)
def test_a_file_that_cannot_be_a_table_is_refused_with_its_cause(tmp_path, content, start):
    assert refusal(sites, tmp_path, content)[0].startswith(start)
