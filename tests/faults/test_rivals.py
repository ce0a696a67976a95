"""The first process is frozen in its search until the second has caught up with it."""

from datetime import timedelta
from signal import SIGTERM

from tests.faults.office import JOBS


def race(office, first, second, **settings):
    leader = office.start(*first, seconds=0.5, **settings)
    with leader.frozen_in_the_search():
        follower = office.start(*second, **settings)
        follower.logs("lock_awaited")
    return leader, follower


def test_two_daemons_make_one_plan_and_print_and_announce_it_once(office, tmp_path):
    tray = tmp_path / "tray"
    daemons = race(office, ["run"], ["run"], print_command=f"sh -c 'echo $0 >> {tray}'")
    daemons[1].reaches(lambda: office.runs() == ["succeeded"] * 2 and office.inbox.about("needs attention"))
    daemons[0].reaches(lambda: any(daemon.logged("alert_sent") for daemon in daemons))
    assert [daemon.ends(SIGTERM) for daemon in daemons] == [0, 0]
    assert office.revisions() == [(1, True)]
    office.assert_whole_plan_on_paper()
    assert tray.read_text() == f"{office.folder / 'all-teams.pdf'}\n"
    assert len(office.inbox.alerts) == 1


def test_a_daemon_and_a_plan_by_hand_leave_one_current_plan(office):
    _, by_hand = race(office, ["run"], ["plan"])
    assert by_hand.ends() == 0
    assert office.runs() == ["succeeded", "succeeded"]
    assert office.revisions() == [(1, False), (2, True)]
    assert office.column("SELECT times_postponed FROM postponed_interventions") == [1]
    office.assert_whole_plan_on_paper()


def test_two_days_planned_at_once_never_share_an_intervention(office):
    office.rows("UPDATE interventions SET minutes = 400")  # one for each team and day
    days = office.tomorrow + timedelta(1), office.tomorrow
    both = race(office, *(["plan", "--date", day] for day in days))
    assert [each.ends() for each in both] == [0, 0]
    assert sorted(office.column("SELECT plan_date FROM current_assignments")) == sorted(days * 2)
    assert len(set(office.planned()) & set(JOBS)) == 4
