"""From a table as it was given to its cells, with a note of all that was passed over."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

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
from proofs_check.auditing.reading.frame_prints import without_types
from proofs_check.auditing.reading.grids import SPACES, Grid, text_grids
from proofs_check.auditing.reading.headers import Header, candidates
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.in_memory import memory_grid
from proofs_check.auditing.reading.known_forms import listing
from proofs_check.auditing.reading.labels import axis_of, folded
from proofs_check.auditing.reading.latex_tables import is_latex, latex_grids
from proofs_check.auditing.reading.layouts import Layout, lay_out
from proofs_check.auditing.reading.matrix_prints import printed_matrices, refuse_elisions
from proofs_check.auditing.reading.namings import NUMBERS, Naming
from proofs_check.auditing.reading.printed_numbers import is_number
from proofs_check.auditing.reading.readings import namings_for, one_reading
from proofs_check.auditing.reading.several_tables import tables_in
from proofs_check.auditing.reading.table_body import Body, read_body
from proofs_check.auditing.reading.workbooks import is_workbook, sheets_of

_LINES_SAMPLED = 200


def _best_header(grids: Iterable[Grid], namings: Iterable[Naming], hints: Hints) -> Header | None:
    readings = product(grids, namings)
    found = (header for grid, naming in readings for header in candidates(grid, naming, hints))
    return max(found, key=lambda header: header.merit, default=None)


def _figures_in(grid: Grid) -> int:
    rows = (line for line in grid.lines[:_LINES_SAMPLED] if is_figures(line, grid.separator))
    return sum(is_number(cell) for line in rows for cell in line.cells)


def _name_of_the_sheet(grids: Mapping[str, Grid], instance: Instance, hints: Hints) -> str | None:
    if hints.sheet is not None:
        if hints.sheet not in grids:
            raise unknown("sheet", hints.sheet, grids)
        return hints.sheet
    namings = list(namings_for(instance, hints))
    found = {name: _best_header([grid], namings, hints) for name, grid in grids.items()}
    headers = {name: header for name, header in found.items() if header}
    tables = [name for name, header in headers.items() if header.merit[0]] or list(headers)
    if hints.bare or not tables:
        tables = [name for name, grid in grids.items() if _figures_in(grid)]
    if len(tables) > 1:
        listed = ", ".join(map(quoted, tables))
        raise InputError(f"the sheets {listed} each hold a table; choose one with --sheet")
    return tables[0] if tables else None


def _sheet(data: bytes, instance: Instance, hints: Hints, notes: list[str]) -> Grid:
    sheets = sheets_of(data, hints.sheet)
    name = _name_of_the_sheet({name: x.grid for name, x in sheets.items()}, instance, hints)
    if name is None:
        return Grid([], "")
    if len(sheets) > 1 and hints.sheet is None:
        notes.append(f"The table is on the sheet {quoted(name)}.")
    if unseen := sheets[name].unseen:
        notes.append(f"Cells in hidden rows and columns were passed over: {unseen:,}.")
    return sheets[name].grid


def _text_tables(text: str, instance: Instance, hints: Hints) -> list[Grid]:
    """The tables that the text marks as such, or else all of it as one grid."""
    limits.TABLE_CELLS.enforce(sum(map(text.count, "\n\t;,|&")))
    if is_latex(text):
        return latex_grids(text)
    text = re.sub(r"\A\"?sep=.\"?(?=\n)", "", text)  # a hint to Excel
    text = without_types(text)
    grids = list(text_grids(text))
    namings = list(namings_for(instance, hints))
    even = (grid for grid in grids if grid.is_even)
    header = _best_header(even, namings, hints) or _best_header(grids, namings, hints)
    names_an_axis = header and header.merit[0] and (header.across or any(header.keys.values()))
    if not names_an_axis or " rows x " in text:
        refuse_elisions(text)
    if not names_an_axis and (matrices := printed_matrices(text, hints.table_number is None)):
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
    kind = "LaTeX " if tables[0].separator == "&" else ""
    return InputError(
        f"it holds {len(tables)} {kind}tables; choose one with --table 1 to --table {len(tables)}"
    )


def _passed_over(header: Header, body: Body, layout: Layout) -> list[str]:
    columns = [heading or f"column {at + 1}" for at, heading in body.unread_columns.items()]
    texts = [line.text for line in [*header.titles, *body.remarks] if not axis_of(line.text)]
    return [
        *listing("Lines taken as text", texts),
        *listing("Columns not compared", columns),
        *listing("Blank, by row and column", [f"{row}; {column}" for row, column in layout.blanks]),
    ]


def _no_header(grid: Grid, hints: Hints) -> InputError:
    """Why the grid has no indices that we know, with the option that would mend it."""
    rows = [at for at, line in enumerate(grid.lines) if is_figures(line, grid.separator)]
    first = grid.lines[rows[0]] if rows else None
    if first and rows[0] and first.cells[1:]:
        headings = [cell for cell in grid.lines[rows[0] - 1].cells if cell]
        spare_cells = sum(map(bool, first.cells)) - len(headings)
        if spare_cells < 0 and grid.separator == SPACES and not hints.bare:
            return InputError(
                f"the line {quoted(' '.join(headings))} has {len(headings)} words above "
                f"{len(first.cells)} columns. If a heading has a space in it, join its words with "
                "_; if the table has no indices, give --bare, and --rows n, m or i"
            )
        # The rows of a data frame are numbered, under no heading.
        if spare_cells == 0 or (spare_cells == 1 and len(headings) > 2):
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
            if self.is_bare(hints):
                return self._bare_layout(instance, hints, most_rows)
            return one_reading(partial(self._layout, instance, hints, most_rows), instance, hints)
        except InputError as error:
            parts = tables_in(self.grid)
            if hints.table_number is None and len(parts) > 1:
                raise InputError(f"{error}. Or else {_several(parts)}") from None
            raise

    def _bare_layout(self, instance: Instance, hints: Hints, most_rows: int | None) -> Layout:
        matrix = fitted_matrix(self.grid, instance, hints)
        if matrix is None:
            raise _no_header(self.grid, hints)
        if any(line.number < matrix.rows[-1].number for line in matrix.remarks):
            raise InputError(f"line {matrix.remarks[0].number} is text among the figures")
        header, body = labelled(matrix, instance, hints)
        return self._noted(header, body, instance, hints, most_rows, Naming.of(instance, NUMBERS))

    def _layout(
        self, instance: Instance, hints: Hints, most_rows: int | None, naming: Naming
    ) -> Layout:
        header = _best_header([self.grid], [naming], hints)
        try:
            body = header and read_body(header, naming)
        except InputError:
            if header and (header.merit[0] or any(header.keys.values())):
                raise
            body = None  # a title was taken for the header
        if not header or not body or not body.rows:
            raise _no_header(self.grid, hints)
        headings = [text for at in range(len(header.line.cells)) for text in header.line.at(at)]
        if missing := hints.columns.keys() - set(map(folded, headings)):
            raise unknown("column", min(missing), filter(None, header.line.cells))
        return self._noted(header, body, instance, hints, most_rows, naming)

    def _noted(
        self,
        header: Header,
        body: Body,
        instance: Instance,
        hints: Hints,
        most_rows: int | None,
        naming: Naming,
    ) -> Layout:
        """The layout, with a note of all that was passed over."""
        if most_rows:
            body.rows = body.rows[:: 1 + len(body.rows) // most_rows]
        layout = lay_out(header, body, hints, instance, naming)
        notes = [*self.notes, *_passed_over(header, body, layout)]
        has_figures_above = any(is_figures(x, self.grid.separator) for x in header.titles[1:])
        if has_figures_above and hints.table_number is None and len(tables_in(self.grid)) > 1:
            notes.append("If that text is another table, choose it with --table.")
        return replace(layout, notes=[*notes, *layout.notes])


def decoded(data: bytes, notes: list[str]) -> str:
    text, guessed = storage.decode(data)
    if guessed:
        notes.append("The file is not Unicode, and was read as Windows-1252.")
    return text


def read_table(source: object, instance: Instance, hints: Hints) -> PrintedTable:
    """The table that the hints choose, from the bytes of a file or from an object."""
    notes: list[str] = []
    if not isinstance(source, bytes):
        tables = [memory_grid(source, instance)]
    elif is_workbook(source):
        tables = [_sheet(source, instance, hints, notes)]
    else:
        tables = _text_tables(decoded(source, notes), instance, hints)
    return PrintedTable(_chosen(tables, hints.table_number), notes)
