"""An array, a list of rows or a data frame as a grid, with each cell as Python prints it."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from exact import limits
from exact.arithmetic.rationals import to_text
from exact.errors import InputError, quoted
from exact.model.instance import Instance
from proofs_check.auditing.reading.grids import MEMORY, Grid, grid_of
from proofs_check.auditing.reading.printed_numbers import is_blank, is_number


def _text(cell: Any) -> str:
    if isinstance(cell, Fraction):  # with its bar, since a fraction claims to be exact
        return f"{to_text(cell.numerator)}/{to_text(cell.denominator)}"
    return to_text(cell) if type(cell) is int else str(cell)


def _is_sequence(item: object) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping | set)


def _grid(rows: Iterable[Iterable[Any]], is_bare: bool | None = None) -> Grid:
    given = [list(row) for row in rows]
    texts = [["" if cell is None else _text(cell) for cell in row] for row in given]
    limits.TABLE_CELLS.enforce(sum(map(len, texts)))
    if is_bare is None:
        cells = (cell for row in texts for cell in row)
        is_bare = all(is_number(cell) or is_blank(cell) for cell in cells) and any(texts[0][:1])
    # Among the figures None is kept, since it may say that no price is posted.
    first = 0 if is_bare else 1
    for own, row in zip(given[first:], texts[first:], strict=True):
        if is_bare or any(row):
            row[first:] = map(_text, own[first:])
    if is_bare:
        texts = [[cell or "nan" for cell in row] for row in texts]
    return grid_of(enumerate(texts, 1), MEMORY, is_bare)


def _frame_grid(frame: Any) -> Grid:
    def is_numbering(index: Any) -> bool:
        return not any(index.names) and index.tolist() == list(range(len(index)))

    def levels(label: Any) -> list[Any]:
        return list(label) if isinstance(label, tuple) else [label]

    # By column, so that whole numbers are not turned into floats, nor singles into doubles.
    columns = [list(frame.iloc[:, at].array) for at in range(frame.shape[1])]
    rows = list(zip(*columns, strict=True))
    if is_numbering(frame.index) and is_numbering(frame.columns):
        return _grid(rows, is_bare=True)
    is_long = not any(frame.index.names) and all(isinstance(x, str) for x in frame.columns)
    if is_long and (is_numbering(frame.index) or {"n", "m"} & set(frame.columns)):
        return _grid([frame.columns, *rows], is_bare=False)
    gap = [""] * (frame.index.nlevels - 1)
    *spans, headings = zip(*map(levels, frame.columns), strict=True)
    above = [[*gap, name, *span] for name, span in zip(frame.columns.names, spans, strict=False)]
    above += [[frame.columns.name]] if frame.columns.name else []
    body = ([*levels(label), *row] for label, row in zip(frame.index, rows, strict=True))
    return _grid([*above, [*frame.index.names, *headings], *body], is_bare=False)


def _long_grid(periods: list[Any], instance: Instance) -> Grid:
    """Indexed by period, then m, then target, as `Solution.to_numpy` gives it."""
    shapes = {(len(period), len(row)) for period in periods for row in period}
    targets = len(instance.targets)
    if shapes != {(instance.units + 1, targets)}:
        raise InputError(
            "an array of three dimensions is indexed by period, then m from 0, then target, so "
            f"its shape must end in ({instance.units + 1}, {targets})"
        )
    header = ["n", "m", *(f"i = {i}" for i in range(1, targets + 1))]
    rows = ([n, m, *row] for n, period in enumerate(periods, 1) for m, row in enumerate(period))
    return _grid([header, *rows], is_bare=False)


def memory_grid(table: Any, instance: Instance) -> Grid:
    if hasattr(table, "iloc"):
        if not table.size:
            raise InputError("it has no cells")
        return _frame_grid(table if table.ndim == 2 else _series_frame(table))
    is_bare = None
    if hasattr(table, "__array__"):
        import numpy

        table = numpy.ma.asarray(table)
        is_bare = table.dtype.kind in "iuf" or None
        table = table.tolist() if table.mask.any() or not table.ndim else numpy.asarray(table)
    if not _is_sequence(table) or not (rows := list(table)):
        raise InputError(
            f"{quoted(table)} is no table; give a path, bytes, an array, rows or a DataFrame"
        )
    if all(isinstance(row, Mapping) for row in rows):
        headings = list(dict.fromkeys(key for row in rows for key in row))
        return _grid([headings, *(map(row.get, headings) for row in rows)], is_bare=False)
    if not any(map(_is_sequence, rows)):
        return _grid(([cell] for cell in rows), is_bare=True)
    rows = [list(row) if _is_sequence(row) else [row] for row in rows]
    if all(row and all(map(_is_sequence, row)) for row in rows):
        return _long_grid(rows, instance)
    return _grid(rows, is_bare)


def _series_frame(series: Any) -> Any:
    is_labelled = any(series.index.names) and series.name is None
    return series.to_frame("value") if is_labelled else series.to_frame()
