import sys

import psutil
import pytest

from tests.faults.office import JOBS


def test_a_sheets_folder_that_cannot_be_written_is_announced_and_filled_once_it_is_mended(office):
    office.sheets.write_text("A file in the folder's place stops root too.")
    daemon = office.start("run")
    daemon.reaches(lambda: office.inbox.about("failed"))
    assert f"Cannot write the sheets to {office.folder}" in office.inbox.about("failed")[0]
    assert office.planned() == JOBS

    office.sheets.unlink()
    daemon.reaches(lambda: office.inbox.about("ready after all"))
    assert office.revisions() == [(1, True)]
    office.assert_whole_plan_on_paper()


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process")
def test_a_disk_that_fills_up_leaves_neither_half_a_folder_nor_the_retired_sheets(office):
    office.plan_and_then_get_more_work()
    by_hand = office.start("plan")
    # As on a full disk, a write stops part of the way through. Unlike a small disk, this needs no root.
    room = max(map(len, office.pages().values())) * 3 // 4
    by_hand.system.rlimit(psutil.RLIMIT_FSIZE, (room, room))
    assert by_hand.ends() == 1
    assert office.planned() == [*JOBS, "LATE-JOB"]
    assert office.runs() == ["succeeded", "failed"]
    assert list(office.sheets.iterdir()) == []
    assert "The plan is stored" in office.inbox.about("failed")[0]
