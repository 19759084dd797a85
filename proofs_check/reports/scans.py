"""The result of `scan`."""

from collections.abc import Callable, Iterator, Set
from fractions import Fraction
from itertools import islice

from exact.arithmetic.intervals import Number, as_interval
from exact.results.decimals import rounding_note, to_figures
from exact.results.table_model import Cell, Content, Table, as_given
from proofs_check.claims.verdicts import TONES, witness_text
from proofs_check.columns import MISSING, UNDECIDED, rule_note
from proofs_check.rendering.document import Block, Document, Paragraph
from proofs_check.reports.checks import witness_json
from proofs_check.scanning.results import GridPoint, Scan, ScanRow, headings

_MOST_ON_A_SCREEN = 50


def _place(point: GridPoint) -> list[Content]:
    return list(map(as_given, point.values()))


def _reasons(result: Scan) -> Iterator[str]:
    """Why points are undecided."""
    if result.partial:
        yield (
            f"At {result.partial:,} it holds in the periods examined, as check would say, but the "
            "horizon is endless and no finite check covers it."
        )
    if others := len(result.undecided) - result.partial:
        yield f"At {others:,} there is nothing to compare, or enclosures overlap; check says which."


def _summary(result: Scan) -> list[Block]:
    stopped = "Interrupted after " if result.interrupted else ""
    exactly = result.solved_exactly
    summary = (
        f"{stopped}{result.points:,} points: {result.claim} holds at {result.holds:,}, fails at "
        f"{len(result.failures):,}, and is undecided at {len(result.undecided):,}."
    )
    method = f"The definition solver judged {exactly:,}; the rest hold under a proved error bound."
    blocks: list[Block] = [Paragraph(summary, TONES[result.verdict]), Paragraph(method)]
    if result.rule:
        blocks.append(Paragraph(rule_note(result.rule)))
    return [*blocks, *map(Paragraph, _reasons(result))]


def _verdicts(result: Scan) -> list[Cell]:
    """Of the claim, for each row."""
    words = {tuple(at.values()): "undecided" for at in result.undecided}
    words |= {tuple(at.values()): "fails" for at, _ in result.failures}
    verdicts = (words.get(tuple(row.at.values()), "holds") for row in result.rows)
    return [Cell(word, tone=TONES[word]) for word in verdicts]


def _shown(result: Scan, value_cell: Callable[[Number], Cell], counts: Set[str]) -> Table:
    def cell(row: ScanRow, at: int) -> Cell:
        value = row.values[at]
        if value is None:
            return Cell(UNDECIDED, tone="unsure") if at in row.undecided else Cell(MISSING)
        is_count = result.show[at] in counts and isinstance(value, Fraction)
        return Cell(int(as_interval(value).lo)) if is_count else value_cell(value)

    header = [*headings(result.axes), *result.show]
    rows: list[list[Cell | Content]] = [
        [*_place(row.at), *(cell(row, at) for at in range(len(result.show)))] for row in result.rows
    ]
    if result.claim:
        header.append("verdict")
        rows = [[*row, verdict] for row, verdict in zip(rows, _verdicts(result), strict=True)]
    return Table("", header, rows, keys=len(result.axes))


def _table_document(
    result: Scan, at_a_glance: bool, places: int | None, counts: Set[str]
) -> Document:
    blocks = _summary(result) if result.claim else []
    if result.interrupted and not result.claim:
        blocks.append(Paragraph(f"Interrupted after {result.points:,} points.", "unsure"))
    blocks.append(_shown(result, to_figures if at_a_glance and places is None else Cell, counts))
    notes = [] if result.claim or not result.rule else [rule_note(result.rule)]
    if places is not None:
        notes.append(rounding_note(places))
    if any(row.undecided for row in result.rows):
        notes.append("No bounds are known on an undecided value, such as a sum without end.")
    blocks += map(Paragraph, notes)
    return Document("Values on a grid", blocks)


def scan_document(
    result: Scan, *, fits_a_screen: bool, places: int | None = None, counts: Set[str] = frozenset()
) -> Document:
    """`counts` are those of the expressions shown that are whole numbers by their form."""
    if result.show:
        return _table_document(result, fits_a_screen, places, counts)
    blocks = _summary(result)
    rows: list[list[Cell | Content]] = [
        [*_place(at), Cell("fails", tone="bad"), witness_text(witness).partition(" at ")[0]]
        for at, witness in result.failures
    ]
    rows += [[*_place(at), Cell("undecided", tone="unsure"), ""] for at in result.undecided]
    shown = list(islice(rows, _MOST_ON_A_SCREEN if fits_a_screen else None))
    more = f"{len(rows) - len(shown):,} more: --format csv." if len(rows) > len(shown) else ""
    if shown or not fits_a_screen:
        blocks.append(Table("", [*headings(result.axes), "verdict", "witness"], shown, more))
    return Document("A claim on a grid", blocks)


def scan_json(result: Scan) -> dict[str, object]:
    failures = ({"at": at, "witness": witness_json(witness)} for at, witness in result.failures)
    plain = {name: x for name, x in vars(result).items() if name not in ("axes", "show", "rows")}
    rows = ({"at": row.at, "values": row.values} for row in result.rows)
    shown = {"show": result.show, "rows": rows} if result.show else {}
    return {**plain, "verdict": result.verdict, "failures": failures, **shown}
