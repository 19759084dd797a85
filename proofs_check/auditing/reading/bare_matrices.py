"""A table with no indices: its figures, and the indices that its shape gives them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import filterfalse, islice
from typing import NamedTuple

from exact.errors import InputError
from exact.model.instance import Instance
from proofs_check.auditing.reading.grids import MEMORY, SPACES, Grid, Line
from proofs_check.auditing.reading.headers import Header
from proofs_check.auditing.reading.hints import UNITS_SOLD, Hints
from proofs_check.auditing.reading.labels import TERM, Label, axis_of, corner_of
from proofs_check.auditing.reading.printed_numbers import is_blank, is_no_price, is_number
from proofs_check.auditing.reading.table_body import Body

_CELLS_SAMPLED = 20
_POSITION = re.compile(r"(?:V|X|Var|Column|Col)_? ?(\d+)|\[, ?(\d+)\]", re.IGNORECASE)


@dataclass(frozen=True)
class Matrix:
    """Rows of equal length, and the lines of text about them."""

    grid: Grid
    rows: Sequence[Line]
    titles: Sequence[Line]
    remarks: Sequence[Line]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0].cells)


class _Edge(NamedTuple):
    """The indices along one edge. An edge of one cell may stand for no axis."""

    axis: str | None
    indices: range

    def words(self, way: str) -> str:
        return f"{self.axis} = {self.indices[0]} to {self.indices[-1]} {way}" if self.axis else ""


def positions_in(line: Line) -> list[int]:
    """The columns headed V1, V2 and so on, in that order. Such headings are no indices."""
    if line.cells[-1][:1].isdigit():
        return []
    matches = ((_POSITION.fullmatch(cell), column) for column, cell in enumerate(line.cells))
    found = sorted((int(match[1] or match[2]), column) for match, column in matches if match)
    is_header = 2 * len(found) > sum(map(bool, line.cells)) and not any(map(is_number, line.cells))
    is_complete = [number for number, _ in found] == list(range(1, len(found) + 1))
    return [column for _, column in found] if is_header and is_complete else []


def is_figures(line: Line, separator: str) -> bool:
    cells = ("0" if is_no_price(cell) else cell for cell in line.cells)
    filled = list(islice(filterfalse(is_blank, cells), _CELLS_SAMPLED))
    # Where commas divide numbers that have decimal commas, the pieces look like "56 299".
    numbers = sum(is_number(cell) and (separator != "," or " " not in cell) for cell in filled)
    return 2 * numbers > len(filled)


def _counts_up(cells: Sequence[str]) -> bool:
    numbers = [re.sub(r"[.,]0+$", "", cell) for cell in cells]
    return numbers in ([str(at + start) for at in range(len(cells))] for start in (0, 1))


def _columns(rows: Sequence[Line], columns: Sequence[int]) -> list[Line]:
    """These columns of each row, if the column before them only numbers the rows."""
    labels = [row.cell(min(columns) - 1) for row in rows]
    if any(labels) and not _counts_up(labels):
        raise InputError(
            "its columns are headed by positions, but its rows have labels; head the columns "
            "with their indices, or remove the labels"
        )
    cells = ([row.cell(column) for column in columns] for row in rows)
    return [Line(row.number, texts, texts) for row, texts in zip(rows, cells, strict=True)]


def matrix_of(grid: Grid, *, with_margins: bool = False) -> Matrix | None:
    """The figures of a grid, less the numbers of rows and columns, and any empty margins."""
    places = [at for at, line in enumerate(grid.lines) if is_figures(line, grid.separator)]
    if not places:
        return None
    titles = list(grid.lines[: places[0]])
    rows = [grid.lines[at] for at in places]
    remarks = [x for x in grid.lines[places[0] :] if not is_figures(x, grid.separator)]
    if any("..." in line.cells for line in [*rows, *remarks]):
        raise InputError("it leaves out rows or columns with '...'; write the whole matrix")
    if titles and (columns := positions_in(titles[-1])):
        # Where spaces divide the cells, the header has nothing above the rows' numbers.
        has_numbers_in_front = min(columns) == 0 and len(rows[0].cells) > len(titles[-1].cells)
        shift = 1 if has_numbers_in_front else 0
        width = len(titles[-1].cells) + shift
        for row in rows:
            if row.cell(width) or (grid.separator == SPACES and len(row.cells) < width):
                raise InputError(f"line {row.number} does not have one cell for each heading")
        return Matrix(grid, _columns(rows, [at + shift for at in columns]), titles[:-1], remarks)
    filled = [at for row in rows for at, cell in enumerate(row.cells) if cell]
    span = slice(None) if with_margins else slice(min(filled), max(filled) + 1)
    rows = [Line(row.number, row.raw[span], row.cells[span]) for row in rows]
    top, width = [cell for cell in rows[0].cells if cell], len(rows[-1].cells)
    if rows[1:] and all(map(str.isdigit, top)) and _counts_up(top):  # a data frame's own header
        if len(top) == width - 1 and all(len(row.cells) == width for row in rows[1:]):
            rows = _columns(rows[1:], range(1, width))
        elif all("." in row.cell(0) for row in rows[1:]):
            rows = rows[1:]
    if corner_of(rows[0].cell(0)) or axis_of(rows[0].cell(0)):
        raise InputError(f"line {rows[0].number} holds indices; leave out --bare")
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise InputError(
                f"line {row.number} has {len(row.cells)} cells, but line {rows[0].number} has "
                f"{len(rows[0].cells)}; put a dash in each gap"
            )
    return Matrix(grid, rows, titles, remarks)


def _indices(axis: str | None, count: int, instance: Instance, hints: Hints) -> range | None:
    """The indices, as the table would print them, if the axis can have so many."""
    if axis == "m":
        first = instance.units + 1 - count
        if first not in (0, 1):
            return None
        # The state that may be left out is that with no unit: the last, if sales are counted.
        return range(count) if hints.restating == UNITS_SOLD else range(first, first + count)
    if axis != "n":
        return range(1, count + 1) if count == (len(instance.targets) if axis else 1) else None
    last = instance.horizon.periods
    if last and count not in (last, last + 1):
        return None
    first = hints.printed_period(count if hints.counts_down else 1, last)
    return range(first, first + count)


def _readings(matrix: Matrix, instance: Instance, hints: Hints) -> list[tuple[_Edge, _Edge]]:
    def fitting(*pairs: tuple[str | None, str | None]) -> Iterator[tuple[_Edge, _Edge]]:
        for down, across in pairs:
            rows = _indices(down, matrix.shape[0], instance, hints)
            columns = _indices(across, matrix.shape[1], instance, hints)
            if rows and columns:
                yield _Edge(down, rows), _Edge(across, columns)

    if hints.of == "protection":
        return list(fitting(("n", "i"), ("i", "n"))) or list(
            fitting(("n", None), (None, "n"), (None, "i"), ("i", None))
        )
    is_titled = any(TERM.search(line.text) for line in matrix.titles)
    lacks_target = (
        hints.of in (None, "k", "v") and len(instance.targets) > 1 and "i" not in hints.fixed
    )
    pairs: list[tuple[str | None, str | None]] = []
    if not lacks_target or "n" not in hints.fixed:
        pairs += [("n", "m"), ("m", "n")]
    if lacks_target:
        by_target = [("i", "m"), ("m", "i")]
        pairs += by_target if not (is_titled and list(fitting(*pairs))) else []
    return list(fitting(*pairs)) or list(fitting((None, "m"), ("m", None), ("n", None)))


def _with_figures_spread(line: Line) -> Line:
    """A figure speaks for all the cells that it covers. A title does not."""
    spread = line.spread(lambda _source, _column: True)
    return spread if is_figures(spread, MEMORY) else line


def fitted_matrix(grid: Grid, instance: Instance, hints: Hints) -> Matrix | None:
    """An empty column at the edge is a column of blanks, if the instance has a place for it."""
    grid = replace(grid, lines=[_with_figures_spread(line) for line in grid.lines])
    trimmed = matrix_of(grid)
    with suppress(InputError):
        whole = matrix_of(grid, with_margins=True) if trimmed else None
        if whole and any(
            hints.rows in (None, down.axis) and across.axis == "m"
            for down, across in _readings(whole, instance, hints)
        ):
            return whole
    return trimmed


def _sizes(instance: Instance) -> str:
    units, last = instance.units, instance.horizon.periods
    periods = f"n takes {last}, or {last + 1} with terminal values" if last else "n takes any"
    return (
        f"m takes {units + 1} from 0 or {units} from 1; {periods}; i takes {len(instance.targets)}"
    )


def _chosen(matrix: Matrix, instance: Instance, hints: Hints) -> tuple[_Edge, _Edge]:
    readings = _readings(matrix, instance, hints)
    asked = [each for each in readings if hints.rows in (None, each[0].axis or hints.rows)]
    if len(asked) == 1 and (hints.rows or hints.bare or matrix.grid.separator == MEMORY):
        return asked[0]

    def words(down: _Edge, across: _Edge) -> str:
        option = f"--rows {down.axis or 'n'}"
        if [each[0].axis for each in readings].count(down.axis) > 1:
            option += " --period N" if across.axis == "i" else " --target I"
        ways = filter(None, (down.words("down"), across.words("across")))
        return f"{' and '.join(ways)} ({option})"

    size = "it has {} rows and {} columns and no indices".format(*matrix.shape)
    if not readings:
        raise InputError(f"{size}, which fits no reading of this instance: {_sizes(instance)}")
    fits = ", or ".join(words(*reading) for reading in asked or readings)
    but = "" if asked else f"does not fit --rows {hints.rows}, but "
    raise InputError(f"{size}, which {but}fits {fits}; give the option that is meant")


def labelled(matrix: Matrix, instance: Instance, hints: Hints) -> tuple[Header, Body]:
    """The matrix with the indices that it would have, had they been printed."""
    down, across = _chosen(matrix, instance, hints)

    def labels(edge: _Edge) -> list[tuple[str, Label]]:
        if edge.axis is None:
            return [("", Label())]
        return [(str(index), Label(fixed={edge.axis: index})) for index in edge.indices]

    texts = ["", *(text for text, _ in labels(across))]
    values = {at: label for at, (_, label) in enumerate(labels(across), 1)}
    titles = Grid(matrix.titles, matrix.grid.separator, is_bare=True)
    header = Header(titles, len(matrix.titles), Line(0, texts, texts), {0: None}, values)
    rows = [
        (Line(row.number, [text, *row.raw], [text, *row.cells]), {0: label})
        for row, (text, label) in zip(matrix.rows, labels(down), strict=True)
    ]
    return header, Body(rows, list(matrix.remarks))
