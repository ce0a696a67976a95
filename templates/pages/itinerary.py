"""Turns a plan into each team's day: every drive, wait, job and break, in order of time."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import groupby
from typing import Literal

from models.tables import Assignment, Route
from models.text.spelling import natural_order
from models.values.day_plan import DayPlan, set_off_at
from models.values.interruptions import Interruptions
from templates.file_names import sheet_stems

LineKind = Literal["drive", "setup", "wait", "work", "break", "return"]


@dataclass(frozen=True)
class Line:
    kind: LineKind
    starts_at: datetime
    ends_at: datetime
    minutes: float  # less than from start to end if something interrupts it
    stop: Assignment | None  # the one that it leads to or belongs to; none on the way back
    km: float = 0
    interrupts: LineKind | None = None  # of a break


@dataclass(frozen=True)
class Block:
    """Holds lines that stay on one page: a stop with the way to it, and after the last the way back."""

    lines: list[Line]
    address_at: int | None  # the earlier stop that gives this one's address
    stays: bool  # at the site of the stop just before


def lines_of(route: Route, stops: list[Assignment]) -> list[Line]:
    if not stops:
        return []
    lines = []
    for stop in stops:
        if stop.drive_minutes or stop.drive_km:
            lines.append(_drive("drive", route, stop.arrives_at, stop.drive_minutes, stop.drive_km, stop))
        ready = stop.arrives_at
        if stop.setup_minutes:
            ready = Interruptions(route).end_of(ready, stop.setup_minutes)
            lines.append(Line("setup", stop.arrives_at, ready, stop.setup_minutes, stop))
        if stop.waiting_minutes:
            lines.append(Line("wait", ready, stop.starts_at, stop.waiting_minutes, stop))
        lines.append(Line("work", stop.starts_at, stop.ends_at, stop.work_minutes, stop))
    if route.return_minutes or route.return_km or stops[-1].site == route.end_site:  # or it has dropped out
        lines.append(_drive("return", route, route.returns_at, route.return_minutes, route.return_km, None))
    if route.break_starts_at and route.break_ends_at:
        return _with_break(lines, route.break_starts_at, route.break_ends_at)
    return lines


def blocks_of(lines: list[Line]) -> list[Block]:
    blocks: list[Block] = []
    addressed: dict[tuple[str | None, ...], int] = {}
    previous_site = None
    for stop, its_lines in groupby(lines, key=lambda line: line.stop):
        if stop is None:
            blocks[-1].lines.extend(its_lines)
            continue
        # A reported stop shows no address, so that nobody drives there.
        place = stop.site, stop.site_name, stop.address, stop.contact, stop.site_notes
        site = None if stop.outcome else place
        address_at = addressed.get(site) if site else None
        blocks.append(Block(list(its_lines), address_at, stays=bool(site) and site == previous_site))
        if site:
            addressed.setdefault(site, stop.position)
        previous_site = site
    return blocks


def _drive(
    kind: LineKind, route: Route, arrives_at: datetime, minutes: float, km: float, stop: Assignment | None
) -> Line:
    return Line(kind, set_off_at(route, arrives_at, minutes), arrives_at, minutes, stop, km)


def _with_break(lines: list[Line], starts_at: datetime, ends_at: datetime) -> list[Line]:
    index = next((index for index, line in enumerate(lines) if line.ends_at > starts_at), None)
    if index is None:
        return lines
    line = lines[index]
    pause = Line("break", starts_at, ends_at, (ends_at - starts_at).total_seconds() / 60, line.stop)
    if line.starts_at >= starts_at:
        pair = [pause, replace(line, starts_at=max(line.starts_at, ends_at))]
    elif line.ends_at <= ends_at:
        pair = [replace(line, ends_at=starts_at), pause]
    else:
        pair = [line, replace(pause, interrupts=line.kind)]
    return [*lines[:index], *pair, *lines[index + 1 :]]


@dataclass(frozen=True)
class TeamDay:
    number: int  # from 1, in the order of the pages
    file_stem: str
    route: Route
    stops: list[Assignment]
    lines: list[Line]

    @property
    def waiting_minutes(self) -> float:
        return sum(stop.waiting_minutes for stop in self.stops)


def team_days(day: DayPlan) -> list[TeamDay]:
    stops = day.stops_by_team()
    stems = sheet_stems(stops.keys())
    routes = sorted(day.routes, key=lambda route: natural_order(route.team))
    return [
        TeamDay(number, stems[route.team], route, stops[route.team], lines_of(route, stops[route.team]))
        for number, route in enumerate(routes, 1)
    ]
