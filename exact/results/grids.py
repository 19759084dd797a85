"""One quantity as a paper prints it: a grid for each target, with n down and m across."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exact import limits
from exact.arithmetic.intervals import to_digits
from exact.model.instance import table_of
from exact.results.policy import Policy, stored_cell
from exact.results.solution import Solution
from exact.results.solution_tables import CORNER, grid_title, k_cell, legend
from exact.results.solved_states import period_of
from exact.results.table_model import Cell, Table


class Grid(NamedTuple):
    """`target` counts from 1, and is None for Vbar. `cells` are by period, and then by amount."""

    target: int | None
    amounts: range
    cells: Sequence[Sequence[Cell]]


def _cells_of(result: Solution | Policy, of: str, n: int) -> Callable[[int, int], Cell]:
    """From m and a target's index."""
    if isinstance(result, Policy):
        return lambda m, index: stored_cell(result, n, m, index)
    period = period_of(result, n)
    if of == "k":
        return lambda m, index: k_cell(period, m, index)
    rows = period.v if of == "v" else [period.vbar]
    return lambda m, index: Cell(to_digits(rows[index].at(m), result.digits))


def grids_of(result: Solution | Policy, of: str) -> list[Grid]:
    """m starts at 1, unless a salvage gives 0 units a value. A `Policy` has only k."""
    instance = result.instance
    starts_at_zero = not instance.units or (of != "k" and table_of(instance).salvage)
    amounts = range(0 if starts_at_zero else 1, instance.units + 1)
    count = 1 if of == "vbar" else len(instance.targets)
    mend = "choose some --periods, or leave out --of"
    limits.TABLE_CELLS.enforce(count * len(result.periods) * len(amounts), mend)
    cells: list[list[list[Cell]]] = [[] for _ in range(count)]
    for n in result.periods:  # outermost, since reading a period may mean recomputing it
        cell = _cells_of(result, of, n)
        for index, rows in enumerate(cells):
            rows.append([cell(m, index) for m in amounts])
    return [Grid(None if of == "vbar" else i, amounts, rows) for i, rows in enumerate(cells, 1)]


def grid_tables(result: Solution | Policy, of: str) -> list[Table]:
    tables = []
    for target, amounts, cells in grids_of(result, of):
        title = grid_title(result.instance, of, (target or 1) - 1)
        rows = [[Cell(n), *row] for n, row in zip(result.periods, cells, strict=True)]
        header = [CORNER, *map(str, amounts)]
        tables.append(Table(title, header, rows, legend(rows), symbol=title.partition(":")[0]))
    return tables
