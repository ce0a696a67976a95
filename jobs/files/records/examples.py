"""The made-up rows of the starter files, and what keeps them out of a company's own data."""

from collections.abc import Mapping
from datetime import time
from typing import Any

from jobs.files.findings import Findings, Place
from jobs.files.records.batch import Batch, Values
from jobs.runtime.text import counted
from models.tables import WEEKDAYS


def _rows(columns: str, *rows: tuple[object, ...]) -> list[Values]:
    return [dict(zip(columns.split(), row, strict=False)) for row in rows]


# None has a date and one team works every day, so they plan on any date. The optional tables have no
# examples, which would be left pointing at nothing once the others are replaced.
# Never edit a value: companies keep untouched starter files of earlier releases beside their own.
EXAMPLES = {
    "sites": _rows(
        "code name latitude longitude access",
        ("EX-DEPOT", "Example depot (made up)", 38.1157, 13.3615),
        ("EX-PUMP", "Example pump house (made up)", 38.0794, 13.5107),
        ("EX-SCHOOL", "Example school (made up)", 38.0817, 13.2889),
        ("EX-MAST", "Example hilltop mast (made up)", 37.9951, 13.2834, ["4x4"]),
    ),
    "operations": _rows(
        "code name minutes skills instructions",
        ("EX-INSPECT", "Inspection", 45),
        ("EX-REPAIR", "Electrical repair", 120, ["electrical"], "Isolate the supply first."),
        ("EX-CLIMB", "Antenna check", 90, ["electrical", "height"]),
    ),
    "fuels": _rows("code unit_price", ("EX-DIESEL", 1.75)),
    "teams": _rows(
        "code name start_site shift_start workdays break_start break_minutes",
        ("EX-T1", "Example van team", "EX-DEPOT", time(8), list(WEEKDAYS[:5]), time(12, 30), 30),
        ("EX-T2", "Example mast team", "EX-DEPOT", time(7, 30), list(WEEKDAYS)),
    ),
    "workers": _rows(
        "code name team hourly_wage skills",
        ("EX-W1", "Example electrician", "EX-T1", 16.5, ["electrical"]),
        ("EX-W2", "Example apprentice", "EX-T1", 12),
        ("EX-W3", "Example rigger", "EX-T2", 18, ["electrical", "height"]),
    ),
    "vehicles": _rows(
        "code team fuel consumption_per_100km wear_per_km access",
        ("EX-VAN", "EX-T1", "EX-DIESEL", 8.5, 0.2),
        ("EX-PICKUP", "EX-T2", "EX-DIESEL", 11, 0.3, ["4x4"]),
    ),
    "interventions": _rows(
        "code site operation priority notes window_start window_end",
        ("EX-1", "EX-PUMP", "EX-REPAIR", "urgent", "Made up: the pump trips its breaker."),
        ("EX-2", "EX-SCHOOL", "EX-INSPECT", "routine", "Made up: after lessons.", time(14), time(15)),
        ("EX-3", "EX-MAST", "EX-CLIMB", "routine", "Made up: needs the 4x4."),
    ),
}


def without_spare_examples(batches: list[Batch], findings: Findings) -> list[Batch]:
    """`init` writes a table as a file and as a sheet. Drop untouched ones that something else replaces."""
    own = [batch for batch in batches if not batch.is_mapped]
    untouched = [batch for batch in own if _is_untouched(batch)]
    edited = [batch for batch in own if batch not in untouched]
    in_use = {batch.is_sheet for batch in edited} or {all(batch.is_sheet for batch in own)}
    covered = {batch.table.name for batch in batches if batch.is_mapped or batch in edited}
    spare = []
    for batch in (batch for batch in untouched if batch.records):
        if batch.is_sheet not in in_use or batch.table.name in covered:
            spare.append(batch)
        else:
            covered.add(batch.table.name)
    if spare and len(untouched) < len(batches):
        findings.warn(_files_of(spare), "the untouched examples there were not read.")
    kept = [batch for batch in batches if batch not in spare]
    if count := sum(map(_example_count, kept)):
        message = (
            f"{counted(count, 'made-up example row')} (codes EX-...) read. Replace them before real use."
        )
        findings.warn(_files_of([batch for batch in kept if _example_count(batch)]), message)
    return kept


def warn_of_stored_examples(
    batches: list[Batch], stored: Mapping[str, Mapping[Any, Values]], findings: Findings
) -> None:
    """An import deletes nothing, so a made-up team would go on taking the company's own work."""
    named = {
        row["code"] for batch in batches if batch.table.name == "teams" for row in batch.records.values()
    }
    examples = {example["code"] for example in EXAMPLES["teams"]}
    at_work = {team["code"] for team in stored["teams"].values() if team["active"]} & examples
    if named and (left := sorted(at_work - named)):
        retire = (
            f"UPDATE teams SET active = false WHERE code IN ({', '.join(map(repr, left))}); "
            "UPDATE interventions SET status = 'cancelled' WHERE code LIKE 'EX-%' AND notes LIKE 'Made up%'"
        )
        message = f'the made-up examples are still being planned. Retire them with: crewroute sql "{retire}"'
        findings.warn(Place("the database"), message)


def _files_of(batches: list[Batch]) -> Place:
    return Place(", ".join(dict.fromkeys(batch.source.partition(", sheet ")[0] for batch in batches)))


def _is_untouched(batch: Batch) -> bool:
    return _example_count(batch) == len(batch.records) == len(EXAMPLES.get(batch.table.name, []))


def _example_count(batch: Batch) -> int:
    examples = {example["code"]: example for example in EXAMPLES.get(batch.table.name, [])}
    specs = batch.table.specs
    return sum(
        all(value == example.get(name, specs[name].default) for name, value in record.items())
        for record in batch.records.values()
        if (example := examples.get(record.get("code")))
    )
