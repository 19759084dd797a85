"""Tables for a person at a terminal. This format alone shortens what is too long to read."""

import io
import shutil
import sys
from collections.abc import Iterator

from rich import box
from rich.columns import Columns
from rich.console import Console, Group, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from exact.results.table_model import Cell, Table, as_cell, readable_text
from proofs_check.rendering import document as blocks
from proofs_check.rendering.document import Document

_STYLES = {"": "", "good": "green", "bad": "bold red", "unsure": "yellow"}


def width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 40), 140)


def _table(table: Table) -> RenderableType:
    rows = [[as_cell(item) for item in row] for row in table.rows]
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    columns = list(zip(*rows, strict=True)) or [() for _ in table.header]
    counts = [any(isinstance(cell.content, int) for cell in column) for column in columns]
    marked = [
        count and any(cell.mark for cell in column)
        for count, column in zip(counts, columns, strict=True)
    ]
    for name, count, has_marks in zip(table.header, counts, marked, strict=True):
        # Folding, because a cropped number would read as another number.
        label = Text(name + "\N{NO-BREAK SPACE}" * has_marks)
        grid.add_column(label, justify="right" if count else "left", overflow="fold")
    for row in rows:
        grid.add_row(*map(_cell, row, marked))
    notes = [Text(table.note, style="dim")] if table.note else []
    return Group(*([Text(table.title, style="bold")] if table.title else []), grid, *notes)


def _cell(cell: Cell, leave_room_for_mark: bool) -> Text:
    mark = cell.mark or "\N{NO-BREAK SPACE}" * leave_room_for_mark
    # Text objects are never read as markup.
    return Text(readable_text(cell.content) + mark, style=_STYLES[cell.tone])


def render(document: Document) -> Iterator[str]:
    page = io.StringIO()
    coloured = Console(file=sys.stdout).is_terminal
    console = Console(file=page, width=width(), force_terminal=coloured, highlight=False)
    previous: object = None
    for block in document.blocks:
        parts: list[RenderableType] = []
        match block:
            case blocks.Heading(text):
                parts = [Text(text, style="bold underline")]
            case blocks.Paragraph(text, tone):
                parts = [Text(text, style=_STYLES[tone])]
            case blocks.Bullets(items):
                bullets = RichTable.grid(padding=(0, 1))
                bullets.add_column()
                bullets.add_column(overflow="fold")
                for item in items:
                    bullets.add_row("-", Text(item))
                parts = [bullets]
            case blocks.Verbatim(text):
                parts = [Text("\n".join(f"  {line}" for line in text.splitlines()))]
            case blocks.Equation(text):
                parts = [Text(text)]
            case Table():
                parts = [_table(block)]
            case blocks.Tables(tables):
                parts = [Columns([_table(table) for table in tables], padding=(1, 4))]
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
        console.print(*parts, soft_wrap=isinstance(block, blocks.Verbatim))
        previous = block
    for line in page.getvalue().replace("\N{NO-BREAK SPACE}", " ").splitlines():
        yield line.rstrip() + "\n"
