"""The result of `solve --policy`, or of a policy with bounds on the value."""

from collections.abc import Callable, Iterator, Sequence

from exact.arithmetic import reals
from exact.model.hypotheses import hypotheses
from exact.model.schedule import schedule_of
from exact.results import solution_tables
from exact.results.policy import Policy, policy_tables, stored_row
from exact.results.table_model import Content, Table
from exact.results.value import Value
from proofs_check.claims.verdicts import hypotheses_sentence
from proofs_check.rendering.document import Block, Document, Paragraph, Tables
from proofs_check.rendering.json_text import Written
from proofs_check.reports import revenue
from proofs_check.reports.revenue import Views
from proofs_check.reports.solutions import solution_json

_MOST_K_ONE_BY_ONE = 500_000


def _document(policy: Policy, body: Sequence[Block], value: Value | None, views: Views) -> Document:
    certified = "Every k is certified" if policy.is_decided else "Some k are undecided"
    blocks: list[Block] = [
        Paragraph(f"{certified}, by the {policy.method} method. Ties are not marked."),
        Paragraph(hypotheses_sentence(hypotheses(policy.instance))),
        Paragraph(solution_tables.coverage(schedule_of(policy), policy.periods)),
    ]
    if value:
        bounds = solution_tables.headline(value, views.places), solution_tables.description(value)
        blocks[:0] = map(Paragraph, bounds)
    return Document("Optimal policy", [*blocks, *body])


def glance_document(
    policy: Policy, views: Views, width: int, value: Value | None = None, advice: str = ""
) -> Document:
    tables = revenue.at_a_glance(policy, views, width) or [Tables(policy_tables(policy, width))]
    return _document(policy, [*tables, Paragraph(advice)] if advice else tables, value, views)


def full_document(policy: Policy, views: Views, value: Value | None = None) -> Document:
    rows: Iterator[list[Content]] = (
        [n, m, i, target.name or "", "undecided" if k is None else k]
        for n in policy.periods
        for i, target in enumerate(policy.instance.targets, 1)
        for m, k in enumerate(policy.row(n, i))
    )
    every_k = Table("Policy", ["n", "m", "i", "name", "k"], rows)
    return _document(policy, revenue.in_full(policy, views) or [every_k], value, views)


def _row_writer(policy: Policy) -> Callable[[int, int], object]:
    """From n and i to k's row for JSON. Millions of k are looked up as text, a row at once."""
    units = policy.instance.units
    if len(policy.periods) * len(policy.instance.targets) * units < _MOST_K_ONE_BY_ONE:
        return policy.row
    import numpy

    texts = numpy.array([f"{k}, " for k in (*range(units + 1), "null")], dtype=bytes)

    def written(n: int, i: int) -> Written:
        padded = texts.take(stored_row(policy, n, i)).tobytes()  # an undecided k is -1
        return Written(f"[{padded.translate(None, bytes(1)).decode()[:-2]}]")

    return written


def policy_json(
    policy: Policy, views: Views, digits: int, value: Value | None = None, *, in_full: bool = True
) -> dict[str, object]:
    """With a `value`, it has that result's keys too. Unless `in_full`, it lists no periods."""
    row = _row_writer(policy)
    periods = (
        {
            "n": n,
            "q": reals.as_number(schedule_of(policy).q(n), 4 * digits + 16),
            "targets": [
                {"name": target.name, "k": row(n, i)}
                for i, target in enumerate(policy.instance.targets, 1)
            ],
            **revenue.period_json(policy, n, views),
        }
        for n in policy.periods
    )
    return {
        "kind": policy.kind,
        "method": policy.method,
        "hypotheses": hypotheses(policy.instance),
        **(solution_json(value) if value else {}),
        **revenue.views_json(policy, views),
        **({"periods": periods} if in_full else {}),
        "repeats_from": policy.repeats_from,
    }
