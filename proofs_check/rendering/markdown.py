"""A document as Markdown, with pipe tables."""

import re
from collections.abc import Iterable, Iterator

from exact.results.table_model import Cell, Content, Table, as_cell, full_text
from proofs_check.rendering import document as blocks
from proofs_check.rendering.document import Document


def escape(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#!])", r"\\\1", " ".join(text.splitlines()))


def _row(row: Iterable[Cell | Content]) -> str:
    cells = map(as_cell, row)
    return f"| {' | '.join(escape(full_text(cell.content) + cell.mark) for cell in cells)} |\n"


def render(document: Document) -> Iterator[str]:
    yield f"# {escape(document.title)}\n"
    for block in document.flattened():
        match block:
            case blocks.Heading(text):
                yield f"\n## {escape(text)}\n"
            case blocks.Paragraph(text):
                yield f"\n{escape(text)}\n"
            case blocks.Bullets(items):
                yield "\n" + "".join(f"- {escape(item)}\n" for item in items)
            case blocks.Outline(lines):
                for depth, text, label in lines:
                    yield f"\n{'> ' * depth}{escape(f'{label} {text}'.lstrip())}\n"
            case blocks.Verbatim(text):
                fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
                yield f"\n{fence}\n{text.rstrip()}\n{fence}\n"
            case blocks.Equation(text):
                yield f"\n`{text}`\n"
            case Table(title, header, rows, note):
                yield f"\n**{escape(title)}**\n\n" if title else "\n"
                yield _row(header) + "|" + " --- |" * len(header) + "\n"
                yield from map(_row, rows)
                if note:
                    yield f"\n{escape(note)}\n"
