"""What the readers of our own tables, of classes and of tables over parameters have in common.

Each of those takes a whole file as one grid, in which a title or a sentence is a line of one cell.
"""

import re
from collections.abc import Iterable, Sequence

from exact.errors import quoted
from proofs_check.auditing.reading.grids import Grid, Line
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.markup import typed_text
from proofs_check.auditing.reading.printed_numbers import (
    Figure,
    decimal_mark,
    is_blank,
    read_figure,
)

_MOST_QUOTED = 4
# What we print where we state nothing.
_UNSTATED = re.compile(r"undecided|…|\.\.\.|.*\?[*~!]*|\d+\.\.\d+")


def listing(what: str, texts: Sequence[str]) -> list[str]:
    """A note on what was passed over, if anything was."""
    if not texts:
        return []
    more = f" and {len(texts) - _MOST_QUOTED:,} more" if len(texts) > _MOST_QUOTED else ""
    return [f"{what}: {', '.join(map(quoted, texts[:_MOST_QUOTED]))}{more}."]


def typed_cells(line: Line, grid: Grid) -> list[str]:
    """As they would be typed, without any empty ones after a lone text."""
    cells = [typed_text(cell, grid.separator) for cell in line.raw]
    return cells if any(cells[1:]) else cells[:1]


def states_nothing(text: str) -> bool:
    return is_blank(text) or _UNSTATED.fullmatch(text) is not None


def mark_of(texts: Iterable[str], grid: Grid, hints: Hints) -> str:
    """Semicolons are what a spreadsheet separates with where the comma is the decimal mark."""
    return hints.mark or decimal_mark(texts, "," if grid.separator == ";" else None)


def marked_figure(text: str, mark: str = ".") -> Figure:
    """A number as we print it: perhaps with a mark, or with its decimal beside it."""
    text = text.strip("≈*~! ")
    if "=" not in text and "≈" not in text:
        return read_figure(text, mark)
    in_full, decimal = (part.strip() for part in re.split("[=≈]", text, maxsplit=1))
    again = read_figure(decimal, mark)
    return again if "…" in in_full else read_figure(in_full, mark)._replace(again=again)
