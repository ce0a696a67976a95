import pytest

from tests.faults.office import JOBS


@pytest.mark.parametrize("place", ["in the search", "in the write", "before the sheets"])
def test_after_kill_9_the_next_start_finishes_the_night(office, place):
    with office.daemon_caught(place) as daemon:
        daemon.kill()
    is_stored = place == "before the sheets"
    assert office.revisions() == ([(1, True)] if is_stored else [])
    assert sorted(office.column("SELECT intervention FROM assignments")) == (JOBS if is_stored else [])
    assert not office.folder.exists()

    again = office.start("run")
    again.reaches(lambda: office.runs() == ["failed", "succeeded"])
    assert office.revisions() == [(1, True)]
    office.assert_whole_plan_on_paper()
    again.reaches(lambda: office.inbox.about("never finished") and office.inbox.about("needs attention"))


def test_a_daemon_finishes_a_plan_by_hand_that_was_killed_before_its_sheets(office):
    daemon = office.start("run")
    daemon.reaches(lambda: office.runs() == ["succeeded"])
    daemon.kill()
    office.rows("UPDATE interventions SET status = 'cancelled' WHERE code = 'JOB-6'")
    with office.holding_up_writes_to("alerts") as is_held_up:
        by_hand = office.start("plan")
        by_hand.reaches(is_held_up)
        by_hand.kill()

    office.start("run").reaches(lambda: office.runs() == ["succeeded", "failed", "succeeded"])
    assert office.revisions() == [(1, False), (2, True)]
    office.assert_whole_plan_on_paper(JOBS[:5])
    assert (
        office.pages()["team-T1.html"].count(b"JOB-6")
        == office.pages()["team-T1.html"].count(b"No longer yours: JOB-6")
        == 1
    )


def test_a_move_that_is_killed_once_it_is_stored_is_announced_when_it_is_typed_again(office):
    office.plan_and_then_get_more_work()
    arguments = ("move", "JOB-1", "--team", "T2")
    with office.holding_up_writes_to("runs") as is_held_up:
        killed = office.start(*arguments)
        killed.reaches(is_held_up)
        killed.kill()
    assert (office.revisions(), office.inbox.about("changed")) == ([(1, False), (2, True)], [])

    assert office.start(*arguments).ends() == 0
    assert "Team T2 has it now" in office.inbox.text
    assert {"changed-teams.pdf"} < office.pages().keys()
    assert b"JOB-1" in office.pages()["team-T2.html"]
