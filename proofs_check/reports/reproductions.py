"""The result of `paper`."""

from collections.abc import Sequence
from itertools import groupby

from exact.results.table_model import Cell, Content, Table
from proofs_check.auditing.judging import AuditCell
from proofs_check.claims.verdicts import TONES, verdict_cell
from proofs_check.rendering.document import Bullets, Document, Heading, Paragraph, Tables
from proofs_check.reports.checks import check_json
from proofs_check.reports.sweeps import range_json
from proofs_check.reproduction import CITATION, NOTES, Reproduction

_TITLE = "The paper, recomputed"
_LAYOUTS = {
    "Table 2": ("example 4.1", "m"),
    "Table 3": ("4.2, k(n,m;1)", "n \\ m"),
    "Table 4": ("4.2, k(n,m;2)", "n \\ m"),
}


def _recomputed(name: str, cells: Sequence[AuditCell]) -> Table:
    def shown(cell: AuditCell) -> Cell:
        if cell.verdict == "exact":
            return Cell(int(str(cell.computed)))
        return Cell(str(cell.computed), f" (printed {cell.printed})", "bad")

    subject, corner = _LAYOUTS[name]
    rows = [[label, *map(shown, row)] for label, row in groupby(cells, lambda cell: cell.row)]
    columns = dict.fromkeys(str(cell.column) for cell in cells)
    return Table(f"{name}: {subject}", [corner, *columns], rows)


def _values(result: Reproduction) -> Table:
    rows = [[m, *(each.vbar(1, m) for each in result.solutions.values())] for m in range(1, 6)]
    header = ["m", *(f"Vbar(1,m) in example {name}" for name in result.solutions)]
    return Table("The values, which the paper does not print", header, rows)


def _claims(result: Reproduction) -> Table:
    rows: list[list[Cell | Content]] = []
    for verdicts in zip(*(each.claims for each in result.checks.values()), strict=True):
        rows.append([verdicts[0].id])
        for verdict in verdicts:
            rows[-1] += [
                verdict_cell(verdict.verdict, verdict.vacuous),
                verdict.comparisons,
                verdict.periods,
            ]
    header = [
        word for name in result.checks for word in (f"example {name}", "comparisons", "periods")
    ]
    return Table("The claims, in exact arithmetic with every j tried", ["claim", *header], rows)


def _agreement(result: Reproduction) -> tuple[int, int]:
    verdicts = [cell.verdict for table in result.tables.values() for cell in table.cells]
    return verdicts.count("exact"), len(verdicts)


def _alpha_line(result: Reproduction) -> str:
    region = result.alpha_range
    about = f"{region.start.decimal(4)} to {region.end.decimal(4)}"
    return f"Table 2 holds exactly for alpha in {region}, about {about}."


def paper_document(result: Reproduction) -> Document:
    agreeing, printed = _agreement(result)
    claims = [claim.verdict for each in result.checks.values() for claim in each.claims]
    summary = (
        f"{agreeing} of {printed} printed cells agree with the exact policy. "
        f"{claims.count('holds')} of {len(claims)} checks of the claims hold."
    )
    return Document(
        _TITLE,
        [
            Paragraph(CITATION),
            Paragraph(summary, TONES[result.verdict]),
            Tables([_recomputed(name, table.cells) for name, table in result.tables.items()]),
            Paragraph(_alpha_line(result)),
            _values(result),
            _claims(result),
            Heading("Points that an audit should note"),
            Bullets(NOTES),
        ],
    )


def cells_document(result: Reproduction) -> Document:
    rows = [
        [name, cell.row, cell.column, cell.printed, str(cell.computed), cell.verdict]
        for name, table in result.tables.items()
        for cell in table.cells
    ]
    header = ["table", "row", "column", "printed", "computed", "verdict"]
    return Document(_TITLE, [Table("Printed cells", header, rows)])


def paper_json(result: Reproduction) -> dict[str, object]:
    agreeing, printed = _agreement(result)
    return {
        "verdict": result.verdict,
        "cells_printed": printed,
        "cells_agreeing": agreeing,
        "tables": [
            {"name": name, "cells": [vars(cell) for cell in table.cells]}
            for name, table in result.tables.items()
        ],
        "examples": [
            {
                "name": name,
                "value": solution.value,
                "vbar": [solution.vbar(1, m) for m in range(solution.instance.units + 1)],
                **check_json(result.checks[name]),
            }
            for name, solution in result.solutions.items()
        ],
        "alpha_range": range_json(result.alpha_range),
        "notes": NOTES,
    }
