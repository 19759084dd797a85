"""The result of `audit`."""

from collections.abc import Iterator, Sequence

from exact.model.hypotheses import hypotheses
from exact.results.table_model import Cell, Content, Table, Tone
from proofs_check.auditing.auditor import Audit
from proofs_check.auditing.judging import AuditCell
from proofs_check.auditing.reading.layouts import SYMBOLS
from proofs_check.claims.verdicts import Term
from proofs_check.rendering.document import Block, Bullets, Document, Paragraph
from proofs_check.reports.checks import TONES, hypotheses_sentence

_TITLE = "Audit of a printed table"
_MARKS: dict[str, tuple[str, Tone]] = {
    "exact": ("", ""),
    "rounded": ("r", ""),
    "truncated": ("t", ""),
    "tie": ("*", "unsure"),
    "undecided": ("?", "unsure"),
    "wrong": ("X", "bad"),
}
_LOSS = "The loss is the expected reward given up in that state, if later choices are optimal."
_MOST_ON_A_SCREEN = 20
_WIDEST_GRID = 12


def _summary(result: Audit) -> list[Block]:
    counts = ", ".join(f"{count:,} {word}" for word, count in result.counts.items() if count)
    skipped = f"; {result.skipped:,} skipped" * bool(result.skipped)
    compared = f"{len(result.cells):,} cell{'s' * (len(result.cells) > 1)}"
    blocks: list[Block] = [Paragraph(f"{compared}: {counts}{skipped}.", TONES[result.verdict])]
    if result.slips:
        slips = "; or if ".join(slip.description for slip in result.slips)
        text = f"Every cell would be right if {slips}. The verdicts are on the table as labelled."
        blocks.append(Paragraph(text, "unsure"))
    elif result.verdict == "fails":
        blocks.append(Paragraph("None of the usual slips explains the table."))
    met = hypotheses_sentence(hypotheses(result.solution.instance))
    return [*blocks, Bullets([f"Read as {result.reading}.", *result.notes, met])]


def _grid(result: Audit) -> Table:
    columns = dict.fromkeys(cell.column for cell in result.cells)
    rows: dict[str, dict[str, Cell]] = {}
    for cell in result.cells:
        mark, tone = _MARKS[cell.verdict]
        rows.setdefault(cell.row, {})[cell.column] = Cell(cell.printed, f" {mark}".rstrip(), tone)
    body = [[label, *(row.get(column, "") for column in columns)] for label, row in rows.items()]
    used = [word for word, count in result.counts.items() if count and word != "exact"]
    legend = "; ".join(f"{_MARKS[word][0]} {word}" for word in used)
    return Table("As printed", ["", *columns], body, legend and f"{legend}; no mark: exact.")


def _details(cells: Sequence[AuditCell], title: str, note: str = "") -> Table:
    has_losses = any(cell.loss is not None or cell.remark for cell in cells)

    def rows() -> Iterator[list[Cell | Content]]:
        for cell in cells:
            yield [
                *(cell.row, cell.column, str(Term(SYMBOLS[cell.of], cell.n, cell.m, cell.i or 0))),
                *(cell.printed, "" if cell.computed is None else cell.computed),
                Cell(cell.verdict, tone=_MARKS[cell.verdict][1]),
                *[cell.remark if cell.loss is None else cell.loss] * has_losses,
            ]

    header = ["row", "column", "entry", "printed", "computed", "verdict", *["loss"] * has_losses]
    return Table(title, header, rows(), f"{note} {_LOSS * has_losses}".strip())


def marked_document(result: Audit, *, fits_a_screen: bool) -> Document:
    """The table as printed with its cells marked, and the particulars of those not exact."""
    blocks, grid = _summary(result), _grid(result)
    if not fits_a_screen or (len(grid.header) <= _WIDEST_GRID and len(result.cells) <= 400):
        blocks.append(grid)
    gravest_first = list(reversed(_MARKS))
    others = sorted(
        (cell for cell in result.cells if cell.verdict != "exact"),
        key=lambda cell: gravest_first.index(cell.verdict),
    )
    most = _MOST_ON_A_SCREEN // 4 if result.slips else _MOST_ON_A_SCREEN
    shown = others[:most] if fits_a_screen else others
    if shown:
        more = f"{len(others) - len(shown):,} more: --format csv." * (len(others) > len(shown))
        blocks.append(_details(shown, "Cells that are not exact", more))
    return Document(_TITLE, blocks)


def cells_document(result: Audit) -> Document:
    return Document(_TITLE, [_details(result.cells, "Cells")])


def audit_json(result: Audit) -> dict[str, object]:
    return {
        "verdict": result.verdict,
        "kind": result.solution.kind,
        "hypotheses": hypotheses(result.solution.instance),
        "reading": result.reading,
        "notes": result.notes,
        "counts": result.counts,
        "skipped": result.skipped,
        "slips": [vars(slip) for slip in result.slips],
        "cells": (vars(cell) for cell in result.cells),
    }
