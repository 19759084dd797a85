"""One grid, divided into the tables that it holds. Titles go with the table below them."""

import re
from dataclasses import replace

from proofs_check.auditing.reading.grids import SPACES, Grid, Line
from proofs_check.auditing.reading.labels import axis_of, corner_of
from proofs_check.auditing.reading.printed_numbers import is_number

_TITLE = re.compile(r"(?:table|target|type|period|panel) ?\d+\W*", re.IGNORECASE)


def _is_row(line: Line, above: Line | None) -> bool:
    filled = [cell for cell in line.cells if cell]
    if not filled[1:] or axis_of(filled[0]) or corner_of(filled[0]) or _TITLE.fullmatch(line.text):
        return False
    is_after_a_gap = above is None or line.number > above.number + 1
    if not line.cells[0] and is_after_a_gap and all(map(str.isdigit, filled)):
        return above is not None and not above.cells[0]  # else a header with an empty corner
    return 2 * sum(map(is_number, filled[1:])) >= len(filled) - 1


def tables_in(grid: Grid, *, at_gaps: bool = False) -> list[Grid]:
    """A table ends where text follows its rows, or, if `at_gaps`, at any empty line."""
    parts: list[list[Line]] = [[]]
    above, has_rows = None, False
    for line in grid.lines:
        is_row = _is_row(line, above)
        if above and has_rows:
            is_apart = line.number > above.number + 1
            is_other = grid.separator == SPACES and len(line.cells) != len(above.cells)
            if not is_row or (is_apart and (at_gaps or is_other)):
                parts.append([])
                has_rows = False
        parts[-1].append(line)
        above, has_rows = line, has_rows or is_row
    if parts[1:] and not has_rows:
        parts[-2:] = [parts[-2] + parts[-1]]
    return [replace(grid, lines=lines) for lines in parts]
