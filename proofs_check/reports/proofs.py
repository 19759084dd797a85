"""The result of `prove`."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.results.table_model import Cell, Content, Table
from proofs_check.proving.results import LEFT_TO_PAPER, ClaimProof, CoqCheck, Need, Proof
from proofs_check.rendering.document import Block, Bullets, Document, Heading, Paragraph, Verbatim
from proofs_check.reports.checks import witness_json
from proofs_check.searching.problem import size_of

_TITLE = "The claims for all instances"
_REJECTED = "REJECTED by Coq. This is a fault of seqalloc; please report it."
_DID_NOT_RUN = "NOT CHECKED by Coq, which could not run. The verdict stands on the kernel alone."
_TERMS = (
    "The terms are defined in Model.v, and are those of the paper's model. For the wider one, "
    "give the proof file `paper` to prove --file with --coq."
)


def _outline(proof: ClaimProof, with_premises: bool) -> list[Block]:
    uses = ", ".join(proof.uses) or "no hypothesis"
    builds_on = f"; builds on {', '.join(proof.builds_on)}" if proof.builds_on else ""
    status = "All steps proved" if proof.proved else "NOT PROVED"
    lines = [f"{step.id}, {step.result}: {step.summary}." for step in proof.obligations]
    if with_premises:
        premises = ("; ".join(step.premises) for step in proof.obligations)
        lines = [f"{line} Premises: {each}." for line, each in zip(lines, premises, strict=True)]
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


def coq_section(coq: CoqCheck, heading: str, terms: str) -> Iterator[Block]:
    """`terms` says where a reader finds what the statements mean."""
    yield Heading(heading)
    if coq.problem:
        outcome = _REJECTED if coq.rejected else _DID_NOT_RUN
        yield Paragraph(f"{outcome} The sources are in {coq.folder}.", "unsure")
        yield Paragraph(coq.problem)
        return
    for used, theorems in groupby(coq.theorems, lambda theorem: theorem.axioms):
        yield from (Verbatim(f"Theorem {each.name} : {each.statement}.") for each in theorems)
        axioms = ", ".join(axiom.rpartition(".")[2] for axiom in used)
        yield Bullets([f"Axioms: {axioms or 'none'}."])
    yield Paragraph(
        f"Checked by Coq {coq.version}, induction and limit included, and confirmed by coqchk. No "
        f"axiom is used but those named, which are the standard library's. {terms}",
        "good",
    )


def proof_document(proof: Proof, *, with_premises: bool) -> Document:
    obligations = [each for claim in proof.claims for each in claim.obligations]
    proved = sum(each.result == "proved" for each in obligations)
    summary = (
        f"{proved} of {len(obligations)} steps are proved, for every M and all real data. Each was "
        f"found by {proof.solver}, and checked by the kernel."
    )
    note = (
        "Each failure is strict, and was checked just now on an instance of that many units, "
        "targets and periods that meets the other hypotheses; --format json has the instances."
    )
    return Document(
        _TITLE,
        [
            Paragraph(summary, "good" if proved == len(obligations) else "unsure"),
            Paragraph("Below, U is q_n Vbar(n+1,.), and a prime marks a second instance."),
            *(block for claim in proof.claims for block in _outline(claim, with_premises)),
            Heading("What the kernel takes for granted, and --coq proves"),
            Bullets(LEFT_TO_PAPER),
            _needs_table("Which claim needs which hypothesis", proof, HYPOTHESES, ""),
            _needs_table("What survives in the wider model", proof, RESTRICTIONS, note),
            *(coq_section(proof.coq, "The whole paper in Coq", _TERMS) if proof.coq else ()),
        ],
    )


def coq_json(coq: CoqCheck) -> dict[str, object]:
    return {"checked": coq.checked, **vars(coq), "theorems": [vars(x) for x in coq.theorems]}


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
        "coq": proof.coq and coq_json(proof.coq),
    }
