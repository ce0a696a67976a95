"""`crewroute export`: the input tables as files that `import` reads back."""

from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from jobs.files.output.csv_text import as_csv
from jobs.files.store.tables import read_rows
from jobs.runtime.errors import InputError, JobError
from models.tables import INPUT_TABLES


def export_tables(engine: sa.Engine, folder: Path) -> list[Path]:
    """Write a CSV file for each table, from one snapshot. None is replaced until all are written."""
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder to export to.")
    with engine.connect() as connection:
        connection.execution_options(isolation_level="REPEATABLE READ")
        files = {
            f"{table.name}.csv": as_csv(table.specs, read_rows(connection, table)) for table in INPUT_TABLES
        }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder, prefix=".export-") as staging:
            for name, content in files.items():
                Path(staging, name).write_bytes(content)
            return [Path(staging, name).replace(folder / name) for name in files]
    except OSError as error:
        raise JobError(f"Cannot export to {folder}: {error.strerror}.") from error
