"""Shares long work among days. It takes overtime only where that saves a date, or a trip that costs more."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from jobs.planning.day.work import Part

STEP_SECONDS = 300  # Parts are round figures, unless every minute counts.


class DayRoom(NamedTuple):
    """Says how many seconds of some work one day can hold."""

    day: date
    usual: int
    most: int  # with all the overtime that is allowed
    worth_a_trip: float  # so many seconds of overtime cost as much as going there once more


def best_of(rooms: Iterable[DayRoom]) -> DayRoom | None:
    """Returns the largest of several teams' rooms. Among equals, the search will prefer the cheapest trip."""
    return max(rooms, key=lambda room: (room.usual, room.most, -room.worth_a_trip), default=None)


def parts_in(rooms: Iterable[DayRoom], seconds: int, due: date | None) -> list[Part]:
    """Returns a part for each day that the work needs. They fall short of it if the rooms run out."""
    needed = list(_enough(rooms, seconds))
    needed = needed[: _fewest_worth_it(needed, seconds, due)]
    extra, parts = max(seconds - sum(room.usual for room in needed), 0), []
    for number, room in enumerate(needed, 1):
        later = needed[number:]
        even_share = extra // (1 + len(later)) // STEP_SECONDS * STEP_SECONDS
        cannot_wait = extra - sum(each.most - each.usual for each in later)
        more = min(max(even_share, cannot_wait), room.most - room.usual)
        parts.append(Part(room.day, min(room.usual + more, seconds)))
        extra, seconds = extra - more, seconds - parts[-1].seconds
    return parts


def _enough(rooms: Iterable[DayRoom], seconds: int) -> Iterator[DayRoom]:
    for room in rooms:
        yield room
        if (seconds := seconds - room.usual) <= 0:
            return


def _fewest_worth_it(rooms: list[DayRoom], seconds: int, due: date | None) -> int:
    def will_do(count: int) -> bool:
        return sum(room.most for room in rooms[:count]) >= seconds

    in_time = sum(room.day <= (due or date.max) for room in rooms)
    if in_time < len(rooms) and will_do(in_time):
        return in_time
    left_for_the_last = seconds - sum(room.usual for room in rooms[:-1])
    if rooms and will_do(len(rooms) - 1) and left_for_the_last <= max(rooms[-1].worth_a_trip, STEP_SECONDS):
        return len(rooms) - 1
    return len(rooms)
