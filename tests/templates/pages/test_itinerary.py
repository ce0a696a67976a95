import pytest

from templates.pages.itinerary import lines_of
from tests.templates.days import ROME, route, stop


def told(team, *stops):
    return ", ".join(
        f"{line.starts_at.astimezone(ROME):%H:%M} {line.kind}"
        + (f" in {line.interrupts}" * bool(line.interrupts))
        for line in lines_of(team, list(stops))
    )


# Without the break: 20 minutes of driving from 08:00, 60 of work, and 25 back.
@pytest.mark.parametrize(
    ("pause", "arrives", "ends", "lines"),
    [
        (("08:00", "08:30"), "08:50", "09:50", "08:00 break, 08:30 drive, 08:50 work, 09:50 return"),
        (("08:10", "08:40"), "08:50", "09:50", "08:00 drive, 08:10 break in drive, 08:50 work, 09:50 return"),
        (("08:20", "08:50"), "08:20", "09:50", "08:00 drive, 08:20 break, 08:50 work, 09:50 return"),
        (("09:00", "09:30"), "08:20", "09:50", "08:00 drive, 08:20 work, 09:00 break in work, 09:50 return"),
        (("09:20", "09:50"), "08:20", "09:20", "08:00 drive, 08:20 work, 09:20 break, 09:50 return"),
        (
            ("09:30", "10:00"),
            "08:20",
            "09:20",
            "08:00 drive, 08:20 work, 09:20 return, 09:30 break in return",
        ),
    ],
)
def test_the_break_stands_where_it_stops_the_clock(pause, arrives, ends, lines):
    assert told(route(returns="10:15", pause=pause), stop(arrives=arrives, ends=ends)) == lines


def test_a_break_may_end_a_wait():
    waiting = stop(arrives="08:20", starts="09:30", ends="10:30", waiting_minutes=40)
    lines = told(route(returns="10:55", pause=("09:00", "09:30")), waiting)
    assert lines == "08:00 drive, 08:20 wait, 09:00 break, 09:30 work, 10:30 return"


def test_a_team_sent_on_later_leaves_in_time_for_its_next_stop():
    lines = told(route(returns="14:25"), stop(1), stop(2, arrives="13:00", ends="14:00"))
    assert "08:20 work, 12:40 drive, 13:00 work" in lines


def test_there_is_no_drive_within_a_site():
    assert (
        told(route(returns="09:25"), stop(arrives="08:00", ends="09:00", drive_km=0, drive_minutes=0))
        == "08:00 work, 09:00 return"
    )
