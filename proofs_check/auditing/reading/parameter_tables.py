"""Tables over parameters, as `scan --show` prints them; and the table of `evaluate`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exact.errors import InputError, Located, quoted
from exact.model.instance import Instance
from exact.results.revenue_tables import DERIVED_HEADER
from proofs_check.auditing.reading.grids import Grid, Line
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.known_forms import (
    listing,
    mark_of,
    marked_figure,
    states_nothing,
    typed_cells,
)
from proofs_check.auditing.reading.layouts import Layout, ValueEntry
from proofs_check.auditing.reading.markup import plain_text
from proofs_check.auditing.reading.parameter_headings import Headings, headings_of
from proofs_check.auditing.reading.printed_numbers import Figure, is_number, without_noise
from proofs_check.claims.terms import has_primes
from proofs_check.columns import Column, read_column, rule_note

_LINES_SEARCHED = 60
_RULES_HEADER = ["rule", "value", "loss", "share"]
_OF_A_RULE = ("Wbar(1,M)", "max(0, Vbar(1,M) - Wbar(1,M))", "min(1, Wbar(1,M)/Vbar(1,M))")
_OTHER_ROWS = {"optimum": "Vbar(1,M)", "known": "Known(M)", "prophet": "Prophet(M)"}
_OTHER_ROWS |= {"fluid": "Fluid(M)"}


class _Cell(NamedTuple):
    """An entry before its numbers are read. `keys` are the texts that give its point."""

    line: int
    row: str
    column: str
    text: str
    keys: Mapping[str, str]
    across: Mapping[str, Fraction]
    expression: Column


def _own_rule(grid: Grid) -> str | None:
    """The one that a sentence of ours names."""
    start = rule_note("").removesuffix(".")
    texts = (" ".join(typed_cells(line, grid)) for line in grid.lines if "of the rule" in line.text)
    return next((text[len(start) : -1] for text in texts if text.startswith(start)), None)


def _figure(text: str, mark: str) -> Figure:
    """Other tables have other markup than ours."""
    try:
        return marked_figure(text, mark)
    except InputError:
        return marked_figure(plain_text(text), mark)


class _Reading:
    """The cells of a file, gathered line by line. A header holds until the next one."""

    def __init__(self, grid: Grid, instance: Instance, hints: Hints) -> None:
        self.grid, self.instance, self.hints = grid, instance, hints
        self.cells: list[_Cell] = []
        self.texts: list[str] = []
        self.unread: dict[str, None] = {}
        self.header: Sequence[str] = ()
        self.corner = ""
        self._headings: Headings | None = None
        self._above: dict[str, str] = {}

    def take(self, line: Line) -> None:
        cells = typed_cells(line, self.grid)
        if len(cells) == 1:
            self.texts.append(cells[0])
        elif cells == DERIVED_HEADER:
            self.header = ()
            self.texts.append("the derived targets")
        elif cells == _RULES_HEADER and not self.hints.value_roles:
            self.header, self._headings, self.corner = cells, None, cells[0]
        elif headings := self._as_header(line, cells):
            self.header, self._headings, self._above = cells, headings, {}
            self.corner = ", ".join(cells[at] for at in headings.keys)
            used = {*headings.keys, *headings.values}
            self.unread |= dict.fromkeys(x for at, x in enumerate(cells) if x and at not in used)
        elif not self.header or not any(map(_has_a_digit, cells)):
            self.texts.append(line.text)
        elif self._headings:
            self._take_row(line, cells, self._headings)
        else:
            self._take_rule(line, cells)

    def _as_header(self, line: Line, cells: Sequence[str]) -> Headings | None:
        if is_number(cells[0]):
            return None
        return headings_of(line.raw, cells, self.instance, self.hints)

    def _take_row(self, line: Line, cells: Sequence[str], headings: Headings) -> None:
        if len(cells) > len(self.header) and any(cells[len(self.header) :]):
            raise InputError(
                f"line {line.number} has more cells than the header; if commas are both decimal "
                "marks and separators, save the table with semicolons or tabs"
            )
        # An outer parameter is often printed only when it changes.
        own = {name: line.cell(at) for at, name in headings.keys.items() if line.cell(at)}
        keys = self._above | own
        figures = [line.cell(at) for at in headings.values]
        if len(keys) < len(headings.keys) or not all(map(is_number, keys.values())):
            if any(map(is_number, figures)):
                raise InputError(
                    f"line {line.number} has figures, but no number for each parameter"
                )
            self.texts.append(line.text)
            return
        unheaded = (at for at, x in enumerate(self.header) if not x and line.cell(at))
        self.unread |= dict.fromkeys(f"column {at + 1}" for at in unheaded)
        self._above, row = keys, ", ".join(keys.values()) or f"line {line.number}"
        for at, column in headings.values.items():
            text, across = [*cells[at:], ""][0], headings.across.get(at, {})
            self.cells.append(_Cell(line.number, row, self.header[at], text, keys, across, column))

    def _take_rule(self, line: Line, cells: Sequence[str]) -> None:
        name = cells[0]
        try:
            if name in _OTHER_ROWS:
                columns = [read_column(_OTHER_ROWS[name], self.instance, None)]
            else:
                columns = [read_column(text, self.instance, name) for text in _OF_A_RULE]
        except InputError:  # it is the name of a printed policy
            columns = []
        if not columns or has_primes(*columns[0].trees):
            self.unread[name] = None
            return
        for heading, text, column in zip(self.header[1:], cells[1:], columns, strict=False):
            self.cells.append(_Cell(line.number, name, heading, text, {}, {}, column))


def _has_a_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _entries(cells: Sequence[_Cell], mark: str) -> Iterator[ValueEntry]:
    for cell in cells:
        with Located(f"line {cell.line}, column {quoted(cell.column)}"):
            at = {name: _figure(text, mark).value for name, text in cell.keys.items()}
            figure = _figure(cell.text, mark)
        yield ValueEntry(
            cell.row, cell.column, cell.text, figure, {**at, **cell.across}, cell.expression
        )


def parameter_layout(grid: Grid, instance: Instance, hints: Hints) -> Layout | None:
    """None if it is no such table."""
    if hints.of or hints.columns or hints.bare:
        return None
    reading = _Reading(grid, instance, replace(hints, rule=hints.rule or _own_rule(grid)))
    for position, line in enumerate(grid.lines):
        if position > _LINES_SEARCHED and not (reading.header or reading.cells):
            return None
        reading.take(line)
    if not reading.cells:
        return None
    stated = [cell for cell in reading.cells if not states_nothing(cell.text)]
    blanks = [(cell.row, cell.column) for cell in reading.cells if states_nothing(cell.text)]
    if not stated:
        raise InputError("the table has no cell to compare: all are blank")
    mark = mark_of((x for cell in stated for x in (cell.text, *cell.keys.values())), grid, hints)
    entries = list(_entries(stated, mark))
    figures = without_noise([entry.figure for entry in entries])
    notes = [
        *listing("Lines taken as text", reading.texts),
        *listing("Not compared", list(reading.unread)),
        *listing("Blank, by row and column", ["; ".join(blank) for blank in blanks]),
        *(["Commas were read as decimal marks."] if mark == "," and not hints.mark else []),
    ]
    values = [entry._replace(figure=x) for entry, x in zip(entries, figures, strict=True)]
    return Layout((), blanks, (), (), reading.corner, notes, (), values)
