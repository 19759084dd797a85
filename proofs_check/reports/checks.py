"""The result of `check`."""

from proofs_check.claims.verdicts import (
    Assumption,
    Check,
    Witness,
    hypotheses_sentence,
    ties_sentence,
    verdict_table,
)
from proofs_check.rendering.document import Block, Bullets, Document, Paragraph

_COUNTS = ("comparisons", "tight", "undecided", "failures", "periods", "partial")


def _assumption_remark(assumption: Assumption) -> str:
    if assumption.witness:
        return f"The assumption {assumption.statement} is NOT MET. {assumption.witness}."
    state = "is met" if assumption.met else "is not established, so no failure counts"
    return f"The assumption {assumption.statement} {state}."


def remarks(check: Check) -> list[str]:
    found = list(map(_assumption_remark, check.assumptions))
    is_admitted = all(assumption.met is not False for assumption in check.assumptions)
    for claim in check.claims:
        if claim.witness:
            count = f"{claim.failures:,} of {claim.comparisons:,} comparisons"
            ties = ties_sentence(claim.witness)
            found.append(f"{claim.id} fails in {count}. {claim.witness}. {ties}".strip())
        elif claim.vacuous and is_admitted:
            found.append(f"{claim.id} is vacuous: this instance gives it nothing to compare.")
        elif claim.undecided and claim.id == claim.statement:
            found.append(
                f"{claim.id}: {claim.undecided:,} comparisons are undecided. Enclosures overlap, "
                "which more --digits may mend, or a term lies past the --periods solved."
            )
        elif claim.undecided:
            found.append(
                f"{claim.id}: in {claim.undecided:,} comparisons the enclosures overlap. More "
                "--digits may part them, unless the two sides are truly equal."
            )
    found += check.notes
    if check.raised_family:
        found.append(f"Raised horizons compared: {check.raised_family}.")
    return found


def check_document(check: Check, *, at_a_glance: bool = True, as_data: bool = False) -> Document:
    numbers = "exact values" if check.kind == "exact" else "enclosures"
    blocks: list[Block] = [
        Paragraph(f"Checked on {numbers} from the definition solver, which tries every j."),
        Paragraph(hypotheses_sentence(check.hypotheses)),
        *([Paragraph(f"W and Wbar are those of the rule {check.rule}.")] if check.rule else []),
        verdict_table(
            check, with_witnesses=not at_a_glance and check.verdict == "fails", as_data=as_data
        ),
    ]
    if found := remarks(check):
        blocks.append(Bullets(found))
    return Document("The claims on one instance", blocks)


def witness_json(witness: Witness | None) -> dict[str, object] | None:
    if witness is None:
        return None
    return {
        **witness.at,
        "statement": witness.statement,
        "left": {"label": witness.left.label, "value": witness.left.value},
        "relation": witness.relation,
        "right": {"label": witness.right.label, "value": witness.right.value},
        "strict": witness.strict,
        "condition": witness.condition or None,
        "raised": witness.raised.to_dict() if witness.raised else None,
    }


def check_json(check: Check) -> dict[str, object]:
    claims = [
        {
            "id": claim.id,
            "statement": claim.statement,
            "verdict": claim.verdict,
            "vacuous": claim.vacuous,
            **{name: getattr(claim, name) for name in _COUNTS},
            "witness": witness_json(claim.witness),
        }
        for claim in check.claims
    ]
    assumptions = [{**vars(x), "witness": witness_json(x.witness)} for x in check.assumptions]
    return {
        "kind": check.kind,
        "hypotheses": check.hypotheses,
        "claims": claims,
        "rule": check.rule,
        "raised_family": check.raised_family,
        "notes": check.notes,
        **({"assumptions": assumptions} if assumptions else {}),
    }
