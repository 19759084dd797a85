"""The result of `solve --policy`."""

from collections.abc import Iterator
from operator import itemgetter

from exact.arithmetic import reals
from exact.model.hypotheses import hypotheses
from exact.model.schedule import schedule_of
from exact.results import solution_tables
from exact.results.policy import Policy, policy_tables
from exact.results.table_model import Content, Table
from proofs_check.claims.verdicts import hypotheses_sentence
from proofs_check.rendering.document import Block, Document, Paragraph, Tables
from proofs_check.rendering.json_text import Written


def _document(policy: Policy, body: Block) -> Document:
    certified = "Every k is certified" if policy.is_decided else "Some k are undecided"
    return Document(
        "Optimal policy",
        [
            Paragraph(f"{certified}, by the {policy.method} method. Ties are not marked."),
            Paragraph(hypotheses_sentence(hypotheses(policy.instance))),
            Paragraph(solution_tables.coverage(schedule_of(policy), policy.periods)),
            body,
        ],
    )


def glance_document(policy: Policy, width: int) -> Document:
    return _document(policy, Tables(policy_tables(policy, width)))


def full_document(policy: Policy) -> Document:
    rows: Iterator[list[Content]] = (
        [n, m, i, target.name or "", "undecided" if k is None else k]
        for n in policy.periods
        for i, target in enumerate(policy.instance.targets, 1)
        for m, k in enumerate(policy.row(n, i))
    )
    return _document(policy, Table("Policy", ["n", "m", "i", "name", "k"], rows))


def policy_json(policy: Policy, digits: int) -> dict[str, object]:
    # There may be millions of k, but only so many different ones.
    texts = {k: str(k) for k in range(policy.instance.units + 1)} | {None: "null"}

    def written(row: list[int | None]) -> Written:
        return Written(f"[{', '.join(itemgetter(*row, None)(texts)[:-1])}]")

    periods = (
        {
            "n": n,
            "q": reals.as_number(schedule_of(policy).q(n), 4 * digits + 16),
            "targets": [
                {"name": target.name, "k": written(policy.row(n, i))}
                for i, target in enumerate(policy.instance.targets, 1)
            ],
        }
        for n in policy.periods
    )
    return {
        "kind": policy.kind,
        "method": policy.method,
        "hypotheses": hypotheses(policy.instance),
        "periods": periods,
        "repeats_from": policy.repeats_from,
    }
