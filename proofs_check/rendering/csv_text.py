"""A document's tables as CSV, with an empty line between two tables."""

import csv
import io
from collections.abc import Iterable, Iterator

from exact.results.table_model import Cell, Content, Table, as_cell, full_text
from proofs_check.rendering.document import Document


def _field(item: Cell | Content) -> str:
    cell = as_cell(item)
    text = full_text(cell.content) + cell.mark
    # A spreadsheet would run such text as a formula.
    is_risky = isinstance(cell.content, str) and text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if is_risky else text


def _line(row: Iterable[Cell | Content]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_field, row))
    return line.getvalue()


def render(document: Document) -> Iterator[str]:
    tables = [block for block in document.flattened() if isinstance(block, Table)]
    for position, table in enumerate(tables):
        if position:
            yield "\n"
        yield _line([table.symbol, *table.header[1:]] if table.symbol else table.header)
        yield from map(_line, table.rows)
