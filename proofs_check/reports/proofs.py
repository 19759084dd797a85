"""The result of `prove`."""

from collections.abc import Sequence

from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.results.table_model import Cell, Content, Table
from proofs_check.proving.results import LEFT_TO_PAPER, ClaimProof, Need, Proof
from proofs_check.rendering.document import Block, Bullets, Document, Heading, Paragraph
from proofs_check.reports.checks import TONES, witness_json
from proofs_check.searching.problem import size_of

_TITLE = "The claims for all instances"


def _outline(proof: ClaimProof, with_premises: bool) -> list[Block]:
    uses = ", ".join(proof.uses) or "no hypothesis"
    builds_on = f"; builds on {', '.join(proof.builds_on)}" * bool(proof.builds_on)
    status = "All steps proved" if proof.proved else "NOT PROVED"
    lines = [
        f"{each.id}, {each.result}: {each.summary}."
        + f" Premises: {'; '.join(each.premises)}." * with_premises
        for each in proof.obligations
    ]
    return [
        Heading(f"{proof.id}: {proof.statement}"),
        Paragraph(f"{status}. Uses {uses}{builds_on}.", "good" if proof.proved else "unsure"),
        Bullets(lines),
    ]


def _need_cell(need: Need) -> Cell:
    if need.counterexample:
        return Cell(f"fails at {size_of(need.counterexample)}", tone="bad")
    return Cell("undecided", tone="unsure") if need.needed is None else Cell("proved", tone="good")


def _needs_table(title: str, proof: Proof, hypotheses: Sequence[str], note: str) -> Table:
    rows: dict[str, list[Cell | Content]] = {}
    for need in (need for need in proof.needs if need.hypothesis in hypotheses):
        rows.setdefault(need.claim, [need.claim]).append(_need_cell(need))
    return Table(title, ["claim", *(f"without {x}" for x in hypotheses)], list(rows.values()), note)


def proof_document(proof: Proof, *, with_premises: bool) -> Document:
    obligations = [each for claim in proof.claims for each in claim.obligations]
    proved = sum(each.result == "proved" for each in obligations)
    summary = (
        f"{proved} of {len(obligations)} steps are proved by {proof.solver}, for every M and all "
        "real data. A step counts only if its premises are also shown to be satisfiable."
    )
    note = (
        "Each failure is strict, and was checked just now on an instance of that many units, "
        "targets and periods that meets the other hypotheses; --format json has the instances."
    )
    return Document(
        _TITLE,
        [
            Paragraph(summary, TONES[proof.verdict]),
            Paragraph("Below, U is q_n Vbar(n+1,.), and a 2 marks the larger sequence of q's."),
            *(block for claim in proof.claims for block in _outline(claim, with_premises)),
            Heading("Left to paper"),
            Bullets(LEFT_TO_PAPER),
            _needs_table("Which claim needs which hypothesis", proof, HYPOTHESES, ""),
            _needs_table("What survives in the wider model", proof, RESTRICTIONS, note),
        ],
    )


def proof_json(proof: Proof) -> dict[str, object]:
    return {
        "verdict": proof.verdict,
        "solver": proof.solver,
        "claims": [
            {**vars(claim), "obligations": [vars(each) for each in claim.obligations]}
            for claim in proof.claims
        ],
        "left_to_paper": LEFT_TO_PAPER,
        "needs": [
            {
                **vars(need),
                "counterexample": need.counterexample and need.counterexample.to_dict(),
                "witness": witness_json(need.witness),
            }
            for need in proof.needs
        ],
    }
