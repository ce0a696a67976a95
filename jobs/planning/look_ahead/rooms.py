"""Estimates how much work a team's day can still take. With no search, it can cover many weeks."""

from collections.abc import Callable
from enum import Enum, auto
from itertools import pairwise

from jobs.planning.day.calendar import Calendar, Crew
from jobs.planning.day.shift_hours import ENDLESS, Span, apart_from, common, length_of
from jobs.planning.day.work import Work
from jobs.planning.look_ahead import tuning
from jobs.runtime.wall_clock import whole_seconds

Drive = Callable[[str, str], int]  # the seconds from one site to another


class Allowance(Enum):
    """Says which hours count. A day's sites are whichever come first, so its drives are on the long side."""

    REGULAR = auto()
    OVERTIME = auto()
    AT_BEST = auto()  # Overtime counts, and the sites of a route lie close together.


class Room:
    """Holds the hours of one team on one day that are still free."""

    def __init__(self, calendar: Calendar, crew: Crew, allowance: Allowance, drive: Drive) -> None:
        self._calendar, self._allowance, self._crew, self._drive = calendar, allowance, crew, drive
        hours = crew.hours
        length = hours.regular_seconds + (0 if allowance is Allowance.REGULAR else hours.max_overtime_seconds)
        end = hours.clock_after(hours.latest_start or hours.shift_start, length)
        self._day = hours.shift_start, min(end, hours.latest_end or end)
        gaps, floating_break = list(hours.away), 0
        if hours.break_start is not None and (hours.break_latest_start or 0) <= hours.break_start:
            gaps.append((hours.break_start, hours.break_start + hours.break_seconds))
        elif hours.break_latest_start is not None and hours.break_latest_start < self._day[1]:
            floating_break = hours.break_seconds
        self._spans = apart_from([self._day], gaps)  # Only work with hours of its own takes from these.
        self.seconds = min(length - length_of(hours.away), length_of(self._spans) - floating_break)
        self._sites: list[str] = []
        self._load = 0.0

    def take(self, work: Work, least: int, most: int) -> int | None:
        """Books and returns as many seconds of the work as fit, or None if not even `least` do."""
        capacity = self._crew.vehicle.capacity
        is_too_heavy = capacity is not None and round(self._load + work.load, 9) > capacity
        if is_too_heavy or not work.needs.are_met_by(self._crew.capability):
            return None
        site = work.site.code
        there, back = self._drive(self._crew.team.start_site, site), self._drive(site, self._crew.end_site)
        way, place = self._way_to(site, there, back)
        way = 0 if site in self._sites else way + whole_seconds(work.site.setup_minutes)
        seconds, spans = min(most, self.seconds - way), []
        if work.has_hours:
            way_within = way if self._sites else 0  # The first drive can be made before the site opens.
            spans = self._open_spans(work, least + way_within, (self._day[0] + there, self._day[1] - back))
            seconds = min(seconds, length_of(spans) - way_within if spans else -1)
            spans = _first_seconds_of(spans, seconds + way_within)
        if seconds < least:
            return None
        self._spans = apart_from(self._spans, spans) if spans else self._spans
        self.seconds, self._load = self.seconds - seconds - way, self._load + work.load
        if site not in self._sites:
            self._sites.insert(place, site)
        return seconds

    def _way_to(self, site: str, there: int, back: int) -> tuple[int, int]:
        """Returns the least seconds of driving that the site adds, and its place among the day's sites."""
        if not self._sites:
            return there + back, 0
        start, end, drive = self._crew.team.start_site, self._crew.end_site, self._drive
        legs = pairwise([start, *self._sites, end])
        way, place = min(
            (drive(one, site) + drive(site, other) - drive(one, other), place)
            for place, (one, other) in enumerate(legs)
        )
        most = tuning.SHORT_DRIVE_SECONDS if self._allowance is Allowance.AT_BEST else way
        return max(min(way, most), 0), place

    def _open_spans(self, work: Work, least: int, on_site: Span) -> list[Span]:
        """Returns the free time in the site's first opening that has enough, and that the window allows."""
        shift, row = self._crew.shift, work.intervention
        opens, closes = shift.placed(row.window_start, row.window_end)
        free = common(self._spans, [(max(opens or 0, on_site[0]), on_site[1])])
        openings = self._calendar.open_spans(work.needs.opening_hours, shift)
        if openings is None or work.is_splittable:
            choices = [common(free, [(0, ENDLESS)] if openings is None else openings)]
        else:
            choices = [common(free, [each]) for each in openings]
        in_time = (each for each in choices if each and (closes is None or each[0][0] <= closes))
        return next((each for each in in_time if length_of(each) >= least), [])


def _first_seconds_of(spans: list[Span], seconds: int) -> list[Span]:
    taken = []
    for start, end in spans:
        taken.append((start, min(end, start + max(seconds, 0))))
        seconds -= end - start
    return taken
