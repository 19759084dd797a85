"""The result of `audit`."""

from collections.abc import Mapping
from dataclasses import replace

from exact.arithmetic.intervals import Interval, as_interval
from exact.arithmetic.rationals import approximate
from exact.model.hypotheses import hypotheses
from proofs_check.auditing.marked_tables import marked_grid, not_exact, particulars
from proofs_check.auditing.results import Audit, is_small, slips_sentence, tally
from proofs_check.claims.verdicts import TONES, hypotheses_sentence, worst
from proofs_check.rendering.document import Block, Bullets, Document, Heading, Paragraph

_TITLE = "Audit of a printed table"
_MOST_ON_A_SCREEN = 20


def _summary(result: Audit) -> list[Block]:
    blocks: list[Block] = [Paragraph(f"{tally(result)}.", TONES[result.verdict])]
    if result.largest_error and (result.counts["close"] or result.counts["wrong"]):
        error = approximate(result.largest_error, 2)
        has_zero = any(
            c.verdict == "wrong" and 0 in as_interval(c.computed or 0) for c in result.cells
        )
        where = " where the truth is not 0" if has_zero else ""
        blocks.append(Paragraph(f"The largest relative error{where} is {error}, rounded up."))
    if result.slips:
        blocks.append(Paragraph(slips_sentence(result), "unsure"))
    elif result.verdict == "fails" and result.solution:
        blocks.append(Paragraph("None of the usual slips that were tried explains the table."))
    met = [hypotheses_sentence(hypotheses(result.solution.instance))] if result.solution else []
    return [*blocks, Bullets([f"Read as {result.reading}.", *result.notes, *met])]


def marked_document(result: Audit, *, fits_a_screen: bool) -> Document:
    """The table as printed with its cells marked, and the particulars of those not exact."""
    blocks, others = _summary(result), not_exact(result.cells)
    if not fits_a_screen or is_small(result):
        blocks.append(marked_grid(result.cells, result.corner))
    most = _MOST_ON_A_SCREEN // 4 if result.slips else _MOST_ON_A_SCREEN
    shown = others[:most] if fits_a_screen else others
    if shown:
        unshown = len(others) - len(shown)
        more = f"{unshown:,} more: --format csv." if unshown else ""
        blocks.append(particulars(shown, "Cells that are not exact", more))
    return Document(_TITLE, blocks)


def several_document(results: Mapping[str, Audit], *, fits_a_screen: bool) -> Document:
    """One verdict on all the tables, and then each under its name."""
    verdict = worst(result.verdict for result in results.values())
    failing = sum(result.verdict == "fails" for result in results.values())
    doubtful = sum(result.verdict == "undecided" for result in results.values())
    text = f"{len(results)} tables: {failing or 'none'} with a wrong cell"
    blocks: list[Block] = [
        Paragraph(f"{text}, {doubtful} undecided." if doubtful else f"{text}.", TONES[verdict])
    ]
    for name, result in results.items():
        blocks += [Heading(name), *marked_document(result, fits_a_screen=fits_a_screen).blocks]
    return Document("Audit of printed tables", blocks)


def cells_document(results: Mapping[str, Audit]) -> Document:
    """Every cell on a row, after the name of its table if there are several."""
    table = particulars([cell for result in results.values() for cell in result.cells], "Cells")
    if len(results) > 1:
        names = (name for name, result in results.items() for _ in result.cells)
        rows = ([name, *row] for name, row in zip(names, table.rows, strict=True))
        table = replace(table, header=["table", *table.header], rows=rows)
    return Document(_TITLE, [table])


def several_json(results: Mapping[str, Audit]) -> dict[str, object]:
    counts = [result.counts for result in results.values()]
    return {
        "verdict": worst(result.verdict for result in results.values()),
        "counts": {word: sum(each[word] for each in counts) for word in counts[0]},
        "tables": [{"table": name, **audit_json(result)} for name, result in results.items()],
    }


def audit_json(result: Audit) -> dict[str, object]:
    solution = result.solution
    is_enclosed = any(isinstance(cell.computed, Interval) for cell in result.cells)
    return {
        "verdict": result.verdict,
        "kind": solution.kind if solution else "enclosure" if is_enclosed else "exact",
        "hypotheses": hypotheses(solution.instance) if solution else {},
        "reading": result.reading,
        "notes": result.notes,
        "counts": result.counts,
        "skipped": result.skipped,
        "largest_error": result.largest_error,
        "slips": [vars(slip) for slip in result.slips],
        "cells": (vars(cell) for cell in result.cells),
    }
