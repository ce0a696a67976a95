import pytest

from tests.jobs.files.folders import COMPANY, load, refusal, values, write, write_workbook

FUELS = "code,unit_price\ndiesel,1.8\n"


def test_in_a_folder_an_old_copy_is_named_but_not_read_and_other_files_are_passed_over(tmp_path):
    others = {"~$fuels.xlsx": "lock", "._fuels.csv": "\0", "notes.txt": "hello", "plan.pdf": "%PDF"}
    loaded = load(write(tmp_path, {"fuels": FUELS, "fuels old": FUELS + "lpg,1\n", **others}))
    assert values(loaded, "fuels", "code") == ["diesel"]
    (warning,) = loaded.warnings
    assert warning.startswith("fuels old.csv: it was not read, as it is not named after a table.")


def test_a_file_that_is_asked_for_may_have_more_in_its_name(tmp_path):
    path = write(tmp_path, {"Fuels 2027 (1)": FUELS}) / "Fuels 2027 (1).csv"
    assert values(load(path), "fuels", "code") == ["diesel"]


@pytest.mark.parametrize("name", ["urgent.csv", "site visits.csv", "urgent.xlsx"])
def test_a_file_that_is_asked_for_is_told_by_its_header(tmp_path, name):
    work = [["code", "site", "operation"], ["1", "007", "CHECK"]]
    if name.endswith(".xlsx"):
        write_workbook(tmp_path / name, {"Sheet1": work, "Sheet2": []})
    else:
        write(tmp_path, {name: "\n".join(map(";".join, work))})
    loaded = load(write(tmp_path / "company", COMPANY), tmp_path / name)
    assert values(loaded, "interventions", "code") == ["1"]
    assert loaded.warnings[0].endswith("it was read as interventions, going by its header.")


@pytest.mark.parametrize("header", ["code,minutes", "code,name", "code,status,owner,budget", "a,b"])
def test_a_header_that_fits_several_tables_or_none_is_not_guessed_at(tmp_path, header):
    (line,) = refusal(load, write(tmp_path, {"new": header}) / "new.csv")
    assert "Rename it, or give it a mapping" in line


def test_a_file_given_twice_is_read_once(tmp_path):
    loaded = load(write(tmp_path, {"fuels": FUELS}), tmp_path / "fuels.csv")
    assert (values(loaded, "fuels", "code"), loaded.warnings) == (["diesel"], [])


def test_a_mistyped_path_gets_its_near_match(tmp_path):
    (line,) = refusal(load, write(tmp_path, {"fuels": FUELS}) / "fuel.cvs")
    assert line.endswith('there is no such file or folder. Did you mean "fuels.csv"?')


def test_a_folder_with_no_table_is_refused(tmp_path):
    assert "no table was found" in refusal(load, tmp_path)[0]
