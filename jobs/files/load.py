"""Files as the rows that an empty database would hold after importing them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sqlmodel import SQLModel

from jobs.files.findings import Findings
from jobs.files.merge.odd_sites import flag_odd_sites
from jobs.files.merge.odd_values import flag_slips
from jobs.files.merge.rows import merge
from jobs.files.records.read import read_paths
from jobs.settings.imports import ImportOptions
from models.tables import INPUT_TABLES


@dataclass(frozen=True)
class Loaded:
    rows: dict[str, list[SQLModel]]  # of every input table, by its name
    warnings: list[str]


def load_files(paths: Sequence[Path], options: ImportOptions) -> Loaded:
    """Raises `InputError` with all the faults."""
    findings = Findings()
    merged = merge(read_paths(paths, options, findings), {}, findings)
    flag_odd_sites({}, merged, findings)
    findings.raise_faults()
    flag_slips(merged, findings)
    rows = {
        # Equal cells share one value, so lists are copied.
        table.name: [
            table.model(
                **{
                    name: value.copy() if isinstance(value, list) else value
                    for name, value in row.values.items()
                }
            )
            for row in merged[table.name].values()
        ]
        for table in INPUT_TABLES
    }
    return Loaded(rows, findings.warnings)
