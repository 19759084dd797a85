"""A table over parameters against the truth: the instance is solved anew at each of its points."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from exact.errors import LimitError
from exact.evaluating.narrowing import Precision
from exact.model.instance import Instance
from exact.progress import tracked
from proofs_check.auditing.judging import ExpressionCell, digits_to_judge
from proofs_check.auditing.printed_values import CellVerdict, judge_value
from proofs_check.auditing.reading.layouts import ValueEntry
from proofs_check.claims.writing import listed
from proofs_check.columns import MISSING, Outcome, outcomes_at


def _cell(entry: ValueEntry, truth: Outcome, tolerance: Fraction | None) -> ExpressionCell:
    verdict: CellVerdict
    remark = ""
    if truth.lack == MISSING:
        verdict, remark = "wrong", "the expression has no value here"
    elif truth.value is None:
        verdict, remark = "undecided", "no bounds on the expression are known"
    elif entry.figure.value in truth.tied:
        verdict = "tie"
    else:
        verdict = judge_value(entry.figure, truth.value, tolerance)
    return ExpressionCell(
        row=entry.row,
        column=entry.column,
        printed=entry.printed,
        computed=truth.value,
        verdict=verdict,
        of="expression",
        n=0,
        m=0,
        i=None,
        remark=remark,
        expression=entry.expression.heading,
        at=entry.at,
    )


def judge_values(
    entries: Sequence[ValueEntry], instance: Instance, tolerance: Fraction | None
) -> tuple[ExpressionCell, ...]:
    precision = Precision(digits_to_judge(entry.figure for entry in entries))
    by_point: dict[tuple[tuple[str, Fraction], ...], list[int]] = defaultdict(list)
    for position, entry in enumerate(entries):
        by_point[tuple(entry.at.items())].append(position)
    judged = {}
    for point, positions in tracked(by_point.items(), len(by_point), "solving each row"):
        columns = [entries[position].expression for position in positions]
        try:
            truths = outcomes_at(instance, dict(point), columns, precision)
        except LimitError:
            truths = outcomes_at(instance, dict(point), columns, precision._replace(encloses=True))
        for position, truth in zip(positions, truths, strict=True):
            judged[position] = _cell(entries[position], truth, tolerance)
    return tuple(judged[position] for position in range(len(entries)))


def reading_of(entries: Sequence[ValueEntry]) -> str:
    expressions = list(dict.fromkeys(entry.expression.heading for entry in entries))
    names = list(dict.fromkeys(name for entry in entries for name in entry.at))
    if not names:
        return "values of the instance as it is"
    rules = {entry.expression.rule.text for entry in entries if entry.expression.rule}
    followed = f"; the rule is {min(rules)}" if len(rules) == 1 else ""
    return f"{listed(expressions)}, over {listed(names)}{followed}"
