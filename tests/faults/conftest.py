import pytest

import solver
from jobs.revising.read import read_day
from jobs.revising.search import search
from tests.faults.office import Office
from tests.inbox import Inbox
from tests.office import opened


@pytest.fixture
def office(engine, tmp_path):
    with Inbox() as inbox:
        office = Office(engine, tmp_path, inbox)
        # Compiles the search into its cache, so that no process under test spends its time on that.
        search(read_day(opened(engine), office.tomorrow), solver.Options(moves=10, threads=1))
        yield office
        for process in office.started:
            process.kill()
            print(process.log.read_text())  # pytest shows it if the test failed
