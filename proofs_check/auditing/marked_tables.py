"""Judged cells as tables: laid out as they were printed, or one to a row."""

from collections.abc import Iterable, Iterator, Sequence

from exact.results.table_model import Cell, Content, Table, Tone
from proofs_check.auditing.judging import AuditCell, term_of

_MARKS: dict[str, tuple[str, Tone]] = {
    "exact": ("", ""),
    "rounded": ("r", ""),
    "truncated": ("t", ""),
    "close": ("c", ""),
    "tie": ("*", "unsure"),
    "undecided": ("?", "unsure"),
    "wrong": ("X", "bad"),
}
_LOSS = "The loss is the expected reward given up in that state, if later choices are optimal."


def marked_grid(cells: Sequence[AuditCell], corner: str) -> Table:
    columns = dict.fromkeys(cell.column for cell in cells)
    rows: dict[str, dict[str, Cell]] = {}
    for cell in cells:
        mark, tone = _MARKS[cell.verdict]
        rows.setdefault(cell.row, {})[cell.column] = Cell(cell.printed, f" {mark}".rstrip(), tone)
    body = [[label, *(row.get(column, "") for column in columns)] for label, row in rows.items()]
    seen = {cell.verdict for cell in cells} - {"exact"}
    used = [word for word in _MARKS if word in seen]
    legend = "; ".join(f"{_MARKS[word][0]} {word}" for word in used)
    return Table("As printed", [corner, *columns], body, legend and f"{legend}; no mark: exact.")


def particulars(cells: Sequence[AuditCell], title: str, note: str = "") -> Table:
    has_losses = any(cell.loss is not None or cell.remark for cell in cells)

    def rows() -> Iterator[list[Cell | Content]]:
        for cell in cells:
            row: list[Cell | Content] = [cell.row, cell.column, term_of(cell), cell.printed]
            row.append("" if cell.computed is None else cell.computed)
            row.append(Cell(cell.verdict, tone=_MARKS[cell.verdict][1]))
            if has_losses:
                row.append(cell.remark if cell.loss is None else cell.loss)
            yield row

    header = ["row", "column", "entry", "printed", "computed", "verdict"]
    if has_losses:
        header.append("loss")
    explanation = _LOSS if any(cell.loss is not None for cell in cells) else ""
    return Table(title, header, rows(), f"{note} {explanation}".strip())


def not_exact(cells: Iterable[AuditCell]) -> list[AuditCell]:
    """The gravest first."""
    order = list(reversed(_MARKS))
    others = (cell for cell in cells if cell.verdict != "exact")
    return sorted(others, key=lambda cell: order.index(cell.verdict))
