"""The result of `prove CLAIM`."""

from collections.abc import Iterator

from proofs_check.claims.verdicts import dropped_phrase
from proofs_check.proving.results import Obligation
from proofs_check.rendering.document import Block, Bullets, Document, Heading, Paragraph
from proofs_check.reports.searches import counterexample_json, refutation
from proofs_check.searching.settling import Settlement

_NOTATION = (
    "U(n,m) is the worth of the units kept, q(n)*Vbar(n+1,m) in the paper's model. An index with a "
    "star is one at which a statement would fail, or a target that is extreme in the mean (4')."
)


def _sources(step: Obligation, with_places: bool) -> str:
    names = (premise.partition(" at [")[0] for premise in step.premises)
    return ("; ".join(step.premises) if with_places else ", ".join(names)) or "the definitions"


def _proof(result: Settlement, with_premises: bool) -> Iterator[Block]:
    lemmas = [step for step in result.steps if not step.id.startswith("claim")]
    for step in result.steps[len(lemmas) :]:
        yield Heading("Proof" if len(result.steps) == len(lemmas) + 1 else f"Proof of {step.id}")
        yield Paragraph(f"{step.summary}. If it failed, these could not all hold:")
        yield Bullets(step.premises or ["the ranges of the indices and of the data"])
    if lemmas:
        yield Heading("The lemmas, each proved in this run")
        yield Bullets([f"{x.id}: {x.summary}, from {_sources(x, with_premises)}." for x in lemmas])
    text = str([(step.summary, step.premises) for step in result.steps])
    if any(mark in text for mark in ("U(", "*]", "*,")):
        yield Paragraph(_NOTATION)
    yield Paragraph(f"Each step was checked by {result.solver}; --smtlib DIR writes them out.")


def _headline(result: Settlement, terms: str) -> Iterator[Block]:
    if result.verdict == "holds":
        yield Paragraph(f"{result.claim} is proved {terms}.", "good")
        yield Paragraph("It holds at any size, on finite and endless horizons alike.")
        unused = f" Not needed: {', '.join(result.not_needed)}." * bool(result.not_needed)
        yield Paragraph(f"Hypotheses used: {', '.join(result.uses) or 'none'}.{unused}")
    elif result.vacuous:
        yield Paragraph(f"{result.claim} is vacuous {terms}, and so not proved.", "unsure")
        yield Paragraph("No instance was found that meets the assumptions and the premises.")
    else:
        yield Paragraph(f"{result.claim} is neither proved nor refuted {terms}.", "unsure")
        box = f"on finite horizons up to size {result.proved_up_to} in units, targets and periods"
        yield Paragraph(f"It is proved {box if result.proved_up_to else 'for no size'}.")
    if result.verdict != "holds" and result.largest_tried:
        yield Paragraph(
            f"Searched: {result.instances_tried:,} random instances, of sizes up to "
            f"{result.largest_tried}."
        )
    if result.primed == ():
        yield Paragraph("No q', r' or R' appears, so the second instance is the first.", "unsure")


def settlement_document(result: Settlement, *, with_premises: bool) -> Document:
    terms = dropped_phrase(result.dropped, result.assumed)
    if found := result.counterexample:
        blocks = list(refutation(f"{result.claim} is false {terms}.", found, strict=False))
    else:
        proof = _proof(result, with_premises) if result.verdict == "holds" else ()
        blocks = [*_headline(result, terms), *proof]
    return Document("A claim about all instances", blocks)


def settlement_json(result: Settlement) -> dict[str, object]:
    sizes = {"proved_up_to": result.proved_up_to, "largest_tried": result.largest_tried}
    return {
        **vars(result),
        **{name: size and size._asdict() for name, size in sizes.items()},
        "steps": [vars(step) for step in result.steps],
        "counterexample": counterexample_json(result.counterexample),
    }
