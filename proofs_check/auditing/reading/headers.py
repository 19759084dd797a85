"""Finding the line of a grid that holds the indices, under any titles."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from proofs_check.auditing.reading.grids import SPACES, Grid, Line
from proofs_check.auditing.reading.labels import AXES, Label, axis_of, corner_of, folded, label_of
from proofs_check.auditing.reading.printed_numbers import is_number

_LINES_SEARCHED = 60


@dataclass(frozen=True)
class Header:
    """The line of indices. `keys` are the columns of row labels, with their axes.

    `spans` has the label above each column, where such labels span groups of columns.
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
        return self.grid.lines[: self.position - bool(self.spans)]

    def heading(self, column: int) -> str:
        return ", ".join(filter(None, (self.spans.get(column), self.line.cell(column))))


def _roles(
    line: Line, names: Sequence[str | None], own: Mapping[str, str]
) -> tuple[dict[int, str | None], dict[int, Label], str | None]:
    """The keys, the values and the axis across. The user's names oust the usual ones."""
    keys: dict[int, str | None] = {}
    values: dict[int, Label] = {}
    across = None
    for column, text in enumerate(line.cells):
        raw = line.at(column)[0]
        if role := own.get(folded(raw)) or own.get(folded(text)):
            if role in AXES:
                keys[column] = role
            else:
                values[column] = Label(symbol=role)
        elif corner := corner_of(text):
            keys[column], across = corner
        elif axis := axis_of(text):
            keys |= {} if axis in own.values() else {column: axis}
        elif set(own.values()) <= set(AXES) and (label := label_of(raw, text, names)):
            values[column] = label
    return keys, values, across


def _spanned(header: Header, names: Sequence[str | None]) -> Header:
    """With labels above groups of columns, as in `target 1` over m = 1 to 3."""
    above = header.grid.lines[header.position - 1]
    axis = next(filter(None, map(axis_of, above.cells[: min(header.values)])), None)
    values, spans, text, outer = {}, {}, "", None
    for column, label in header.values.items():
        if above.cell(column):
            text, outer = above.cell(column), label_of(*above.at(column), names)
        if not outer or (outer.bare is not None and not axis):
            return header
        fixed = {axis: outer.bare} if axis and outer.bare is not None else outer.fixed
        values[column] = Label(label.bare, {**fixed, **label.fixed}, label.symbol or outer.symbol)
        spans[column] = text
    return replace(header, values=values, spans=spans) if len({*spans.values()}) > 1 else header


def _header(
    grid: Grid, position: int, line: Line, names: Sequence[str | None], own: Mapping[str, str]
) -> Header | None:
    keys, values, across = _roles(line, names, own)
    if not values:
        return None
    first = min(values)
    if not keys and values[first].symbol and any(x.bare is not None for x in values.values()):
        del values[first]  # a corner that says what the table is of
        keys[first] = None
    header = Header(grid, position, line, keys or {first - 1: None}, values, across)
    header = _spanned(header, names) if position else header
    indices = [
        (header.spans.get(column), label.bare)
        for column, label in values.items()
        if label.bare is not None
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


def _with_outer_key(header: Header, below: Line, names: Sequence[str | None]) -> Header:
    """With a column in front whose labels, such as `target 1`, span groups of rows."""
    column = min(header.keys) - 1
    label = label_of(*below.at(column), names)
    if header.line.cell(column) or not label or not (label.fixed or label.symbol):
        return header
    given = set(header.keys.values())
    return header if given & {*label.fixed} else replace(header, keys={column: None, **header.keys})


def candidates(grid: Grid, names: Sequence[str | None], own: Mapping[str, str]) -> Iterator[Header]:
    for position, (line, below) in enumerate(pairwise(grid.lines[:_LINES_SEARCHED])):
        header = _header(grid, position, line, names, own)
        if axis_of(below.text):  # pandas gives the name of the rows a line of its own
            below = grid.lines[position + 1 : position + 3][-1]
        if header and _lacks_a_corner(header, below):
            number, raw, cells = line
            header = _header(grid, position, Line(number, ["", *raw], ["", *cells]), names, own)
        if not header or -1 in header.keys or is_number(header.line.cell(min(header.keys))):
            continue
        yield _with_outer_key(header, below, names)
        # Under a plausible header, a row such as "k(m;1) 1 2 3" is data.
        if header.merit[0] and label_of(*below.at(min(header.keys)), names):
            return
