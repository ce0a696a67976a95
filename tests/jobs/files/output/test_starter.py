import json

import pytest

from jobs.files.importer import import_files
from jobs.files.output.starter import WORKBOOK_NAME, write_starter
from jobs.settings.imports import ImportOptions
from tests.company import rows
from tests.jobs.files.folders import COMPANY, ROME, dump, load, store, values, write
from tests.office import QUICKLY, assigned


@pytest.fixture
def starter(tmp_path):
    write_starter(tmp_path)
    return tmp_path


def test_the_files_the_workbook_and_both_together_hold_the_same_made_up_company(starter):
    files, workbook, both = load(*starter.glob("*.csv")), load(starter / WORKBOOK_NAME), load(starter)
    assert dump(files) == dump(workbook) == dump(both)
    assert values(both, "interventions", "code") == ["EX-1", "EX-2", "EX-3"]
    (warning,) = both.warnings
    assert "18 made-up example rows" in warning


@pytest.mark.parametrize("day", ["2027-01-12", "2031-08-16", "2027-01-17"], ids=["weekday", "sat", "sun"])
def test_all_the_example_work_is_planned_on_any_date(starter, day, office):
    said = office.run("solve", starter, "--date", day, "--json", *QUICKLY)
    assert assigned(json.loads(said.out)) == {"EX-1", "EX-2", "EX-3"}


def test_files_that_were_filled_in_win_over_the_untouched_workbook(starter):
    emptied = dict.fromkeys(["workers", "vehicles", "interventions"], "code\n")
    loaded = load(write(starter, COMPANY | emptied))
    assert (values(loaded, "teams", "code"), loaded.rows["workers"]) == (["T1", "T2"], [])
    assert loaded.warnings == ["crewroute.xlsx: the untouched examples there were not read."]


def test_a_second_init_overwrites_nothing(starter):
    write(starter, {"sites": "mine"})
    (starter / "fuels.csv").unlink()
    assert write_starter(starter) == [starter / "fuels.csv"]
    assert (starter / "sites.csv").read_text() == "mine"


def test_stored_examples_are_pointed_out_with_a_statement_that_retires_them(starter, engine):
    import_files(engine, [starter], ImportOptions(), ROME)
    (warning,) = store(engine, starter / "own", COMPANY).warnings
    rows(engine, warning.partition("crewroute sql ")[2].strip('"'))
    assert rows(engine, "SELECT code FROM teams WHERE active ORDER BY code") == [("T1",), ("T2",)]
    assert rows(engine, "SELECT DISTINCT status FROM interventions") == [("cancelled",)]


def test_an_export_of_work_takes_the_place_of_the_untouched_example_work(starter):
    write(starter, {"orders": "code,site,operation\n7,EX-PUMP,EX-REPAIR\n"})
    loaded = load(starter, mappings={"orders": {"file": "orders.csv", "table": "interventions"}})
    assert values(loaded, "interventions", "code") == ["7"]


def test_the_csv_files_have_only_the_tables_and_columns_of_a_first_plan(starter):
    headers = {path.stem: path.read_text().splitlines()[0].split(",") for path in starter.glob("*.csv")}
    assert not {"shifts", "recurrences", "absences", "travel"} & headers.keys()
    assert headers["vehicles"] == ["code", "team", "fuel", "consumption_per_100km", "wear_per_km", "access"]
