"""The result of `scan`."""

from collections.abc import Iterator
from itertools import islice

from exact.arithmetic.rationals import approximate, to_fraction, to_text
from exact.results.table_model import Cell, Content, Table
from proofs_check.claims.verdicts import TONES, witness_text
from proofs_check.rendering.document import Block, Document, Paragraph
from proofs_check.reports.checks import witness_json
from proofs_check.scanning.scanner import GridPoint, Scan, headings

_MOST_ON_A_SCREEN = 50


def _place(point: GridPoint) -> Iterator[str]:
    for value in point.values():
        decimal = approximate(value, 12)
        yield decimal if to_fraction(decimal) == value else to_text(value)


def _reasons(result: Scan) -> Iterator[str]:
    """Why points are undecided."""
    if result.partial:
        yield (
            f"At {result.partial:,} it holds in the periods examined, as check would say, but the "
            "horizon is endless and no finite check covers it."
        )
    if others := len(result.undecided) - result.partial:
        yield f"At {others:,} there is nothing to compare, or enclosures overlap; check says which."


def scan_document(result: Scan, *, fits_a_screen: bool) -> Document:
    stopped = "Interrupted after " if result.interrupted else ""
    exactly = result.solved_exactly
    summary = (
        f"{stopped}{result.points:,} points: {result.claim} holds at {result.holds:,}, fails at "
        f"{len(result.failures):,}, and is undecided at {len(result.undecided):,}."
    )
    method = f"The definition solver judged {exactly:,}; the rest hold under a proved error bound."
    blocks: list[Block] = [Paragraph(summary, TONES[result.verdict]), Paragraph(method)]
    if result.rule:
        blocks.append(Paragraph(f"W and Wbar are those of the rule {result.rule}."))
    blocks += map(Paragraph, _reasons(result))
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
    plain = {name: value for name, value in vars(result).items() if name != "axes"}
    return {**plain, "verdict": result.verdict, "failures": failures}
