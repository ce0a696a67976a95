import pytest

from tests.jobs.files.folders import load, load_company, refusal, values, write

WORKERS = "code,team,hourly_wage,name,skills\n"


def test_unknown_columns_are_named_with_what_they_may_have_meant(tmp_path):
    work = "code,site,operation,Due,priorty,Budget,,Owner\n1,007,CHECK,,,5,x,me\n"
    due, priority, unnamed, rest = load_company(tmp_path, {"interventions": work}).warnings
    assert due == 'interventions.csv: the unknown column "Due" was not read. Did you mean "due_date"?'
    assert priority.endswith('"priorty" was not read. Did you mean "priority"?')
    assert unnamed == "interventions.csv: column 7 has no header, so it was not read."
    assert 'the unknown columns "Budget", "Owner" were not read' in rest


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("operations", "code,minutes\nA,60\nB,37.5\nTotal,97.5\n"),
        ("sites", "code;latitude;longitude\nA;38,5;13\nB;38;13\nTOTALE;76,5;\n"),
    ],
)
def test_a_row_of_totals_is_skipped_with_a_notice(tmp_path, table, text):
    loaded = load(write(tmp_path, {table: text}))
    assert values(loaded, table, "code") == ["A", "B"]
    assert loaded.warnings == [f"{table}.csv, row 4: it was skipped as a row of totals."]


def test_a_fuel_may_be_called_total(tmp_path):
    loaded = load(write(tmp_path, {"fuels": "code,unit_price\nA,1.7\nB,1.9\nTotal,1.8\n"}))
    assert values(loaded, "fuels", "code") == ["A", "B", "Total"]


def test_a_row_with_too_many_cells_is_the_only_fault_though_others_refer_to_it(tmp_path):
    sites = "code,latitude,longitude\nDEPOT,38,1,13,3\n"
    assert refusal(load_company, tmp_path, {"sites": sites}) == [
        'sites.csv, row 2: it has 5 cells, and the header 3. Put double quotes around a value that holds ",".'
    ]


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("W1,T1,6,80\n", "If 6,80 is one number"),
        ("W1,T1,6,80,Anna,\n", "If 6,80 is one number"),
        ("W1,T1,7,Rossi, Anna,\nW2,T1,7,Bo,\n", "Have some slipped?"),
        ("".join(f"W{number},T1,16.5,,\n" for number in range(12)) + "W,T1,1", "Was the file cut short?"),
    ],
)
def test_cells_that_may_have_slipped_are_flagged(tmp_path, rows, doubt):
    (warning,) = load_company(tmp_path, {"workers": WORKERS + rows}).warnings
    assert doubt in warning


def test_a_typed_row_may_stop_after_its_last_value(tmp_path):
    loaded = load_company(tmp_path, {"workers": WORKERS + "W1,T1,7\nW2,T1,8,Bo,height\n"})
    assert (values(loaded, "workers", "skills"), loaded.warnings) == ([[], ["height"]], [])
