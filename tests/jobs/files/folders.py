"""Writes input files for a test, and reads them as the commands do."""

from zoneinfo import ZoneInfo

import pytest
import xlsxwriter

from jobs.files.cells.column import Column, FileStyle, cell_reader
from jobs.files.cells.dates import Moment
from jobs.files.importer import ImportChoices, import_files
from jobs.files.load import load_files
from jobs.files.sources.mapping import TABLES
from jobs.runtime.errors import InputError
from jobs.settings.imports import Conventions, ImportOptions

ROME = ZoneInfo("Europe/Rome")
COMPANY = {
    "sites": "code,latitude,longitude,name\nDEPOT,38.1,13.3,Yard\nBAG-02,38.08,13.5,Bagheria\n007,38,14,\n",
    "operations": "code,minutes\nCHECK,60\n",
    "fuels": "code,unit_price\ndiesel,1.8\n",
    "teams": "code,start_site\nT1,DEPOT\nT2,DEPOT\n",
}


def write(folder, files):
    """A name with no suffix is a CSV file."""
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        path = folder / (name if "." in name else f"{name}.csv")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def write_workbook(path, sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def load(*paths, **options):
    return load_files(paths, ImportOptions(**options), ROME)


def load_company(folder, files, **options):
    return load(write(folder, COMPANY | files), **options)


def store(engine, folder, files, geocoder=None, **flags):
    """Imports these files alone."""
    paths = [write(folder, files) / f"{name}.csv" for name in files]
    return import_files(engine, paths, ImportOptions(), ROME, ImportChoices(**flags), geocoder)


def read_cell(place, cell, warn=pytest.fail):
    """As the only cell of `table.column` in a comma-separated file."""
    table, name = place.split(".")
    column = Column(name, TABLES[table].specs[name], name, [cell])
    value = cell_reader(column, FileStyle(Conventions(), ",", set(), ROME), warn)(cell)
    return value.day if isinstance(value, Moment) else value


def refusal(action, *arguments, **options):
    """The lines of the error, without its heading."""
    with pytest.raises(InputError) as error:
        action(*arguments, **options)
    return str(error.value).splitlines()[1:]


def values(loaded, table, *columns):
    rows = [tuple(getattr(row, name) for name in columns) for row in loaded.rows[table]]
    return rows if columns[1:] else [value for (value,) in rows]


def dump(loaded):
    return {table: [row.model_dump() for row in rows] for table, rows in loaded.rows.items()}
