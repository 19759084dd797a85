"""Tables for a person at a terminal. This format alone shortens what is too long to read."""

import io
import shutil
import sys
from collections.abc import Iterator
from decimal import Decimal

from rich import box
from rich.cells import cell_len
from rich.columns import Columns
from rich.console import Console, Group, JustifyMethod, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from exact.results.table_model import Cell, Table, as_cell, readable_text
from proofs_check.rendering import document as blocks
from proofs_check.rendering.document import Document

_STYLES = {"": "", "good": "green", "bad": "bold red", "unsure": "yellow"}
_SPACE, _GAP = "\N{NO-BREAK SPACE}", 2


def width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 40), 140)


def _fitted(least: list[int], most: list[int], room: int) -> list[int]:
    """Column widths: the widest that can wrap gives way first, and none below its longest word."""
    widths = list(most)
    for _ in range(sum(most) - max(room, sum(least))):
        widths[max(range(len(most)), key=lambda c: (widths[c] > least[c], widths[c]))] -= 1
    return widths


def _parts(least: list[int], room: int, keys: int) -> Iterator[list[int]]:
    """Groups of columns that fit side by side, each led by those that label the rows."""
    part = list(range(keys))
    for column in range(keys, len(least)):
        if part[keys:] and sum(least[c] + _GAP for c in part) + least[column] > room:
            yield part
            part = list(range(keys))
        part.append(column)
    yield part


def _table(table: Table, room: int) -> tuple[RenderableType, int]:
    """The table, and its width. That exceeds the room only if one word or number does."""
    rows = [[as_cell(item) for item in row] for row in table.rows]
    columns = list(zip(*rows, strict=True)) or [() for _ in table.header]
    counts = [any(isinstance(cell.content, int | Decimal) for cell in column) for column in columns]
    texts = []
    for name, count, column in zip(table.header, counts, columns, strict=True):
        has_marks = count and any(cell.mark for cell in column)
        label = Text(name + _SPACE if has_marks else name)
        texts.append([label, *(_cell(cell, has_marks) for cell in column)])
    most = [max(1, *(text.cell_len for text in column)) for column in texts]
    least = [
        max(1, *(cell_len(word) for x in column for word in x.plain.split(" "))) for column in texts
    ]
    grids: list[RenderableType] = [Text(table.title, style="bold")] if table.title else []
    widest = 0
    for part in _parts(least, room, table.keys):
        gaps = _GAP * (len(part) - 1)
        widths = _fitted([least[c] for c in part], [most[c] for c in part], room - gaps)
        grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for c, size in zip(part, widths, strict=True):
            side: JustifyMethod = "right" if counts[c] else "left"
            grid.add_column(texts[c][0], justify=side, width=size, overflow="fold")
        for row in zip(*(texts[c][1:] for c in part), strict=True):
            grid.add_row(*row)
        grids += [Text(""), grid] if widest else [grid]
        widest = max(widest, sum(widths) + gaps)
    return Group(*grids, *([Text(table.note, style="dim")] if table.note else [])), widest


def _cell(cell: Cell, leave_room_for_mark: bool) -> Text:
    mark = cell.mark or (_SPACE if leave_room_for_mark else "")
    # Text objects are never read as markup.
    return Text(readable_text(cell.content) + mark, style=_STYLES[cell.tone])


def _hanging(start: str, text: str) -> RenderableType:
    grid = RichTable.grid()
    grid.add_column(no_wrap=True, width=len(start))
    grid.add_column(overflow="fold")
    grid.add_row(Text(start), Text(text))
    return grid if start else Text(text)


def render(document: Document) -> Iterator[str]:
    page = io.StringIO()
    coloured = Console(file=sys.stdout).is_terminal
    console = Console(file=page, width=width(), force_terminal=coloured, highlight=False)
    previous: object = None
    for block in document.blocks:
        parts: list[RenderableType] = []
        needed = 0
        match block:
            case blocks.Heading(text):
                parts = [Text(text, style="bold underline")]
            case blocks.Paragraph(text, tone):
                parts = [Text(text, style=_STYLES[tone])]
            case blocks.Bullets(items):
                parts = [_hanging("- ", item) for item in items]
            case blocks.Outline(lines):
                starts = (
                    "    " * depth + (f"{label} " if label else "") for depth, _, label in lines
                )
                parts = [Group(*map(_hanging, starts, (line[1] for line in lines)))]
            case blocks.Verbatim(text):
                parts = [Text("\n".join(f"  {line}" for line in text.splitlines()))]
            case blocks.Equation(text):
                parts = [Text(text)]
            case Table():
                table, needed = _table(block, width())
                parts = [table]
            case blocks.Tables(tables):
                grids, widths = zip(*(_table(each, width()) for each in tables), strict=True)
                parts, needed = [Columns(grids, padding=(1, 4))], max(widths)
        if not parts:
            continue
        runs_on = isinstance(previous, blocks.Paragraph) and isinstance(
            block, blocks.Paragraph | blocks.Bullets
        )
        runs_on = runs_on or (
            isinstance(previous, blocks.Equation) and isinstance(block, blocks.Equation)
        )
        if previous is not None and not runs_on and not isinstance(previous, blocks.Heading):
            console.print()
        console.width = max(width(), needed)
        console.print(*parts, soft_wrap=isinstance(block, blocks.Verbatim))
        previous = block
    for line in page.getvalue().replace(_SPACE, " ").splitlines():
        yield line.rstrip() + "\n"
