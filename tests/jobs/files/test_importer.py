from datetime import date

import pytest
from sqlalchemy import text

from jobs.files.importer import Counts
from jobs.files.store import lock
from jobs.runtime.errors import JobError
from tests.company import add, add_work, rows, small_company
from tests.jobs.files.folders import COMPANY, refusal, store

WORK = "code,site,operation,minutes,priority,notes\n1,NEAR,CHECK,45,urgent,Ring\n2,FAR,CHECK,,,\n"


@pytest.fixture
def company(engine):
    small_company(engine)
    return engine


def work(engine, columns):
    return rows(engine, f"SELECT {columns} FROM interventions ORDER BY code")


def test_one_fault_stores_nothing_of_any_file(engine, tmp_path):
    assert (
        len(refusal(store, engine, tmp_path, COMPANY | {"workers": "code,team,hourly_wage\nW,T9,5\n"})) == 1
    )
    assert rows(engine, "SELECT count(*) FROM sites") == [(0,)]


def test_a_refusal_by_the_database_itself_stores_nothing(engine, tmp_path):
    rows(engine, "ALTER TABLE teams ADD CONSTRAINT our_own CHECK (code <> 'T2')")
    with pytest.raises(JobError, match=r"Nothing was loaded.*our_own"):
        store(engine, tmp_path, COMPANY)
    assert rows(engine, "SELECT count(*) FROM sites") == [(0,)]


def test_a_dry_run_counts_but_stores_nothing(company, tmp_path):
    summary = store(company, tmp_path, {"interventions": WORK}, dry_run=True)
    assert (summary.tables, work(company, "code")) == ({"interventions": Counts(2, 0, 0)}, [])


def test_importing_twice_writes_no_row_again(company, tmp_path):
    files = {"interventions": WORK, "absences": "worker,vehicle,first_day\nW1,,2027-01-04\n,V1,2027-01-04\n"}
    store(company, tmp_path, files)
    versions = work(company, "xmin::text")
    assert store(company, tmp_path, files).tables == dict.fromkeys(files, Counts(0, 0, 2))
    assert work(company, "xmin::text") == versions


def test_the_summary_counts_added_changed_and_unchanged_rows_and_none_is_deleted(company, tmp_path):
    add_work(company, "0")
    store(company, tmp_path, {"interventions": WORK})
    summary = store(company, tmp_path, {"interventions": WORK.replace("45", "50") + "3,FAR,CHECK,,,\n"})
    assert summary.tables == {"interventions": Counts(added=1, changed=1, unchanged=1)}
    assert work(company, "code, minutes") == [("0", None), ("1", 50), ("2", None), ("3", None)]


def test_a_missing_column_keeps_what_is_stored_and_an_empty_cell_means_the_default(company, tmp_path):
    store(company, tmp_path, {"interventions": WORK})
    store(company, tmp_path, {"interventions": "code,priority,minutes\n1,,\n"})
    assert work(company, "site, priority, minutes, notes")[0] == ("NEAR", "routine", None, "Ring")


def test_absences_and_travel_are_updated_by_their_own_keys(company, tmp_path):
    add(company, "absences", worker="W1", first_day=date(2027, 1, 4))
    files = {
        "absences": "worker,first_day,last_day\nW1,2027-01-04,2027-01-08\n",
        "travel": "from_site,to_site,km,minutes\nDEPOT,NEAR,11,15\nNEAR,DEPOT,12,15\n",
    }
    assert store(company, tmp_path, files).tables == {"absences": Counts(0, 1, 0), "travel": Counts(1, 1, 0)}
    assert rows(company, "SELECT last_day FROM absences") == [(date(2027, 1, 8),)]
    assert rows(company, "SELECT km FROM travel ORDER BY km") == [(11,), (12,), (50,), (60,)]


def test_two_teams_can_exchange_their_vehicles(company, tmp_path):
    store(company, tmp_path, {"vehicles": "code,team\nV1,T2\nV2,T1\n"})
    assert rows(company, "SELECT team, active FROM vehicles ORDER BY code") == [("T2", True), ("T1", True)]


@pytest.mark.parametrize("cell", ["open", ""])
def test_yesterdays_export_reopens_finished_work_only_with_the_flag(company, tmp_path, cell):
    add_work(company, "1", status="done")
    add_work(company, "2", status="cancelled")
    old = {"interventions": f"code,status\n1,{cell}\n2,{cell}\n"}
    summary = store(company, tmp_path, old)
    assert (summary.tables["interventions"], work(company, "status")) == (
        Counts(0, 0, 2),
        [("done",), ("cancelled",)],
    )
    assert summary.warnings[0].endswith('"1" stays done. To open it again, import with --reopen.')
    store(company, tmp_path, old, reopen=True)
    assert work(company, "status") == [("open",), ("open",)]


def test_yesterdays_export_does_not_wind_a_recurrence_back_but_a_new_date_moves_it(company, tmp_path):
    first, second = date(2027, 1, 31), date(2027, 2, 28)
    add(
        company,
        "recurrences",
        code="R",
        site="FAR",
        operation="CHECK",
        every="1 month",
        next_due=second,
        first_due=first,
    )
    add(company, "occurrences", recurrence="R", due_date=first)
    (warning,) = store(company, tmp_path, {"recurrences": f"code,next_due,first_due\nR,{first},\n"}).warnings
    assert "has had its occurrence of 2027-01-31" in warning
    assert rows(company, "SELECT next_due, first_due FROM recurrences") == [(second, first)]
    store(company, tmp_path, {"recurrences": "code,next_due\nR,2027-02-15\n"})
    assert rows(company, "SELECT next_due FROM recurrences") == [(date(2027, 2, 15),)]


def test_a_code_that_lost_its_zeros_in_a_spreadsheet_is_flagged(company, tmp_path):
    add_work(company, "001")
    (warning,) = store(company, tmp_path, {"interventions": WORK}).warnings
    assert '"1" is a new row, although it differs from "001" only in' in warning


def test_new_sites_are_measured_from_the_stored_depot(company, tmp_path):
    (warning,) = store(company, tmp_path, {"sites": "code,latitude,longitude\nX,13.2,38.1\n"}).warnings
    assert warning.endswith('from the depot "DEPOT": latitude and longitude swapped?')


def test_an_import_gives_up_on_someones_open_transaction_and_a_dry_run_does_not_wait(
    company, tmp_path, monkeypatch
):
    monkeypatch.setattr(lock, "_SILENT_SECONDS", 0.1)
    monkeypatch.setattr(lock, "MAX_WAIT_SECONDS", 0.2)
    with company.connect() as other:
        other.execute(text("UPDATE fuels SET unit_price = 3"))
        assert store(company, tmp_path, {"interventions": WORK}, dry_run=True).tables
        with pytest.raises(JobError, match="another session has been changing the tables"):
            store(company, tmp_path, {"interventions": WORK})
    assert work(company, "code") == []


def test_an_empty_cell_does_not_clear_what_crewroute_filled_in(company, tmp_path):
    add(
        company,
        "recurrences",
        code="R",
        site="FAR",
        operation="CHECK",
        every="1 year",
        next_due=date(2028, 1, 1),
    )
    add_work(company, "1", recurrence="R")
    store(company, tmp_path, {"interventions": "code,recurrence,notes\n1,,Ring\n"})
    assert work(company, "recurrence, notes") == [("R", "Ring")]
