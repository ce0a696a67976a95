import pytest

from tests.jobs.files.folders import load, write

PALERMO, NEW_YORK_STATE = "38.1,13.3", "43.0,-76.1"


def warnings(folder, depot, *points):
    rows = "".join(f"S{number},{point}\n" for number, point in enumerate(points))
    files = {"sites": f"code,latitude,longitude\n{rows}"}
    if depot:
        files = {"sites": files["sites"] + f"DEPOT,{depot}\n", "teams": "code,start_site\nT1,DEPOT\n"}
    return load(write(folder, files)).warnings


def test_sites_across_a_whole_region_are_not_flagged(tmp_path):
    assert warnings(tmp_path, PALERMO, "38.0,12.5", "37.5,15.1", "36.7,15.1", "38.2,15.5") == []


@pytest.mark.parametrize("depot", [PALERMO, None])
@pytest.mark.parametrize(
    ("point", "ending"),
    [
        ("0,0", "Are the coordinates missing?"),
        ("13.5,38.0", "latitude and longitude swapped?"),
        ("48.1,13.3", "Check the coordinates."),
    ],
)
def test_an_odd_site_is_flagged_and_called_swapped_only_where_that_explains_it(
    tmp_path, depot, point, ending
):
    (warning,) = warnings(tmp_path, depot, point, "38.0,13.5", "38.05,13.2", "37.9,13.4")
    assert warning.startswith('sites.csv, row 2: site "S0" is ')
    assert warning.endswith(ending)


@pytest.mark.parametrize("depot", [PALERMO, NEW_YORK_STATE])
def test_a_file_swapped_in_every_row_is_told_by_the_depot_in_one_line(tmp_path, depot):
    north, east = map(float, depot.split(","))
    (warning,) = warnings(tmp_path, depot, *(f"{east + step / 100},{north}" for step in range(30)))
    assert warning.startswith('sites.csv, rows 2-31: 30 sites, such as "S0", are far from the depot "DEPOT"')
    assert "latitude and longitude swapped?" in warning


def test_one_swapped_depot_beside_a_sound_one_is_flagged(tmp_path):
    sites = f"code,latitude,longitude\nGOOD,{PALERMO}\nBAD,13.5,38.0\nS,38.0,13.4\n"
    files = {"sites": sites, "teams": "code,start_site\nT1,GOOD\nT2,BAD\n"}
    (warning,) = load(write(tmp_path, files)).warnings
    assert warning.startswith('sites.csv, row 3: site "BAD" is ')
    assert warning.endswith("from the other sites: latitude and longitude swapped?")


def test_swapped_american_sites_are_flagged_even_with_no_depot(tmp_path):
    lines = warnings(tmp_path, None, "-76.1,43.0", "-76.2,43.1")
    assert [line.endswith("in Antarctica: latitude and longitude swapped?") for line in lines] == [True, True]
