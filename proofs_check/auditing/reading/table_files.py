"""From the bytes of a table file to its cells, with a note of all that was passed over."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from exact import limits
from exact.errors import InputError, quoted, unknown
from exact.files import storage
from exact.model.instance import Instance
from proofs_check.auditing.reading.grids import Grid, text_grids
from proofs_check.auditing.reading.headers import Header, candidates
from proofs_check.auditing.reading.labels import axis_of
from proofs_check.auditing.reading.layouts import Hints, Layout, lay_out
from proofs_check.auditing.reading.printed_numbers import decimal_mark
from proofs_check.auditing.reading.table_body import Body, read_body
from proofs_check.auditing.reading.workbooks import is_workbook, sheet_grids

_MOST_QUOTED = 4


def _best_header(grids: Iterable[Grid], names: Sequence[str | None]) -> Header | None:
    found = (header for grid in grids for header in candidates(grid, names))
    return max(found, key=lambda header: header.merit, default=None)


def _sheet_header(
    data: bytes, sheet: str | None, names: Sequence[str | None], notes: list[str]
) -> Header | None:
    grids = sheet_grids(data, sheet)
    if sheet is not None:
        if sheet not in grids:
            raise unknown("sheet", sheet, grids)
        return _best_header([grids[sheet]], names)
    headers = {name: h for name, grid in grids.items() if (h := _best_header([grid], names))}
    tables = {name: header for name, header in headers.items() if header.merit[0]} or headers
    if len(tables) > 1:
        listed = ", ".join(map(quoted, tables))
        raise InputError(f"the sheets {listed} each hold a table; choose one with --sheet")
    if len(grids) > 1:
        notes += [f"The table is on the sheet {quoted(name)}." for name in tables]
    return next(iter(tables.values()), None)


def _listed(what: str, texts: Sequence[str]) -> list[str]:
    more = f" and {len(texts) - _MOST_QUOTED:,} more" * (len(texts) > _MOST_QUOTED)
    return [f"{what}: {', '.join(map(quoted, texts[:_MOST_QUOTED]))}{more}."] * bool(texts)


def _passed_over(header: Header, body: Body) -> list[str]:
    lines = [*header.grid.lines[: header.position], *body.remarks]
    columns = [heading or f"column {at + 1}" for at, heading in body.unread_columns.items()]
    texts = [line.text for line in lines if not axis_of(line.text)]
    return _listed("Lines taken as text", texts) + _listed("Columns not compared", columns)


def read_table(
    data: bytes, instance: Instance, hints: Hints, sheet: str | None, mark: str | None
) -> Layout:
    names = [target.name for target in instance.targets]
    notes: list[str] = []
    if is_workbook(data):
        header = _sheet_header(data, sheet, names, notes)
    else:
        text, guessed = storage.decode(data)
        limits.TABLE_CELLS.enforce(sum(map(text.count, "\n\t;,|&")))
        notes += ["The file is not Unicode, and was read as Windows-1252."] * guessed
        header = _best_header(text_grids(text), names)
    body = header and read_body(header, names)
    if not header or not body or not body.rows:
        raise InputError(
            "no table with a cell to compare was found; its first row and column must hold the "
            "indices, or its columns must be headed n, m, i and value"
        )
    if mark is None:
        cells = (line.cell(column) for line, _ in body.rows for column in header.values)
        # Semicolons are what a spreadsheet separates with where the comma is the decimal mark.
        mark = decimal_mark(cells, "," if header.grid.separator == ";" else None)
        notes += ["Commas were read as decimal marks."] * (mark == ",")
    layout = lay_out(header, body, hints, instance, mark)
    return replace(layout, notes=[*notes, *_passed_over(header, body), *layout.notes])
