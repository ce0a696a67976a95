"""What `crewroute init` writes: the tables that a first plan needs as CSV, and all of them as a workbook."""

from pathlib import Path

from jobs.files.merge.rows import OWN_COLUMNS
from jobs.files.output.csv_text import as_csv
from jobs.files.output.workbook import WORKBOOK_NAME, as_workbook
from jobs.files.records.examples import EXAMPLES
from jobs.runtime.errors import JobError
from models.tables import INPUT_TABLES, InputTable
from models.tables.columns import Spec

_READ_ME = (
    "Your company, for Crewroute",
    "Each sheet is a table. Rows refer to each other by code.",
    "The rows whose codes start with EX- are made up. Replace them with your own.",
    "Columns with a dark header are required. An empty cell in another column means its default.",
    "Select a header to see what its column holds.",
    "The sheets shifts, recurrences, absences and travel may stay empty.",
    "Fill in either this workbook or the CSV files beside it. What you leave untouched is skipped.",
    f"Check it with:  crewroute import {WORKBOOK_NAME} --dry-run",
    f"Load it with:  crewroute import {WORKBOOK_NAME}",
)
_USUAL_COLUMNS = {"sites": ("address",), "interventions": ("minutes", "due_date")}


def write_starter(folder: Path) -> list[Path]:
    """Write the files that are not there yet, and return them."""
    files = {
        f"{table.name}.csv": as_csv(_columns(table), EXAMPLES[table.name])
        for table in INPUT_TABLES
        if table.name in EXAMPLES
    }
    files[WORKBOOK_NAME] = as_workbook(EXAMPLES, _READ_ME, OWN_COLUMNS)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [folder / name for name, content in files.items() if _create(folder / name, content)]
    except OSError as error:
        raise JobError(f"Cannot write the starter files to {folder}: {error.strerror}.") from error


def _create(path: Path, content: bytes) -> bool:
    try:
        with path.open("xb") as stream:
            stream.write(content)
    except FileExistsError:
        return False
    return True


def _columns(table: InputTable) -> dict[str, Spec]:
    """Only those that the examples use, and that most companies need at once."""
    wanted = set(_USUAL_COLUMNS.get(table.name, ())).union(*EXAMPLES[table.name])
    return {name: spec for name, spec in table.specs.items() if name in wanted}
