"""The sheets of an xlsx file as grids, with each number as the sheet shows it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import Any

from exact import limits
from exact.errors import InputError
from proofs_check.auditing.grids import Grid, grid_of

SHEET = "sheet"
DATE = "a date, as a spreadsheet makes of 7/2 unless the cell is text"
_NO_RESULT = "a formula that was saved without its result"
_ROOMY = Context(prec=1000, rounding=ROUND_HALF_UP)


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or locked Excel file; save it as plain .xlsx or as CSV")
    if data.startswith(b"%PDF"):
        raise InputError("it is a PDF; copy the table from it and paste it into a text file")
    return data.startswith(b"PK\x03\x04")


def _shown(number: float, pattern: str) -> str:
    # A spreadsheet holds 15 significant digits; the rest of a double is noise.
    value = Decimal(f"{number:.15g}") if isinstance(number, float) else Decimal(number)
    pattern = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", pattern).split(";")[0]
    if bottom := re.search(r"/(\?+)", pattern):
        return str(Fraction(value).limit_denominator(10 ** len(bottom[1]) - 1))
    digits = re.search(r"[0#](?:\.([0#?]*))?(E?)[^0#.]*[0#]*[^0#.]*$", pattern.upper())
    if digits is None:
        return f"{value:f}"
    places = len(digits[1] or "") + 2 * ("%" in pattern) - value.adjusted() * bool(digits[2])
    shown = value.quantize(Decimal(1).scaleb(-places), context=_ROOMY)
    return str(shown.normalize(_ROOMY) if "#" in (digits[1] or "") and shown % 1 else shown)


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        return _NO_RESULT if formula.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return DATE
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _shown(value, cell.number_format or "")
    return str(value)


def _rows(results: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    cells = 0
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs record a wrong size
    for number, rows in enumerate(zip(results.rows, formulas.rows, strict=True), 1):
        cells += len(rows[0]) + 1
        limits.TABLE_CELLS.enforce(cells)
        yield number, list(map(_text, *rows))


def sheet_grids(data: bytes) -> dict[str, Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.WORKBOOK_BYTES.enforce(sum(part.file_size for part in archive.infolist()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            return {
                sheet.title: grid_of(_rows(sheet, formulas[sheet.title]), SHEET)
                for sheet in results.worksheets
            }
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise InputError("it is not a readable xlsx file; save it as .xlsx or as CSV") from None
