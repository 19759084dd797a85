"""The sheets of an xlsx file as grids, with each number as the sheet shows it."""

import datetime
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from exact import limits
from exact.errors import InputError
from proofs_check.auditing.reading.grids import Cover, Grid, grid_of
from proofs_check.auditing.reading.number_formats import shown

SHEET = "sheet"
DATE = "a date, as a spreadsheet makes of 7/2 unless the cell is text"
_NO_RESULT = "a formula that was saved without its result"
# How a program that calculates nothing asks the spreadsheet to; it stores 0 for each result.
_UNCALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")


class Sheet(NamedTuple):
    """`unseen` counts the cells with something in them, in hidden rows and columns."""

    grid: Grid
    unseen: int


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


def _tags(xml: str, name: str) -> Iterator[dict[str, str]]:
    """The attributes of each such element."""
    for attributes in re.findall(rf"<(?:\w+:)?{name}\s([^>]*)>", xml):
        yield dict(re.findall(r"(\w+)=[\"']([^\"']*)", attributes))


def _is_hidden(tag: Mapping[str, str]) -> bool:
    return tag.get("hidden") in ("1", "true")


def _merged(xml: str, rows: list[list[str]]) -> dict[tuple[int, int], tuple[int, int]]:
    """For each place in a merged cell, the place that has its value. Both count from 0."""
    from openpyxl.utils import range_boundaries

    found: dict[tuple[int, int], tuple[int, int]] = {}
    for tag in _tags(xml, "mergeCell"):
        left, top, right, bottom = range_boundaries(tag["ref"])
        limits.TABLE_CELLS.enforce(len(found) + (bottom - top + 1) * (right - left + 1))
        for place in product(range(top - 1, bottom), range(left - 1, right)):
            found[place] = top - 1, left - 1
        rows += ([] for _ in range(bottom - len(rows)))
        for row in rows[top - 1 : bottom]:
            row += [""] * (right - len(row))
    return found


def _as_shown(rows: list[list[str]], xml: str) -> Sheet:
    """Without hidden rows and columns, and without the stale values that a merged cell hides."""
    homes = _merged(xml, rows)
    hidden_rows = {int(tag["r"]) - 1 for tag in _tags(xml, "row") if _is_hidden(tag)}
    width = max(map(len, rows), default=0)
    hidden_columns: set[int] = set()
    for tag in filter(_is_hidden, _tags(xml, "col")):
        hidden_columns.update(range(int(tag["min"]) - 1, min(int(tag["max"]), width)))
    shown: list[tuple[int, list[str]]] = []
    covers: dict[int, dict[int, Cover]] = defaultdict(dict)
    first_shown: dict[tuple[int, int], Cover] = {}
    unseen = 0
    for down, row in enumerate(rows):
        cells: list[str] = []
        for across, text in enumerate(row):
            home = homes.get((down, across))
            if down in hidden_rows or across in hidden_columns:
                if text and not home:
                    unseen += 1
            elif home in first_shown:
                covers[len(shown)][len(cells)] = first_shown[home]
                cells.append("")
            elif home:
                first_shown[home] = Cover(len(cells), rows[home[0]][home[1]])
                cells.append(first_shown[home].raw)
            else:
                cells.append(text)
        shown.append((down + 1, cells))
    return Sheet(grid_of(shown, SHEET, covers=covers), unseen)


def _rows(results: Any, formulas: Any, uncalculated: bool) -> Iterator[list[str]]:
    cells = 0
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs record a wrong size
    for rows in zip(results.rows, formulas.rows, strict=True):
        cells += len(rows[0]) + 1
        limits.TABLE_CELLS.enforce(cells)
        yield list(map(partial(_text, uncalculated=uncalculated), *rows))


def _sheet(results: Any, formulas: Any, uncalculated: bool) -> Sheet:
    # Read in this way, openpyxl does not tell what is merged or hidden.
    with results._get_source() as source:  # noqa: SLF001
        xml = source.read().decode(errors="replace")
    return _as_shown(list(_rows(results, formulas, uncalculated)), xml)


def sheets_of(data: bytes, asked_for: str | None) -> dict[str, Sheet]:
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
                sheet.title: _sheet(sheet, formulas[sheet.title], uncalculated)
                for sheet in results.worksheets
                if sheet.sheet_state == "visible" or sheet.title == asked_for
            }
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise InputError("it is not a readable xlsx file; save it as .xlsx or as CSV") from None
