"""Packs dated work into the days after the horizon, to see which work they have no room for.

Work with the least choice goes first, and each piece goes on the last day that can take it. So what is left
over is the work that is due soonest, and that the horizon could take instead.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, cached_property

import solver
from jobs.planning.day.calendar import HORIZON, Needs
from jobs.planning.day.day import Day
from jobs.planning.day.terms import Terms
from jobs.planning.day.work import Work, first_date
from jobs.planning.look_ahead import tuning
from jobs.planning.look_ahead.pieces import Piece, PieceKey
from jobs.planning.look_ahead.rooms import Allowance, Room
from jobs.planning.problem.build import SiteLegs
from jobs.planning.recurrences.occurrences import occurrences_between

_A_DAY = timedelta(1)
Base = tuple[str, str]  # a start and an end site
Rooms = Callable[[str, date], Room | None]  # of a team on a day


@dataclass(frozen=True)
class Claim:
    """Asks for seconds on some day from `first` to `last`."""

    work: Work
    first: date
    last: date
    seconds: int
    could_go_sooner: bool = False  # within the horizon
    is_long: bool = False
    is_under_way: bool = False  # Such long work goes on from its first day.
    is_reported: bool = True  # Work with no date, and a coming occurrence, only take room.


class Backlog:
    def __init__(
        self, day: Day, legs: SiteLegs, known: list[Terms], pieces: Mapping[PieceKey, Piece]
    ) -> None:
        self._day, self._calendar, self._legs = day, day.calendar, legs
        self._known, self._pieces = known, pieces
        self._first = day.horizon_end + _A_DAY
        self._teams = cache(self._able_teams_by_base)
        self._choice = cache(self._team_days_in_a_week)
        self._drive = cache(self._seconds_between)

    @cached_property
    def past_regular_hours(self) -> set[str]:
        """Returns the work that finds no regular hours, if the horizon does only what it must."""
        return self._left_over(Allowance.REGULAR)

    @cached_property
    def past_overtime(self) -> set[str]:
        return self._left_over(Allowance.OVERTIME) if self.past_regular_hours else set()

    def at_risk(self, done: Mapping[str, int], booked: Mapping[tuple[str, date], int]) -> list[Work]:
        """Returns the work that finds no room at best, if the horizon does those seconds of each job.

        Long work also has the horizon's later days, less the seconds that are `booked` for each team and day.
        """
        rooms = self._new_rooms(Allowance.AT_BEST)
        for (team, day), seconds in booked.items():
            if room := rooms(team, day):
                room.seconds -= seconds
        left = self._packed(self._claims(done, long_work_from=self._day.date + _A_DAY), rooms)
        known = {terms.work.code for terms in self._known}

        def is_news(claim: Claim) -> bool:
            """Later work that fits no day at all gets its true reason once it is ready."""
            if claim.work.code in known:
                return True
            return not claim.work.is_foreseen and self._booked(claim, self._new_rooms(Allowance.AT_BEST))

        return [claim.work for claim in left if is_news(claim)]

    def _left_over(self, allowance: Allowance) -> set[str]:
        done = Counter[str]()
        for piece in self._pieces.values():
            if piece.is_a_part or piece.is_forced:
                done[piece.work.code] += piece.seconds
        left = self._packed(self._claims(done, self._first), self._new_rooms(allowance))
        return {claim.work.code for claim in left}

    def _new_rooms(self, allowance: Allowance) -> Rooms:
        @cache
        def room_of(team: str, day: date) -> Room | None:
            crew = self._calendar.crew(team, day)
            return Room(self._calendar, crew, allowance, self._drive) if crew else None

        return room_of

    def _claims(self, done: Mapping[str, int], long_work_from: date) -> list[Claim]:
        found = (self._claim(work, done.get(work.code), long_work_from) for work in self._work)
        claims = [claim for claim in found if claim]
        last = max((claim.last for claim in claims if claim.is_reported), default=self._day.date)
        return [*claims, *self._occurrences(min(last, self._first + timedelta(tuning.DAYS_OF_RECURRENCES)))]

    def _claim(self, work: Work, done: int | None, long_work_from: date) -> Claim | None:
        row, piece = work.intervention, self._pieces.get(PieceKey(work.code))
        is_long = piece.is_a_part if piece else work.is_splittable
        is_under_way = is_long and bool(work.is_begun or done or row.appointment_date)
        first = max(first_date(row), long_work_from if is_long else self._first)
        if piece and piece.terms.first_day:
            first = max(first, piece.terms.first_day)
        last = work.due_date if is_long or work.is_begun else row.appointment_date or work.due_date
        is_reported = last is not None and first <= last and last - first < HORIZON
        if (done is not None and done >= work.seconds) or not (is_reported or is_under_way):
            return None
        last = last if last and is_reported else date.max
        seconds = work.seconds - (done or 0)
        return Claim(work, first, last, seconds, bool(piece), is_long, is_under_way, is_reported)

    @cached_property
    def _work(self) -> list[Work]:
        """Returns the open work that has a length, and the occurrences that the horizon foresees."""
        day = self._day
        rows = (row for row in day.open_work if day.horizon_end < first_date(row) < self._first + HORIZON)
        work = {row.code: day.work_of(row) for row in rows if not day.is_held_elsewhere(row.code)}
        work |= {terms.work.code: terms.work for terms in self._known}
        work |= {key.code: piece.work for key, piece in self._pieces.items()}
        return [each for each in work.values() if each.minutes is not None]

    def _occurrences(self, last: date) -> Iterator[Claim]:
        for row in self._day.snapshot.recurrences:
            sample, dates = occurrences_between(row, self._day.horizon_end, last)
            work = self._day.work_of(sample)
            yield from (Claim(work, *each, work.seconds, is_reported=False) for each in dates)

    def _packed(self, claims: Iterable[Claim], rooms: Rooms) -> list[Claim]:
        """Books the claims, and returns those that find no room."""

        def turn(claim: Claim) -> tuple[object, ...]:
            """Long work under way is first, then work that the horizon cannot take, and then the rest."""
            days = (claim.last - claim.first).days
            choice = self._choice(claim.work.needs), not claim.work.has_hours
            if claim.could_go_sooner:
                return not claim.is_under_way, True, True, choice, -days, -claim.seconds
            return not claim.is_under_way, False, days > 0, choice, days, -claim.seconds

        left = [claim for claim in sorted(claims, key=turn) if not self._booked(claim, rooms)]
        return [claim for claim in left if claim.is_reported]

    def _booked(self, claim: Claim, rooms: Rooms) -> bool:
        """Books the work, and says whether all of it found room. Long work gets one part a day."""
        left, used = claim.seconds, set()
        numbers = range(min((claim.last - claim.first).days + 1, HORIZON.days))
        for bases in self._near_and_far(claim.work):
            for number in numbers if claim.is_under_way else reversed(numbers):
                day = claim.first + timedelta(number)
                if day in used or (taken := self._booked_on(day, bases, claim, left, rooms)) is None:
                    continue
                used.add(day)
                if (left := left - taken) <= 0:
                    return True
        return False

    def _booked_on(self, day: date, bases: list[Base], claim: Claim, left: int, rooms: Rooms) -> int | None:
        work = claim.work
        if not self._calendar.is_possible(day, work.needs):
            return None
        least = min(left, solver.SHORTEST_PART_SECONDS) if claim.is_long else left
        for base in bases:
            free: Iterable[Room] = filter(None, (rooms(team, day) for team in self._teams(work.needs)[base]))
            if claim.is_long:
                free = sorted(free, key=lambda room: -min(room.seconds, left))
            for room in (each for each in free if each.seconds >= least):
                if (taken := room.take(work, least, left)) is not None:
                    return taken
        return None

    def _near_and_far(self, work: Work) -> list[list[Base]]:
        """Returns the nearest bases with able teams, and then a few more. A far team is the last resort."""
        bases = list(self._teams(work.needs))
        if len(bases) < 2:
            return [bases]
        starts = [self._day.sites[start] for start, _ in bases]
        metres = solver.great_circle_metres(
            work.site.latitude,
            work.site.longitude,
            [each.latitude for each in starts],
            [each.longitude for each in starts],
        )
        order = metres.argsort(kind="stable")[: tuning.MOST_BASES]
        is_near = metres <= metres.min() + tuning.NEAR_METRES
        return [[bases[each] for each in order if is_near[each] == wanted] for wanted in (True, False)]

    def _able_teams_by_base(self, needs: Needs) -> dict[Base, list[str]]:
        """Returns the able teams. Those that can do least come first, since other work needs the rest."""
        teams, rows = defaultdict(list), {team.code: team for team in self._day.snapshot.teams}
        able = filter(needs.are_met_by, self._calendar.full_strength)
        for team in sorted(able, key=lambda team: len(team.skills) + len(team.access) + team.workers):
            row = rows[team.code]
            teams[row.start_site, row.end_site or row.start_site].append(team.code)
        return dict(teams)

    def _team_days_in_a_week(self, needs: Needs) -> int:
        days = sum(self._calendar.is_possible(self._first + timedelta(each), needs) for each in range(7))
        return days * sum(map(len, self._teams(needs).values()))

    def _seconds_between(self, origin: str, destination: str) -> int:
        """The legs cover only the horizon, so a drive to a later site gets a rough figure."""
        legs = self._legs
        if origin in legs.rows and destination in legs.rows:
            return legs.legs.leg(legs.rows[origin], legs.rows[destination])[1]
        one, other = self._day.sites[origin], self._day.sites[destination]
        metres = solver.great_circle_metres(one.latitude, one.longitude, other.latitude, other.longitude)
        return int(metres * tuning.SECONDS_FOR_A_STRAIGHT_METRE)
