"""From a table as it was given to its cells, with a note of all that was passed over."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exact import limits
from exact.errors import InputError, quoted, unknown
from exact.files import storage
from exact.model.instance import Instance
from proofs_check.auditing.reading.bare_matrices import (
    fitted_matrix,
    is_figures,
    labelled,
    positions_in,
)
from proofs_check.auditing.reading.grids import Grid, text_grids
from proofs_check.auditing.reading.headers import Header, candidates
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.in_memory import memory_grid
from proofs_check.auditing.reading.labels import axis_of, folded
from proofs_check.auditing.reading.latex_tables import is_latex, latex_grids
from proofs_check.auditing.reading.layouts import Layout, lay_out
from proofs_check.auditing.reading.matrix_prints import printed_matrices, refuse_elisions
from proofs_check.auditing.reading.printed_numbers import is_number
from proofs_check.auditing.reading.several_tables import tables_in
from proofs_check.auditing.reading.table_body import Body, read_body
from proofs_check.auditing.reading.workbooks import is_workbook, sheet_grids

_MOST_QUOTED = 4
_LINES_SAMPLED = 200


def _best_header(grids: Iterable[Grid], instance: Instance, hints: Hints) -> Header | None:
    names = [target.name for target in instance.targets]
    found = (header for grid in grids for header in candidates(grid, names, hints.columns))
    return max(found, key=lambda header: header.merit, default=None)


def _figures_in(grid: Grid) -> int:
    rows = (line for line in grid.lines[:_LINES_SAMPLED] if is_figures(line, grid.separator))
    return sum(is_number(cell) for line in rows for cell in line.cells)


def _sheet(data: bytes, instance: Instance, hints: Hints, notes: list[str]) -> Grid:
    grids = sheet_grids(data, hints.sheet)
    if hints.sheet is not None:
        if hints.sheet not in grids:
            raise unknown("sheet", hints.sheet, grids)
        return grids[hints.sheet]
    headers = {name: h for name in grids if (h := _best_header([grids[name]], instance, hints))}
    tables = [name for name, header in headers.items() if header.merit[0]] or list(headers)
    if hints.bare or not tables:
        tables = [name for name, grid in grids.items() if _figures_in(grid)]
    if len(tables) > 1:
        listed = ", ".join(map(quoted, tables))
        raise InputError(f"the sheets {listed} each hold a table; choose one with --sheet")
    if len(grids) > 1:
        notes += [f"The table is on the sheet {quoted(name)}." for name in tables]
    return grids[tables[0]] if tables else Grid([], "")


def _text_tables(text: str, instance: Instance, hints: Hints) -> list[Grid]:
    """The tables that the text marks as such, or else all of it as one grid."""
    limits.TABLE_CELLS.enforce(sum(map(text.count, "\n\t;,|&")))
    if is_latex(text):
        return latex_grids(text)
    text = re.sub(r"\A\"?sep=.\"?(?=\n)", "", text)  # a hint to Excel
    grids = list(text_grids(text))
    header = _best_header(grids, instance, hints)
    names_an_axis = header and header.merit[0] and (header.across or any(header.keys.values()))
    if not names_an_axis or " rows x " in text:
        refuse_elisions(text)
    if not names_an_axis and (matrices := printed_matrices(text)):
        return matrices
    # A title such as "Table 3" can pass for a header, in a grid that was divided wrongly.
    is_headed = header and (
        header.merit[0] or any(header.keys.values()) or _figures_in(header.grid)
    )
    is_numbered = any(positions_in(line) for grid in grids for line in grid.lines[:_LINES_SAMPLED])
    if header and is_headed and not hints.bare and not is_numbered:
        return [header.grid]
    return [max(grids, key=_figures_in)]


def _chosen(tables: Sequence[Grid], number: int | None) -> Grid:
    if number is None:
        if tables[1:]:
            raise _several(tables)
        return tables[0]
    for at_gaps in (False, True):
        parts = tables if tables[1:] else tables_in(tables[0], at_gaps=at_gaps)
        if parts[1:]:
            break
    if number > len(parts):
        count = sum(bool(part.lines) for part in parts)
        raise InputError(f"there is no table {number}; it holds {count}")
    return parts[number - 1]


def _several(tables: Sequence[Grid]) -> InputError:
    kind = "LaTeX " * (tables[0].separator == "&")
    return InputError(
        f"it holds {len(tables)} {kind}tables; choose one with --table 1 to --table {len(tables)}"
    )


def _listed(what: str, texts: Sequence[str]) -> list[str]:
    more = f" and {len(texts) - _MOST_QUOTED:,} more" * (len(texts) > _MOST_QUOTED)
    return [f"{what}: {', '.join(map(quoted, texts[:_MOST_QUOTED]))}{more}."] * bool(texts)


def _passed_over(header: Header, body: Body) -> list[str]:
    columns = [heading or f"column {at + 1}" for at, heading in body.unread_columns.items()]
    texts = [line.text for line in [*header.titles, *body.remarks] if not axis_of(line.text)]
    return _listed("Lines taken as text", texts) + _listed("Columns not compared", columns)


def _no_header(grid: Grid, hints: Hints) -> InputError:
    """Why the grid has no indices that we know, with the option that would mend it."""
    rows = [at for at, line in enumerate(grid.lines) if is_figures(line, grid.separator)]
    first = grid.lines[rows[0]] if rows else None
    if first and rows[0] and first.cells[1:]:
        headings = [cell for cell in grid.lines[rows[0] - 1].cells if cell]
        if 0 <= sum(map(bool, first.cells)) - len(headings) <= (len(headings) > 2):
            missing = hints.columns.keys() - set(map(folded, headings))
            if missing:
                return unknown("column", min(missing), headings)
            return InputError(
                f"nothing says what the columns {', '.join(map(quoted, headings[:8]))} hold; give "
                "--column NAME=ROLE for each, with a role from n, m, i, k, v and vbar, or give "
                "--bare if the table has no indices"
            )
    if first and is_number(next(filter(None, first.cells))):
        return InputError("it has figures, but no indices; give --bare, and --rows n, m or i")
    return InputError(
        "no table with a cell to compare was found; its first row and column must hold the "
        "indices, or its columns must be headed n, m, i and value"
    )


@dataclass(frozen=True)
class PrintedTable:
    """One table of a file, as rows of text."""

    grid: Grid
    notes: Sequence[str]

    def is_bare(self, hints: Hints) -> bool:
        numbered = any(map(positions_in, self.grid.lines[:_LINES_SAMPLED]))
        return hints.bare or self.grid.is_bare or numbered

    def layout(self, instance: Instance, hints: Hints, most_rows: int | None = None) -> Layout:
        """Its cells, or those of a spread of rows, each with its state as the table numbers it."""
        try:
            return self._layout(instance, hints, most_rows)
        except InputError as error:
            if hints.table_number is None and (parts := tables_in(self.grid))[1:]:
                raise InputError(f"{error}. Or else {_several(parts)}") from None
            raise

    def _parts(self, instance: Instance, hints: Hints) -> tuple[Header, Body]:
        if self.is_bare(hints):
            if not (matrix := fitted_matrix(self.grid, instance, hints)):
                raise _no_header(self.grid, hints)
            if any(line.number < matrix.rows[-1].number for line in matrix.remarks):
                raise InputError(f"line {matrix.remarks[0].number} is text among the figures")
            return labelled(matrix, instance, hints)
        header = _best_header([self.grid], instance, hints)
        try:
            body = header and read_body(header, [target.name for target in instance.targets])
        except InputError:
            if header and (header.merit[0] or any(header.keys.values())):
                raise
            body = None  # a title was taken for the header
        if not header or not body or not body.rows:
            raise _no_header(self.grid, hints)
        headings = [text for at in range(len(header.line.cells)) for text in header.line.at(at)]
        if missing := hints.columns.keys() - set(map(folded, headings)):
            raise unknown("column", min(missing), filter(None, header.line.cells))
        return header, body

    def _layout(self, instance: Instance, hints: Hints, most_rows: int | None) -> Layout:
        header, body = self._parts(instance, hints)
        if most_rows:
            body.rows = body.rows[:: 1 + len(body.rows) // most_rows]
        layout = lay_out(header, body, hints, instance)
        notes = [*self.notes, *_passed_over(header, body)]
        if any(is_figures(x, self.grid.separator) for x in header.titles[1:]):
            notes += ["If that text is another table, choose it with --table."] * (
                hints.table_number is None and len(tables_in(self.grid)) > 1
            )
        return replace(layout, notes=[*notes, *layout.notes])


def read_table(source: object, instance: Instance, hints: Hints) -> PrintedTable:
    """The table that the hints choose, from the bytes of a file or from an object."""
    notes: list[str] = []
    if not isinstance(source, bytes):
        tables = [memory_grid(source, instance)]
    elif is_workbook(source):
        tables = [_sheet(source, instance, hints, notes)]
    else:
        text, guessed = storage.decode(source)
        notes += ["The file is not Unicode, and was read as Windows-1252."] * guessed
        tables = _text_tables(text, instance, hints)
    return PrintedTable(_chosen(tables, hints.table_number), notes)
