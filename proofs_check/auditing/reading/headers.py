"""Finding the line of a grid that holds the indices, under any titles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from proofs_check.auditing.reading.grids import Grid, Line
from proofs_check.auditing.reading.labels import Label, axis_of, corner_of, label_of

_LINES_SEARCHED = 60


@dataclass(frozen=True)
class Header:
    """The line of indices. `keys` are the columns of row labels, with their axes."""

    grid: Grid
    position: int
    line: Line
    keys: dict[int, str | None]
    values: dict[int, Label]
    across: str | None = None

    @property
    def merit(self) -> tuple[bool, int, int]:
        """A title such as "Table 3" can pass for a header, but only for a narrow one."""
        width = len(self.keys) + len(self.values)
        return width > 2, width, -self.line.number


def _header(grid: Grid, position: int, line: Line, names: Sequence[str | None]) -> Header | None:
    keys: dict[int, str | None] = {}
    values: dict[int, Label] = {}
    across = None
    for column, text in enumerate(line.cells):
        if corner := corner_of(text):
            keys[column], across = corner
        elif axis := axis_of(text):
            keys[column] = axis
        elif label := label_of(*line.at(column), names):
            values[column] = label
    bare = [label.bare for label in values.values() if label.bare is not None]
    if not values or len(set(bare)) < len(bare):
        return None
    first = min(values)
    if not keys and bare and values[first].symbol:
        del values[first]  # a corner that says what the table is of
        keys[first] = None
    return Header(grid, position, line, keys or {first - 1: None}, values, across)


def _with_corner(header: Header, below: Line, names: Sequence[str | None]) -> Header | None:
    """Text pasted from a page has nothing where the corner was empty."""
    indices = [label.bare for label in header.values.values() if label.bare is not None]
    if len(below.cells) <= len(header.line.cells) or any(a > b for a, b in pairwise(indices)):
        return None
    number, raw, cells = header.line
    return _header(header.grid, header.position, Line(number, ["", *raw], ["", *cells]), names)


def candidates(grid: Grid, names: Sequence[str | None]) -> Iterator[Header]:
    for position, (line, below) in enumerate(pairwise(grid.lines[:_LINES_SEARCHED])):
        header = _header(grid, position, line, names)
        if header and -1 in header.keys:
            header = _with_corner(header, below, names)
        if header:
            yield header
            # Under a plausible header, a row such as "k(m;1) 1 2 3" is data.
            if header.merit[0] and label_of(*below.at(min(header.keys)), names):
                return
