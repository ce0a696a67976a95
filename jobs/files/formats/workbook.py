"""xlsx, xls and ods, through calamine."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from jobs.files.formats.grid import Grid, UnreadableError
from jobs.files.formats.limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, MEGABYTE
from jobs.files.formats.xlsx import SheetXml

_ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_DAMAGE = (CalamineError, BadZipFile, ParseError, zlib.error, KeyError, EOFError, OSError, RuntimeError)


def is_workbook(start: bytes) -> bool:
    """By content, since many systems give a text file the name .xls."""
    return start.startswith((_ZIP_MARK, _XLS_MARK))


class Workbook:
    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        with _explaining_damage():
            self._archive = ZipFile(io.BytesIO(data)) if data.startswith(_ZIP_MARK) else None
            parts = self._archive.infolist() if self._archive else []
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise UnreadableError(
                    f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB. "
                    "Split it, or save its sheets as CSV."
                )
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [each.name for each in sheets]
        self.visible_sheets = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]

    def source_of(self, sheet: str) -> str:
        return f"{self._source}, sheet {sheet}"

    def read(self, sheet: str) -> Grid:
        with _explaining_damage():
            xml = None
            if self._archive and "xl/workbook.xml" in self._archive.namelist():
                xml = SheetXml(self._archive, sheet)
                _check_extent(sheet, *xml.extent())
            cells = self._book.get_sheet_by_name(sheet)
            _check_extent(sheet, cells.total_height + 1, cells.total_width + 1)
            rows = cells.to_python(skip_empty_area=False)
            if xml:
                xml.restore(rows)
        return Grid(self.source_of(sheet), rows)


def _check_extent(sheet: str, last_row: int, last_column: int) -> None:
    if last_row > MAX_ROWS or last_row * last_column > MAX_CELLS:
        raise UnreadableError(
            f"sheet {sheet} reaches to row {last_row:,} and column {last_column:,}, past the limit of "
            f"{MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Delete stray cells far from the table, or split it."
        )


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise UnreadableError("it is protected by a password. Save a copy without one.") from None
    except BaseException as error:
        # A panic in calamine arrives as a BaseException whose class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise UnreadableError(
            f"it is damaged, or not a workbook ({error}). Open it in a spreadsheet and save it again."
        ) from None
