"""Made-up companies with weeks of work, as the rows that a night reads."""

import math
import random
from dataclasses import dataclass
from datetime import date, timedelta

from models.tables import INPUT_TABLES, Absence, Fuel, Intervention, Operation, Site, Team, Vehicle, Worker
from models.tables.rows import new_row
from models.values.snapshot import Snapshot

FIRST_DAY = date(2027, 3, 1)  # a Monday
_OPERATIONS = {"LOOK": ("", 25), "SERVICE": ("", 60), "WIRING": ("electric", 80), "PIPES": ("water", 110)}


@dataclass(frozen=True)
class Kind:
    teams: int = 6
    weeks: int = 6
    jobs_a_day: float = 4.2  # for each team
    days_allowed: tuple[int, int] = (5, 25)  # from the day it is known to its due date
    undated_share: float = 0
    backlog: int = 0  # with no dates, known at the start
    closed: tuple[date, ...] = ()
    missed_share: float = 0
    is_scarce: bool = False  # One team has a rare skill, some sites are seldom open, and teams take leave.


def made_up_company(kind: Kind, seed: int = 0) -> Snapshot:
    chance = random.Random(seed)
    snapshot = Snapshot(**{table.name: [] for table in INPUT_TABLES})
    snapshot.fuels.append(Fuel(code="diesel", unit_price=1.8))
    for code, (skill, minutes) in _OPERATIONS.items():
        snapshot.operations.append(Operation(code=code, skills=skill.split(), minutes=minutes))
    _add_places_and_teams(snapshot, kind.teams, chance)
    for _ in range(kind.backlog):
        _add_work(snapshot, chance, FIRST_DAY - timedelta(1), None)
    for day in (FIRST_DAY + timedelta(days) for days in range(7 * kind.weeks)):
        if day.weekday() >= 5:
            continue
        for _ in range(round(kind.teams * kind.jobs_a_day * chance.uniform(0.7, 1.3))):
            is_urgent, is_undated = chance.random() < 0.08, chance.random() < kind.undated_share
            due = None if is_urgent or is_undated else day + timedelta(chance.randint(*kind.days_allowed))
            _add_work(snapshot, chance, day - timedelta(1), due, is_urgent)
    if kind.is_scarce:
        _make_scarce(snapshot, kind.weeks, chance)
    return snapshot


def _make_scarce(snapshot: Snapshot, weeks: int, chance: random.Random) -> None:
    snapshot.operations.append(Operation(code="BOILER", skills=["gas"], minutes=240))
    snapshot.workers[-1].skills = [*snapshot.workers[-1].skills, "gas"]
    hours = ["Tu 08:00-17:00", "Th 08:00-17:00", "Mo-Fr 08:00-12:30", *[None] * 15]
    for site in snapshot.sites:
        site.opening_hours = chance.choice(hours) if site.code.startswith("S") else None
    always_open = {site.code for site in snapshot.sites if not site.opening_hours}
    for row in snapshot.interventions:
        if row.due_date and row.site in always_open and chance.random() < 0.05:
            row.operation = "BOILER"
    for worker in snapshot.workers:
        first = FIRST_DAY + timedelta(chance.randrange(7, 7 * weeks))
        snapshot.absences.append(
            new_row(Absence, worker=worker.code, first_day=first, last_day=first + timedelta(9))
        )


def _add_places_and_teams(snapshot: Snapshot, teams: int, chance: random.Random) -> None:
    depots = math.ceil(teams / 6)
    reach = 0.22 * math.sqrt(depots)  # degrees
    towns = [
        (45 + chance.uniform(-reach, reach), 10 + 1.4 * chance.uniform(-reach, reach))
        for _ in range(14 * depots)
    ]
    for number, (latitude, longitude) in enumerate(towns[:depots]):
        snapshot.sites.append(new_row(Site, code=f"D{number}", latitude=latitude, longitude=longitude))
    for number in range(40 * teams):
        latitude, longitude = (chance.gauss(middle, 0.012) for middle in chance.choice(towns))
        snapshot.sites.append(new_row(Site, code=f"S{number}", latitude=latitude, longitude=longitude))
    for number in range(teams):
        team, skills = f"T{number}", [["electric", "water"], ["electric"], ["water"]][number // depots % 3]
        snapshot.teams.append(Team(code=team, start_site=f"D{number % depots}"))
        snapshot.workers.append(Worker(code=f"W{number}", team=team, hourly_wage=22, skills=skills))
        snapshot.vehicles.append(
            Vehicle(code=f"V{number}", team=team, fuel="diesel", consumption_per_100km=9, wear_per_km=0.15)
        )


def _add_work(
    snapshot: Snapshot, chance: random.Random, known_on: date, due: date | None, is_urgent: bool = False
) -> None:
    snapshot.interventions.append(
        new_row(
            Intervention,
            code=f"J{len(snapshot.interventions)}",
            site=f"S{chance.randrange(40 * len(snapshot.teams))}",
            operation=chance.choice(list(_OPERATIONS)),
            priority="urgent" if is_urgent else "routine",
            known_on=known_on,
            due_date=due,
        )
    )
