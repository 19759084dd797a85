"""The result of `stress`."""

from collections.abc import Iterable

from exact.arithmetic.rationals import approximate
from exact.results.table_model import Cell, Content, Table
from proofs_check.claims.verdicts import TONES, dropped_phrase
from proofs_check.rendering.document import Block, Document, Heading, Paragraph, Verbatim
from proofs_check.reports.searches import instance_blocks, instances_json
from proofs_check.stressing.results import BOUNDS_IN_ORDER, CROSS_CHECK, Stress, StressRow, combined

_COUNTS = ("instances", "comparisons", "tight", "undecided", "failures")
_FINDINGS = {
    "holds": "No failure. That is evidence, not proof.",
    "fails": "FAILURES were found.",
    "undecided": "No failure, but some claim was vacuous, skipped or had undecided comparisons.",
}


def _counts(row: StressRow) -> list[Content]:
    return [getattr(row, name) for name in _COUNTS]


def _finding(row: StressRow) -> Cell:
    word = (
        {"holds": "no failure"}.get(row.verdict, row.verdict)
        if row.comparisons or row.skipped
        else "vacuous"
    )
    return Cell(word, tone=TONES[row.verdict])


def _by_family(result: Stress) -> Iterable[list[Content]]:
    for family in dict.fromkeys(row.family for row in result.rows if row.instances):
        rows = [row for row in result.rows if row.family == family]
        yield [family, rows[0].instances, *_counts(combined(rows, "all", family))[1:]]


def _failures(result: Stress) -> Iterable[Block]:
    for row in result.totals:
        if failure := row.first_failure:
            yield Heading(f"First failure of {row.claim}")
            yield Paragraph(f"Instance {failure.index}: {failure.description}. To replay it:")
            yield Verbatim(failure.replay)
            if result.instances == 1:
                yield from instance_blocks(failure.instance, failure.other)


def stress_document(result: Stress, *, in_detail: bool) -> Document:
    stopped = "Interrupted after " if result.interrupted else ""
    heading = (
        f"{stopped}{result.instances:,} instances, seed {result.seed}, "
        f"{dropped_phrase(result.dropped, result.assumed, result.rule)}. "
        f"{_FINDINGS[result.verdict]}"
    )
    blocks: list[Block] = [Paragraph(heading, TONES[result.verdict])]
    if result.assumed:
        blocks.append(Paragraph(f"{result.not_admitted:,} of them were not admitted."))
    blocks += [
        Paragraph(f"{row.claim} was skipped on {row.skipped:,} of them: {row.skipped_because}.")
        for row in result.totals
        if row.skipped
    ]
    if in_detail:
        rows = [
            [row.claim, row.family, *_counts(row), getattr(row.first_failure, "replay", "")]
            for row in (*result.totals, *result.rows)
        ]
        blocks.append(Table("By claim and family", ["claim", "family", *_COUNTS, "replay"], rows))
    else:
        slacks = [approximate(r.least_slack, 2) if r.least_slack else "" for r in result.totals]
        header = ["claim", "finding", *_COUNTS]
        totals: list[list[Cell | Content]] = [
            [row.claim, _finding(row), *_counts(row)] for row in result.totals
        ]
        note = f"Failures count instances. {CROSS_CHECK} compares independent solvers."
        if any(row.claim == BOUNDS_IN_ORDER for row in result.totals):
            note += f" {BOUNDS_IN_ORDER} compares a rule, the optimum and the three bounds."
        if any(slacks):
            header.append("slack")
            totals = [[*row, slack] for row, slack in zip(totals, slacks, strict=True)]
            note += " The slack is the least that the guided search left, as a share of the largest"
            note += " reward."
        blocks += [
            Table("By claim", header, totals, note),
            Table(
                "By family",
                ["family", *_COUNTS],
                list(_by_family(result)),
                "For each claim on each family: --detail.",
            ),
        ]
    return Document("The claims under stress", [*blocks, *_failures(result)])


def _row_json(row: StressRow) -> dict[str, object]:
    failure = row.first_failure
    return {
        **vars(row),
        "verdict": row.verdict,
        "first_failure": failure
        and {**vars(failure), **instances_json(failure.instance, failure.other)},
    }


def stress_json(result: Stress) -> dict[str, object]:
    return {
        **vars(result),
        "verdict": result.verdict,
        "totals": [_row_json(row) for row in result.totals],
        "rows": [_row_json(row) for row in result.rows],
    }
