from tests.jobs.files.folders import load, load_company, refusal, values, write

WORK = "code,site,operation\n"


def test_all_faults_of_all_files_are_reported_at_once_by_file_row_and_column(tmp_path):
    files = {
        "interventions": (
            "code,site,operation,minutes,window_start,window_end\n"
            "1,BAG-2,CHECK,soon,,\n2,007,,,,\n3,007,CHECK,,9:00,5:00\n3,DEPOT,CHECK,,,\n"
        ),
        "workers": "code,team\nW1,T1\n",
        "absences": "worker,vehicle,first_day\n,,2027-01-04\n",
    }
    lines = refusal(load_company, tmp_path, files)
    assert sorted(line.partition(": ")[0] for line in lines) == [
        "absences.csv, row 2, column worker",
        "interventions.csv, row 2, column minutes",
        "interventions.csv, row 2, column site",
        "interventions.csv, row 3, column operation",
        "interventions.csv, row 4, column window_end",
        "interventions.csv, row 5, column code",
        "workers.csv, row 1, column hourly_wage",
    ]
    assert 'interventions.csv, row 2, column site: there is no site "BAG-2". Did you mean "BAG-02"?' in lines


def test_an_unknown_code_gets_the_code_that_its_name_digits_or_letters_suggest(tmp_path):
    work = WORK + "1,Bagheria,CHECK\n2,7,CHECK\n3,DEPTO,CHECK\n4,Rome,CHECK\n"
    lines = refusal(load_company, tmp_path, {"interventions": work})
    assert [line.partition('". ')[2] for line in lines] == [
        'Did you mean "BAG-02"?',
        'Did you mean "007"?',
        'Did you mean "DEPOT"?',
        "Add it to sites, or correct it.",
    ]


def test_a_reference_in_another_case_finds_its_row(tmp_path):
    loaded = load_company(tmp_path, {"interventions": WORK + "1, bag-02 ,Check\n"})
    assert values(loaded, "interventions", "site", "operation") == [("BAG-02", "CHECK")]


def test_a_fault_that_many_rows_share_is_said_once(tmp_path):
    work = WORK + "".join(f"{number},007,PAINT\n" for number in range(500))
    (line,) = refusal(load_company, tmp_path, {"interventions": work})
    assert line.startswith('interventions.csv, rows 2-501, column operation: there is no operation "PAINT"')


def test_an_unreadable_file_does_not_make_every_reference_to_it_a_fault(tmp_path):
    (line,) = refusal(load_company, tmp_path, {"sites": ""})
    assert line.startswith("sites.csv: the file is empty")


def test_a_forgotten_file_is_asked_for(tmp_path):
    (line,) = refusal(load, write(tmp_path, {"teams": "code,start_site\nT1,DEPOT\n"}))
    assert line.endswith("There are no sites yet: give their file too.")


def test_a_team_has_one_active_vehicle(tmp_path):
    vehicles = "code,team,fuel,consumption_per_100km,wear_per_km,active\nV1,T1,diesel,8,0,\n"
    (line,) = refusal(
        load_company, tmp_path, {"vehicles": vehicles + "V2,T1,diesel,8,0,no\nV3,T1,diesel,8,0,\n"}
    )
    assert line.startswith('vehicles.csv, row 4, column team: team "T1" already has the active vehicle "V1"')


def test_values_that_are_seldom_meant_are_loaded_with_a_warning(tmp_path):
    files = {
        "teams": "code,start_site,regular_minutes\nT1,DEPOT,8\nT2,DEPOT,8 h\n",
        "interventions": "code,site,operation,earliest_date,due_date\n1,007,CHECK,2027-02-01,2027-01-02\n",
    }
    assert load_company(tmp_path, files).warnings == [
        "interventions.csv, row 2, column due_date: it is before earliest_date, so it cannot be met.",
        "teams.csv, row 2, column regular_minutes: the day is 8 minutes long. For hours, write 8 h.",
    ]
