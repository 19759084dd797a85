"""The result of `evaluate`."""

from collections.abc import Callable

from exact.arithmetic.intervals import Interval, Number, brief_number
from exact.results.decimals import rounding_note, stated_to_places, to_figures
from exact.results.table_model import Cell, Content, Table, readable_text
from proofs_check.comparing.results import OPTIMUM, Comparison
from proofs_check.rendering.document import Block, Bullets, Document, Paragraph
from proofs_check.reports.revenue import class_notes

_MEANINGS = {
    "known": "if told the number of periods",
    "prophet": "if told that, and every target",
    "fluid": "if the units had to suffice only on average",
}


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


def _optimum(result: Comparison, places: int | None) -> str:
    if places is not None:
        return stated_to_places("the optimum", result.value, places)
    if isinstance(result.value, Interval):
        return f"the optimum is in {brief_number(result.value)}"
    return f"the optimum is {readable_text(result.value)}"


def comparison_document(
    result: Comparison,
    *,
    at_a_glance: bool,
    places: int | None = None,
    offers_fractions: bool = False,
) -> Document:
    blocks: list[Block] = [
        Paragraph(f"With {result.instance.units} units from period 1, {_optimum(result, places)}."),
        _table(result, to_figures if at_a_glance and places is None else Cell),
        _precision(result) if places is None else Paragraph(rounding_note(places)),
        *map(Paragraph, class_notes(result.instance)),
    ]
    if offers_fractions:
        blocks.append(Paragraph("The exact fractions would take longer. For them, add --exact."))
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
