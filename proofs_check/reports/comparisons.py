"""The result of `evaluate`."""

from collections.abc import Callable
from fractions import Fraction

from exact.arithmetic.intervals import Interval, Number, brief_number
from exact.arithmetic.rationals import approximate
from exact.results.table_model import Cell, Content, Table, readable_text
from proofs_check.comparing.results import OPTIMUM, Comparison
from proofs_check.rendering.document import Block, Bullets, Document, Paragraph

_MEANINGS = {
    "known": "if told the number of periods",
    "prophet": "if told that, and every target",
    "fluid": "if the units had to suffice only on average",
}
_FIGURES = 7


def _at_a_glance(number: Number) -> Cell:
    """Digits that all its values share; else its bounds."""
    if isinstance(number, Interval):
        lo, hi = (approximate(end, _FIGURES) for end in (number.lo, number.hi))
        return Cell(f"≈ {lo}" if Fraction(lo) == Fraction(hi) else f"{number:.{_FIGURES}g}")
    text = approximate(number, _FIGURES)
    return Cell(text if Fraction(text) == number else f"≈ {text}")


def _table(result: Comparison, shown: Callable[[Number], Cell]) -> Table:
    rows: list[list[Cell | Content]] = [
        [x.rule, shown(x.value), shown(x.loss), "" if x.share is None else shown(x.share)]
        for x in result.rules
    ]
    others = {OPTIMUM: result.value, **result.bounds}
    rows += [[name, shown(value), "", ""] for name, value in others.items()]
    note = " ".join(f"{name.title()}: {_MEANINGS[name]}." for name in result.bounds)
    return Table("", ["rule", "value", "loss", "share"], rows, note)


def _precision(result: Comparison) -> Paragraph:
    if result.kind == "exact":
        return Paragraph("Every number is exact.")
    if result.width_reached:
        return Paragraph(
            f"A value that is not exact is enclosed, at most 10^-{result.digits} wide."
        )
    return Paragraph(
        f"Some bounds are wider than 10^-{result.digits}: a rule is undecided somewhere, or the "
        "horizon ends too slowly. They are sound all the same.",
        "unsure",
    )


def comparison_document(result: Comparison, *, at_a_glance: bool) -> Document:
    optimum = (
        brief_number(result.value)
        if isinstance(result.value, Interval)
        else readable_text(result.value)
    )
    blocks: list[Block] = [
        Paragraph(f"With {result.instance.units} units from period 1, the optimum is {optimum}."),
        _table(result, _at_a_glance if at_a_glance else Cell),
        _precision(result),
    ]
    if result.notes:
        blocks.append(Bullets(result.notes))
    if at_a_glance:
        blocks.append(Paragraph("For the numbers in full: --format csv, json, markdown or latex."))
    return Document("Rules beside the optimum", blocks)


def comparison_json(result: Comparison) -> dict[str, object]:
    rules = [
        {"rule": x.rule, "value": x.value, "loss": x.loss, "share": x.share} for x in result.rules
    ]
    enclosed = {"digits": result.digits, "width_reached": result.width_reached}
    return {
        "kind": result.kind,
        **(enclosed if result.kind == "enclosure" else {}),
        "value": result.value,
        "rules": rules,
        "bounds": result.bounds,
        "notes": result.notes,
    }
