"""Another system's export, imported night after night."""

from datetime import UTC, datetime

import pytest

from jobs.files.importer import ImportChoices, import_files
from jobs.runtime.errors import InputError
from jobs.settings.imports import ImportOptions
from models.queries.doubts import settle_doubts, standing_doubts
from tests.company import add_work, rows, small_company
from tests.jobs.files.folders import ROME, store, write
from tests.office import TUESDAY, WEDNESDAY

MAPPING = {"file": "wo*", "table": "interventions", "constants": {"operation": "CHECK"}}


@pytest.fixture
def company(engine):
    small_company(engine)
    return engine


def night(engine, folder, *lines, header="code,site", keys=None, **flags):
    path = write(folder, {"wo": "\n".join([header, *lines])}) / "wo.csv"
    options = ImportOptions(mappings={"wo": MAPPING | ({"complete": True} if keys is None else keys)})
    return import_files(engine, [path], options, ROME, ImportChoices(**flags))


def open_work(engine):
    return "".join(
        code for (code,) in rows(engine, "SELECT code FROM interventions WHERE status = 'open' ORDER BY 1")
    )


def doubts(engine):
    with engine.connect() as connection:
        return [doubt.code for doubt in standing_doubts(connection, TUESDAY)]


def test_what_leaves_a_complete_file_is_closed_and_opens_if_it_comes_back(company, tmp_path):
    add_work(company, "X")
    night(company, tmp_path, "1,NEAR", "2,NEAR")
    assert night(company, tmp_path, "1,NEAR", dry_run=True).closed["cancelled"] == ["2"]
    assert open_work(company) == "12X"
    night(company, tmp_path, "1,NEAR")
    assert open_work(company) == "1X"
    rows(company, "UPDATE interventions SET status = 'done' WHERE code = '1'")
    night(company, tmp_path, "1,NEAR", "2,FAR")
    assert (open_work(company), doubts(company)) == ("2X", [])


def test_closing_over_half_needs_force(company, tmp_path):
    night(company, tmp_path, "1,NEAR", "2,NEAR", "3,NEAR")
    with pytest.raises(InputError, match=r"would close 2 of .*--force"):
        night(company, tmp_path, "1,NEAR", "4,NEAR")
    assert open_work(company) == "123"
    night(company, tmp_path, "1,NEAR", "4,NEAR", force=True)
    assert open_work(company) == "14"


def test_without_complete_what_is_lacking_or_left_out_is_named(company, tmp_path):
    how = {"header": "code,site,State", "keys": {"only": {"State": "go"}}}
    night(company, tmp_path, "1,NEAR,go", "2,NEAR,go", "3,NEAR,go", **how)
    lacking, left_out = night(company, tmp_path, "1,NEAR,go", "2,NEAR,stop", **how).warnings
    assert ('lacks open work that was loaded before: "3"' in lacking, '"2"' in left_out) == (True, True)
    assert open_work(company) == "123"


@pytest.mark.parametrize("faulty", ["2,NOWHERE", "2,NEAR,stray", ",NEAR"])
def test_a_skipped_row_has_not_left_the_file_and_stays_in_doubt_until_it_loads(company, tmp_path, faulty):
    night(company, tmp_path, "1,NEAR", "2,NEAR")
    with pytest.raises(InputError, match="--skip-faulty"):
        night(company, tmp_path, "1,NEAR", faulty, "3,NEAR")
    assert night(company, tmp_path, "1,NEAR", faulty, "3,NEAR", skip_faulty=True).skipped_rows == 1
    assert (open_work(company), len(doubts(company))) == ("123", 1)
    night(company, tmp_path, "1,NEAR", "2,NEAR", "3,NEAR")
    assert doubts(company) == []


def test_a_settled_row_is_not_raised_again_although_it_moves_in_the_file(company, tmp_path):
    night(company, tmp_path, "9,NOWHERE", skip_faulty=True)
    with company.begin() as connection:
        settle_doubts(connection, ["9"], datetime.now(UTC))
    assert night(company, tmp_path, "1,NEAR", "9,NOWHERE", skip_faulty=True).skipped_rows == 1
    assert doubts(company) == []


def test_a_row_that_needs_a_skipped_row_is_skipped_too_but_a_broken_file_is_refused(company, tmp_path):
    files = {
        "sites": "code,latitude,longitude\nBAD,x,13\nGOOD,38,13.1\n",
        "interventions": "code,site,operation,after\n1,BAD,CHECK,\n2,GOOD,CHECK,1\n3,GOOD,CHECK,\n",
    }
    with pytest.raises(InputError, match="no header row"):
        store(company, tmp_path, files | {"fuels": "a,b\n"}, skip_faulty=True)
    store(company, tmp_path, files, skip_faulty=True)
    assert (open_work(company), doubts(company)) == ("3", ["1", "2", "sites/BAD"])


def test_a_closed_row_needs_no_site(company, tmp_path):
    header = "code,lat,lon,status"
    night(company, tmp_path, "1,38.1,13.1,open", header=header)
    night(company, tmp_path, "1,,,closed", "2,,,closed", "3,n/a,n/a,cancelled", header=header)
    assert rows(company, "SELECT code, site, status FROM interventions") == [
        ("1", "38.10000,13.10000", "done")
    ]


def test_a_site_that_moves_and_a_price_that_jumps_are_warned_of(company, tmp_path):
    (moved,) = night(company, tmp_path, "1,NEAR,38.17,13.0", header="code,site,lat,lon").warnings
    assert 'site "NEAR" moves 11.1 km' in moved  # a tenth of a degree
    (jumped,) = store(company, tmp_path, {"fuels": "code,unit_price\ndiesel,1627\n"}).warnings
    assert "thousandfold, from 2 to 1627" in jumped


def test_the_sheets_report_and_alert_of_a_night(office, inbox, tmp_path):
    office.keep_only_t1()
    header, at = "code,lat,lon,site_address,site_contact,site_notes", "38.01,13.01"
    lines = [f"1,{at},Flat 2,Caller one,Dog", f"2,{at},Flat 9,Caller two,"]
    night(office.engine, tmp_path, *lines, header=header)
    night(office.engine, tmp_path, *lines, f"3,{at},,,", "4,,,Flat 4,,", header=header, skip_faulty=True)
    office.plan()
    assert office.sql("SELECT address, contact, site_notes FROM assignments ORDER BY intervention") == [
        ("Flat 2", "Caller one", "Dog"),
        ("Flat 9", "Caller two", None),
        ("Flat 2", None, None),
    ]
    assert office.sql("SELECT contact, notes FROM sites WHERE address = 'Flat 2'") == [("Caller one", "Dog")]
    sheet, report = office.page(TUESDAY, "team-T1.html"), office.page(TUESDAY, "report.html")
    assert all(words in sheet for words in ("Flat 2", "Flat 9", "Caller one", "Caller two"))
    assert "are estimates" in report
    for text in (report, *office.column("SELECT body FROM alerts")):
        assert "The import of wo skipped 4" in text
        assert "geocoder_url" in text

    office.at(WEDNESDAY, "01:00")
    night(office.engine, tmp_path, lines[1], f"3,{at},,,", header=header)
    assert office.sql("SELECT outcome FROM current_assignments WHERE intervention = '1'") == [("done",)]
    assert doubts(office.engine) == []


def test_a_header_alone_closes_nothing_unasked_and_a_dry_run_remembers_no_skipped_row(company, tmp_path):
    night(company, tmp_path, "1,NEAR")
    with pytest.raises(InputError, match="--force"):
        night(company, tmp_path)
    night(company, tmp_path, "1,NEAR", "2,NOWHERE", skip_faulty=True, dry_run=True)
    assert (open_work(company), doubts(company)) == ("1", [])
