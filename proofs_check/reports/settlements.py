"""The results of `prove CLAIM` and `prove --file`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from exact.errors import unknown
from exact.results.table_model import Cell, Content, Table
from proofs_check.claims.verdicts import TONES, dropped_phrase
from proofs_check.proving.derivations.words import WrittenProof, written_proof
from proofs_check.proving.prover import with_lemmas
from proofs_check.proving.results import CoqCheck, Obligation
from proofs_check.proving.theories.reading import family_of
from proofs_check.rendering.document import Block, Bullets, Document, Heading, Outline, Paragraph
from proofs_check.reports.proofs import coq_json, coq_section
from proofs_check.reports.searches import (
    admitted_sentence,
    counterexample_json,
    public_fields,
    refutation,
)
from proofs_check.settling.results import (
    FileSettlement,
    Settlement,
    scope_sentences,
    word_for,
    written_proofs,
)

_KEPT = "U(n,m) is the worth of the units kept: q(n)*Vbar(n+1,m) + (1 - q(n))*L(m)."
_TIMED_OUT = "The limit of --seconds ended the run, so more time may give a better result."
_TERMS = "The statement is in Claim.v, and its terms are defined in Terms.v and Wider.v."


def expansions(results: Iterable[Settlement], ids: Sequence[str]) -> list[WrittenProof]:
    """The proofs of these lemmas, or of `all`, among those on which the results rest."""
    own = [step for result in results for step in result._own_steps if result.verdict == "holds"]
    steps = [step for step in with_lemmas(own) if step not in own]
    known = dict.fromkeys(family_of(step.lemma.id) for step in steps)
    for name in ids:
        if own and name != "all" and name not in known:
            raise unknown("lemma of this proof", name, [*known, "all"])
    return [written_proof(x) for x in steps[::-1] if "all" in ids or family_of(x.lemma.id) in ids]


def _sources(step: Obligation, with_places: bool) -> str:
    names = (premise.partition(" at [")[0] for premise in step.premises)
    return ("; ".join(step.premises) if with_places else ", ".join(names)) or "the definitions"


def _outline(result: Settlement, with_premises: bool) -> Iterator[Block]:
    own = [step for step in result.steps if family_of(step.id) == result.id]
    for step in own:
        yield Heading(f"Proof of {step.id}" if own[1:] else "Proof")
        yield Paragraph(f"{step.summary}. If it failed, these could not all hold:")
        yield Bullets(step.premises or ["the ranges of the indices and of the data"])
    if lemmas := [step for step in result.steps if step not in own]:
        yield Heading("The lemmas, each proved in this run")
        yield Bullets([f"{x.id}: {x.summary}, from {_sources(x, with_premises)}." for x in lemmas])
    if "U(" in str([(step.summary, step.premises) for step in result.steps]):
        yield Paragraph(_KEPT)
    yield Paragraph(
        f"Each step was found by {result.solver}. For the proof in full, add --proof; to have "
        "Coq check it, add --coq DIR."
    )


def _in_full(proofs: Iterable[WrittenProof]) -> Iterator[Block]:
    for proof in proofs:
        yield Heading(proof.title)
        yield Outline(proof.lines)
        if proof.cited:
            yield Paragraph("It cites these lemmas; --expand ID shows the proof of one.")
            yield Bullets(proof.cited)


def _verdict(result: Settlement) -> Iterator[Block]:
    terms = dropped_phrase(result.dropped, result.assumed)
    if found := result.counterexample:
        yield from refutation(f"{result.claim} is false {terms}.", found, strict=result._is_strict)
    elif result.verdict == "holds":
        yield Paragraph(f"{result.claim} is proved {terms}.", "good")
        yield from map(Paragraph, result._scope)
        unused = f" Not needed: {', '.join(result.not_needed)}." * bool(result.not_needed)
        yield Paragraph(f"Hypotheses used: {', '.join(result.uses) or 'none'}.{unused}")
        if not result.tested:
            yield Paragraph("The search met no instance that puts it to the test.", "unsure")
    elif result.vacuous:
        yield Paragraph(f"{result.claim} is vacuous {terms}, and so not proved.", "unsure")
        yield Paragraph(f"It is proved that {result._own_steps[0].lemma.statement}.")
    else:
        yield Paragraph(f"{result.claim} is neither proved nor refuted {terms}.", "unsure")
        box = f"on finite horizons up to size {result.proved_up_to} in units, targets and periods"
        yield Paragraph(f"It is proved {box if result.proved_up_to else 'for no size'}.")
        if result.rests_on:
            yield Paragraph(f"It rests on {', '.join(result.rests_on)}, which was not proved.")
        if result.largest_tried:
            searched = f"{result.instances_tried:,} random instances, of sizes up to"
            admitted = admitted_sentence(result.assumed, result.instances_admitted)
            yield Paragraph(f"Searched: {searched} {result.largest_tried}. {admitted}".strip())
    if result.primed == ():
        yield Paragraph("No datum is primed, so the second instance is the first.", "unsure")
    if result.timed_out:
        yield Paragraph(_TIMED_OUT, "unsure")


def _definitions(result: Settlement) -> Iterator[Block]:
    if result._definitions:
        yield Heading("The definitions of the proof file")
        yield Bullets([f"{head} stands for {text}" for head, text in result._definitions])


def _lemmas(lemmas: Sequence[Settlement]) -> Iterator[Block]:
    """A row for each, and then the whole story of those that are not proved."""

    def statement(lemma: Settlement) -> str:
        shared = set.intersection(*(set(each.assumed) for each in lemmas))
        own = [each for each in lemma.assumed if each not in shared]
        parts = [f"where {' and '.join(map(_bracketed, lemma.where))}"] * bool(lemma.where)
        parts += [f"assuming {' and '.join(f'({x})' for x in own)}"] * bool(own)
        parts += [f"without {' or '.join(x)}" for x in [sorted({*lemma.dropped} - dropped)] if x]
        return ", ".join([lemma.claim, *parts])

    dropped = set.intersection(*(set(each.dropped) for each in lemmas))
    assumed = [x for x in lemmas[0].assumed if all(x in each.assumed for each in lemmas)]
    rows: list[list[Cell | Content]] = [
        [
            x.id,
            Cell(
                "open" if x.verdict == "undecided" and not x.vacuous else word_for(x),
                tone=TONES[x.verdict],
            ),
            statement(x),
        ]
        for x in lemmas
    ]
    every = {name for each in lemmas for name in each.dropped}
    note = f"All are {dropped_phrase(sorted(dropped), assumed)}, for all indices in their ranges. "
    steps = (step for each in lemmas for step in each._own_steps)
    note += scope_sentences((), every, steps)[0].replace("It holds", "A proved one holds")
    yield Table("", ["lemma", "verdict", "statement"], rows, note)
    for lemma in (lemma for lemma in lemmas if lemma.verdict != "holds"):
        yield Heading(f"The lemma {lemma.id}")
        yield from _verdict(lemma)
        if resting := [each.id for each in lemmas if lemma.id in each.rests_on]:
            yield Paragraph(f"What rests on it is left open: {', '.join(resting)}.", "unsure")


def _bracketed(condition: str) -> str:
    return f"({condition})" if re.search(r"\bor\b", condition) else condition


def _coq(coq: CoqCheck | None) -> Iterable[Block]:
    return coq_section(coq, "In Coq", _TERMS) if coq else ()


def settlement_document(
    result: Settlement,
    *,
    with_premises: bool,
    in_full: bool = False,
    expanded: Sequence[WrittenProof] = (),
) -> Document:
    blocks = [*_verdict(result), *_definitions(result)]
    if result.lemmas:
        blocks += [Heading("The lemmas of the proof file"), *_lemmas(result.lemmas)]
    if result.verdict == "holds":
        blocks += (
            _in_full([*written_proofs(result), *expanded])
            if in_full
            else _outline(result, with_premises)
        )
    return Document("A claim about all instances", [*blocks, *_coq(result.coq)])


def file_document(
    result: FileSettlement, *, in_full: bool, expanded: Sequence[WrittenProof]
) -> Document:
    proved = sum(lemma.verdict == "holds" for lemma in result.lemmas)
    summary = f"{result.title}: " * bool(result.title)
    summary += f"{proved} of {len(result.lemmas)} lemmas are proved."
    blocks = [
        Paragraph(summary, TONES[result.verdict]),
        *_definitions(result.lemmas[0]),
        *_lemmas(result.lemmas),
    ]
    if in_full:
        blocks += _in_full(
            [*(x for lemma in result.lemmas for x in written_proofs(lemma)), *expanded]
        )
    return Document("A proof file", [*blocks, *_coq(result.coq)])


def settlement_json(
    result: Settlement, in_full: bool = False, expanded: Sequence[WrittenProof] = ()
) -> dict[str, object]:
    sizes = {"proved_up_to": result.proved_up_to, "largest_tried": result.largest_tried}
    proof = "\n\n".join([result.proof, *map(str, expanded)]) if in_full else ""
    return {
        **public_fields(result),
        **{name: size and size._asdict() for name, size in sizes.items()},
        "steps": [vars(step) for step in result.steps],
        "counterexample": counterexample_json(result.counterexample),
        "lemmas": [settlement_json(lemma, in_full) for lemma in result.lemmas],
        "coq": result.coq and coq_json(result.coq),
        "proof": proof or None,
    }


def file_json(
    result: FileSettlement, in_full: bool, expanded: Sequence[WrittenProof]
) -> dict[str, object]:
    return {
        "title": result.title,
        "verdict": result.verdict,
        "lemmas": [settlement_json(lemma, in_full) for lemma in result.lemmas],
        "coq": result.coq and coq_json(result.coq),
        "proof": "\n\n".join(map(str, expanded)) or None,
    }
