"""The result of `solve`."""

from collections.abc import Iterator

from exact import limits, views
from exact.assumptions import hypotheses
from exact.intervals import to_digits
from exact.rows import Period
from exact.solution import Solution, period_of
from exact.tables import Table
from exact.value import Value
from proofs_check.rendering.document import Block, Document, Paragraph, Tables
from proofs_check.reports.checks import hypotheses_sentence

_TITLE = "Optimal allocation"


def enforce_output_limit(solution: Solution) -> None:
    size = solution._run.size
    numbers = len(solution.periods) * (size.targets + 1) * (size.units + 1)
    limits.OUTPUT.enforce(
        numbers * (10 + size.mean_bits * 0.6), "use --value, --policy or --periods"
    )


def has_undecided_k(solution: Solution) -> bool:
    if solution.kind == "exact":
        return False
    return any(row.lo != row.hi for n in solution.periods for row in period_of(solution, n).k)


def _summary(solution: Solution | Value) -> list[Block]:
    return [
        Paragraph(views.description(solution), "" if solution.width_reached else "unsure"),
        Paragraph(hypotheses_sentence(hypotheses(solution.instance))),
    ]


def value_document(solution: Value, *, at_a_glance: bool) -> Document:
    if at_a_glance:
        return Document(_TITLE, [Paragraph(views.headline(solution)), *_summary(solution)])
    row = [1, solution.instance.units, to_digits(solution.value, solution.digits)]
    return Document(_TITLE, [*_summary(solution), Table("Value", ["n", "m", "Vbar"], [row])])


def glance_document(solution: Solution, width: int) -> Document:
    *policies, values = views.glance(solution, width)
    return Document(
        _TITLE,
        [
            Paragraph(views.headline(solution)),
            *_summary(solution),
            Paragraph(views.coverage(solution._schedule, solution.periods)),
            Tables(policies),
            values,
            Paragraph("For V, and for every state in full: --format csv, json, markdown or latex."),
        ],
    )


def full_document(solution: Solution) -> Document:
    coverage = Paragraph(views.coverage(solution._schedule, solution.periods))
    return Document(_TITLE, [*_summary(solution), coverage, views.state_table(solution)])


def solution_json(solution: Solution | Value) -> dict[str, object]:
    enclosed = {"digits": solution.digits, "width_reached": solution.width_reached}
    return {
        "kind": solution.kind,
        "method": solution.method,
        **(enclosed if solution.kind == "enclosure" else {}),
        "hypotheses": hypotheses(solution.instance),
        "value": to_digits(solution.value, solution.digits),
        **({} if isinstance(solution, Value) else {"periods": _periods(solution)}),
        "repeats_from": solution.repeats_from,
    }


def _periods(solution: Solution) -> Iterator[dict[str, object]]:
    for n in solution.periods:
        period = period_of(solution, n)
        yield {
            "n": n,
            "q": to_digits(solution.q(n), solution.digits),
            "vbar": [to_digits(value, solution.digits) for value in period.vbar.numbers()],
            "targets": (_target(solution, period, index) for index in range(len(period.v))),
        }


def _target(solution: Solution, period: Period, index: int) -> dict[str, object]:
    lo, hi, _ = period.k[index]
    choices = [period.choices(m, index) for m in range(len(lo))]
    certainty = {"optimal_is_certain": [choice.certain for choice in choices]}
    return {
        "name": solution.instance.targets[index].name,
        "v": [to_digits(value, solution.digits) for value in period.v[index].numbers()],
        "k": [least if least == most else None for least, most in zip(lo, hi, strict=True)],
        "optimal": [choice.optimal for choice in choices],
        **(certainty if solution.kind == "enclosure" else {}),
    }
