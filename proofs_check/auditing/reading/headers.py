"""Finding the line of a grid that holds the indices, under any titles."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from exact.errors import InputError
from proofs_check.auditing.reading.grids import SPACES, Grid, Line
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.labels import (
    AXES,
    Label,
    as_target,
    axis_of,
    corner_of,
    folded,
    label_of,
    row_label_of,
)
from proofs_check.auditing.reading.namings import NUMBERS, PAST_THE_CORNER, Naming
from proofs_check.auditing.reading.printed_numbers import is_number

_LINES_SEARCHED = 60


@dataclass(frozen=True)
class Header:
    """The line of indices. `keys` are the columns of row labels, with their axes.

    A row of targets needs no keys. `spans` has the label above each column, where such labels span
    groups of columns.
    """

    grid: Grid
    position: int
    line: Line
    keys: dict[int, str | None]
    values: dict[int, Label]
    across: str | None = None
    spans: Mapping[int, str] = field(default_factory=dict)

    @property
    def merit(self) -> tuple[bool, int, int]:
        """A title such as "Table 3" can pass for a header, but only for a narrow one."""
        width = len(self.keys) + len(set(map(self.heading, self.values)))
        return width > 2, width, -self.line.number

    @property
    def titles(self) -> Sequence[Line]:
        return self.grid.lines[: self.position - 1 if self.spans else self.position]

    @property
    def first_key(self) -> int:
        return min(self.keys, default=0)

    def heading(self, column: int) -> str:
        return ", ".join(filter(None, (self.spans.get(column), self.line.cell(column))))


def _roles(
    line: Line, naming: Naming, own: Mapping[str, str]
) -> tuple[dict[int, str | None], dict[int, Label], str | None]:
    """The keys, the values and the axis across. The user's names oust the usual ones."""
    keys: dict[int, str | None] = {}
    values: dict[int, Label] = {}
    across = None
    has_own_values = not set(own.values()) <= set(AXES)
    corner_column = next((column for column, text in enumerate(line.cells) if text), 0)
    for column, text in enumerate(line.cells):
        raw, _ = line.at(column)
        role = own.get(folded(raw)) or own.get(folded(text))
        label = None if has_own_values else label_of(raw, text, naming)
        is_corner = naming.place == PAST_THE_CORNER and column == corner_column
        is_target = label is not None and label.is_named and not is_corner
        if role and not (is_target and role in keys.values()):
            if role in AXES:
                keys[column] = role
            else:
                values[column] = Label(symbol=role)
        elif label and is_target:
            values[column] = label
        elif corner := corner_of(text):
            keys[column], across = corner
        elif axis := axis_of(text):
            if axis not in own.values():
                keys[column] = axis
        elif label:
            values[column] = label
    return keys, values, across


def _as_targets(labels: Mapping[int, Label], line: Line, naming: Naming) -> dict[int, Label]:
    return {at: as_target(label, line.cell(at), naming) for at, label in labels.items()}


def _spanned(header: Header, naming: Naming) -> Header:
    """With labels above groups of columns, as in `target 1` over m = 1 to 3."""
    above = header.grid.lines[header.position - 1]
    axis = next(filter(None, map(axis_of, above.cells[: min(header.values)])), None)
    outer: dict[int, Label] = {}
    for column in (column for column in header.values if above.cell(column)):
        label = label_of(*above.at(column), naming)
        if label is None:
            return header
        outer[column] = label
    if axis == "i" or any(label.is_named for label in outer.values()):
        outer = _as_targets(outer, above, naming)
    values, spans = {}, {}
    for column, label in header.values.items():
        start = max((each for each in outer if each <= column), default=None)
        if start is None or (outer[start].bare is not None and not axis):
            return header
        bare, fixed = outer[start].bare, outer[start].fixed
        if axis and bare is not None:
            fixed = {axis: bare}
        symbol = label.symbol or outer[start].symbol
        values[column] = Label(label.bare, {**fixed, **label.fixed}, symbol)
        spans[column] = above.cell(start)
    return replace(header, values=values, spans=spans) if len({*spans.values()}) > 1 else header


def _header(grid: Grid, position: int, line: Line, naming: Naming, hints: Hints) -> Header | None:
    keys, values, across = _roles(line, naming, hints.columns)
    if not values:
        return None
    first = min(values)
    if not keys and values[first].symbol and any(x.bare is not None for x in values.values()):
        del values[first]  # a corner that says what the table is of
        keys[first] = None
    if any(label.is_named for label in values.values()):
        values = _as_targets(values, line, naming)
    header = Header(grid, position, line, keys or {first - 1: None}, values, across)
    header = _spanned(header, naming) if position else header
    indices = [
        (header.spans.get(column), label.bare, *label.fixed.items())
        for column, label in values.items()
        if label.bare is not None or label.is_named
    ]
    return header if len(set(indices)) == len(indices) else None


def _lacks_a_corner(header: Header, below: Line) -> bool:
    """Text pasted from a page has nothing where the corner was empty, nor has a data frame's."""
    indices = [label.bare for label in header.values.values() if label.bare is not None]
    extra = len(below.cells) - len(header.line.cells)
    if -1 in header.keys:
        return extra > 0 and all(a <= b for a, b in pairwise(indices))
    is_long = header.grid.separator == SPACES and not indices
    return is_long and extra == 1 and below.cells[0].isdigit()


def _with_outer_key(header: Header, below: Line, naming: Naming) -> Header:
    """With a column in front whose labels, such as `target 1`, span groups of rows."""
    column = header.first_key - 1
    label = label_of(*below.at(column), naming.in_rows)
    if header.line.cell(column) or not label or not (label.fixed or label.symbol):
        return header
    given = set(header.keys.values())
    return header if given & {*label.fixed} else replace(header, keys={column: None, **header.keys})


def _without_keys(header: Header, naming: Naming, hints: Hints) -> Header | None:
    """A row of targets, with nothing in front. Numbers can be such only as names or as fares."""
    values = header.values
    if hints.of == "protection" and naming.way != NUMBERS:
        values = {
            at: as_target(label, header.line.cell(at), naming)
            for at, label in values.items()
            if label.bare is None or naming.target(*header.line.at(at))
        }
    are_targets = all("i" in label.fixed for label in values.values())
    if not are_targets or len(values) < len(header.values):
        return None
    return replace(header, keys={}, values=values)


def _candidate(
    grid: Grid, position: int, below: Line, naming: Naming, hints: Hints
) -> Header | None:
    line, across = grid.lines[position], naming.in_headings
    header = _header(grid, position, line, across, hints)
    if header and _lacks_a_corner(header, below):
        shifted = Line(line.number, ["", *line.raw], ["", *line.cells])
        header = _header(grid, position, shifted, across, hints)
    if header and -1 in header.keys:
        is_above_figures = all(is_number(below.cell(at)) for at in list(header.values)[:1])
        return _without_keys(header, across, hints) if is_above_figures else None
    if not header or is_number(header.line.cell(header.first_key)):
        return None
    return _with_outer_key(header, below, naming)


def candidates(grid: Grid, naming: Naming, hints: Hints) -> Iterator[Header]:
    for position, below in enumerate(grid.lines[1:_LINES_SEARCHED]):
        if axis_of(below.text):  # pandas gives the name of the rows a line of its own
            below = grid.lines[position + 1 : position + 3][-1]
        try:
            header = _candidate(grid, position, below, naming, hints)
        except InputError:  # its targets are not all labelled in this way
            continue
        if header:
            yield header
            # Under a plausible header, a row such as "k(m;1) 1 2 3" is data.
            is_wide, _, _ = header.merit
            if is_wide and row_label_of(*below.at(header.first_key), naming):
                return
