"""The sheets of an xlsx file as grids, with each number as the sheet shows it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from exact import limits
from exact.errors import InputError
from proofs_check.auditing.reading.grids import Grid, grid_of
from proofs_check.auditing.reading.number_formats import shown

SHEET = "sheet"
DATE = "a date, as a spreadsheet makes of 7/2 unless the cell is text"
_NO_RESULT = "a formula that was saved without its result"
# How a program that calculates nothing asks the spreadsheet to; it stores 0 for each result.
_UNCALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or locked Excel file; save it as plain .xlsx or as CSV")
    if data.startswith(b"%PDF"):
        raise InputError("it is a PDF; copy the table from it and paste it into a text file")
    return data.startswith(b"PK\x03\x04")


def _text(cell: Any, formula: Any, *, uncalculated: bool) -> str:
    value = cell.value
    is_formula = formula.data_type == "f" and cell.data_type == "n"
    if is_formula and (value is None or (uncalculated and value == 0)):
        return _NO_RESULT
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DATE
    if isinstance(value, int | float) and not isinstance(value, bool):
        return shown(value, cell.number_format or "")
    return str(value)


def _rows(results: Any, formulas: Any, uncalculated: bool) -> Iterator[tuple[int, list[str]]]:
    cells = 0
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs record a wrong size
    for number, rows in enumerate(zip(results.rows, formulas.rows, strict=True), 1):
        cells += len(rows[0]) + 1
        limits.TABLE_CELLS.enforce(cells)
        yield number, list(map(partial(_text, uncalculated=uncalculated), *rows))


def sheet_grids(data: bytes, asked_for: str | None) -> dict[str, Grid]:
    """The sheets by name. A hidden one is left out, unless it is asked for."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.WORKBOOK_BYTES.enforce(sum(part.file_size for part in archive.infolist()))
            books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
            uncalculated = any(_UNCALCULATED.search(archive.read(name)) for name in books)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            return {
                sheet.title: grid_of(_rows(sheet, formulas[sheet.title], uncalculated), SHEET)
                for sheet in results.worksheets
                if sheet.sheet_state == "visible" or sheet.title == asked_for
            }
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise InputError("it is not a readable xlsx file; save it as .xlsx or as CSV") from None
