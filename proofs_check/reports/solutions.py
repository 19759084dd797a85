"""The result of `solve`."""

from collections.abc import Iterator

from exact import limits
from exact.arithmetic.intervals import to_digits
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance, classes_of
from exact.model.schedule import schedule_of
from exact.results import solution_tables
from exact.results.period import Period
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.results.table_model import Table
from exact.results.value import Value
from exact.solvers.backward_run import run_of
from proofs_check.claims.verdicts import hypotheses_sentence
from proofs_check.rendering.document import Block, Document, Paragraph, Tables
from proofs_check.reports import revenue
from proofs_check.reports.revenue import NO_VIEWS, Views

_TITLE = "Optimal allocation"


def enforce_output_limit(solution: Solution) -> None:
    size = run_of(solution).size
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
        Paragraph(
            solution_tables.description(solution), "" if solution.width_reached else "unsure"
        ),
        Paragraph(hypotheses_sentence(hypotheses(solution.instance))),
    ]


def value_document(solution: Value, places: int | None, *, at_a_glance: bool) -> Document:
    notes = list(map(Paragraph, revenue.class_notes(solution.instance)))
    if at_a_glance:
        headline = Paragraph(solution_tables.headline(solution, places))
        return Document(_TITLE, [headline, *_summary(solution), *notes])
    row = [1, solution.instance.units, to_digits(solution.value, solution.digits)]
    return Document(
        _TITLE, [*_summary(solution), *notes, Table("Value", ["n", "m", "Vbar"], [row])]
    )


def glance_document(solution: Solution, views: Views, width: int) -> Document:
    tables = revenue.at_a_glance(solution, views, width)
    if not tables:
        *policies, values = solution_tables.glance(solution, width)
        tables = [Tables(policies), values]
    elif not (views.are_asked or classes_of(solution.instance)):
        tables.append(solution_tables.vbar_table(solution))
    return Document(
        _TITLE,
        [
            Paragraph(solution_tables.headline(solution, views.places)),
            *_summary(solution),
            Paragraph(solution_tables.coverage(schedule_of(solution), solution.periods)),
            *tables,
            *map(Paragraph, _what_else(solution.instance, views)),
        ],
    )


def _what_else(instance: Instance, views: Views) -> Iterator[str]:
    if classes_of(instance) and not views.are_asked:
        yield "For the values: --of vbar, or --bid-prices."
    elif not views.of:
        every_state = "every state" if views.are_asked else "V, and for every state"
        yield f"For {every_state} in full: --format csv, json, markdown or latex."


def full_document(solution: Solution, views: Views) -> Document:
    coverage = Paragraph(solution_tables.coverage(schedule_of(solution), solution.periods))
    tables = revenue.in_full(solution, views) or [solution_tables.state_table(solution)]
    blocks = [*_summary(solution), coverage, *tables]
    if classes_of(solution.instance) and not views.are_asked:  # no table has the value
        blocks.insert(0, Paragraph(solution_tables.headline(solution, views.places)))
    return Document(_TITLE, blocks)


def solution_json(solution: Solution | Value, views: Views = NO_VIEWS) -> dict[str, object]:
    enclosed = {"digits": solution.digits, "width_reached": solution.width_reached}
    return {
        "kind": solution.kind,
        "method": solution.method,
        **(enclosed if solution.kind == "enclosure" else {}),
        "hypotheses": hypotheses(solution.instance),
        "value": to_digits(solution.value, solution.digits),
        **({} if isinstance(solution, Value) else _states_json(solution, views)),
        "repeats_from": solution.repeats_from,
    }


def _states_json(solution: Solution, views: Views) -> dict[str, object]:
    return {**revenue.views_json(solution, views), "periods": _periods(solution, views)}


def _periods(solution: Solution, views: Views) -> Iterator[dict[str, object]]:
    for n in solution.periods:
        period = period_of(solution, n)
        yield {
            "n": n,
            "q": to_digits(solution.q(n), solution.digits),
            "vbar": [to_digits(value, solution.digits) for value in period.vbar.numbers()],
            "targets": (_target(solution, period, index) for index in range(len(period.v))),
            **revenue.period_json(solution, n, views),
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
