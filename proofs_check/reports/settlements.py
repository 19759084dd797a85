"""The results of `prove CLAIM` and `prove --file`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from exact.results.table_model import Cell, Content, Table
from proofs_check.claims.verdicts import TONES, dropped_phrase, rule_phrase
from proofs_check.proving.results import CoqCheck, Obligation
from proofs_check.proving.theories.lemmas import family_of
from proofs_check.proving.writing.statements import what_may_differ
from proofs_check.proving.writing.words import WrittenProof
from proofs_check.rendering.document import (
    Block,
    Bullets,
    Document,
    Heading,
    Outline,
    Paragraph,
    Verbatim,
)
from proofs_check.reports.proofs import coq_json, coq_section
from proofs_check.reports.searches import admitted_sentence, counterexample_json, refutation
from proofs_check.settling.results import FileSettlement, Settlement, word_for

_LINES_OF_A_SHORT_PROOF = 16
_KEPT = "U(n,m) is the worth of the units kept: q(n)*Vbar(n+1,m) + (1 - q(n))*L(m)."
_TIMED_OUT = "The limit of --seconds ended the run, so more time may give a better result."
_TERMS = (
    "The statement is in Claim.v, and its terms are defined in Terms.v and Wider.v. Existence.v "
    "shows which data are instances."
)


class Detail(NamedTuple):
    """What is shown besides the result itself.

    `horizons` are those on which a file's lemmas hold. With `proofs`, these are shown in full in
    place of an outline, and then the `expanded` ones.
    """

    horizons: str = ""
    with_premises: bool = False
    proofs: Sequence[WrittenProof] = ()
    expanded: Sequence[WrittenProof] = ()
    asks_why: bool = False

    def in_full_if_short(self, proofs: Sequence[WrittenProof], own: int) -> "Detail":
        """The claim's `own` proofs come first. Any others hold the whole of its argument."""
        is_short = sum(len(proof.lines) for proof in proofs[:own]) <= _LINES_OF_A_SHORT_PROOF
        return self._replace(proofs=proofs) if is_short else self


def _sources(step: Obligation, with_places: bool) -> str:
    if not step.premises:
        return "the definitions"
    if with_places:
        return "; ".join(step.premises)
    return ", ".join(premise.partition(" at [")[0] for premise in step.premises)


def _outline(result: Settlement, with_premises: bool) -> Iterator[Block]:
    own = [step for step in result.steps if family_of(step.id) == result.id]
    for step in own:
        yield Heading(f"Proof of {step.id}" if len(own) > 1 else "Proof")
        yield Paragraph(f"{step.summary}. If it failed, these could not all hold:")
        yield Bullets(step.premises or ["the ranges of the indices and of the data"])
    if lemmas := [step for step in result.steps if step not in own]:
        yield Heading("The lemmas, each proved in this run")
        yield Bullets([f"{x.id}: {x.summary}, from {_sources(x, with_premises)}." for x in lemmas])
    if any("U(" in text for step in result.steps for text in (step.summary, *step.premises)):
        yield Paragraph(_KEPT)
    advice = "For the proof in full, add --proof"
    if result.coq is None:
        advice += "; to have Coq check it too, add --coq DIR"
    yield Paragraph(f"Each step was found by {result.solver}, and checked by the kernel. {advice}.")


def _in_full(proofs: Iterable[WrittenProof]) -> Iterator[Block]:
    for proof in proofs:
        yield Heading(proof.title)
        yield Outline(proof.lines)
        if proof.cited:
            yield Paragraph("It cites these lemmas; --expand ID shows the proof of one.")
            yield Bullets(proof.cited)


def _proved(result: Settlement, terms: str) -> Iterator[Block]:
    yield Paragraph(f"{result.claim} is proved {terms}.", "good")
    yield from map(Paragraph, result.scope)
    hypotheses = f"Hypotheses used: {', '.join(result.uses) or 'none'}."
    if result.not_needed:
        hypotheses += f" Not needed: {', '.join(result.not_needed)}."
    yield Paragraph(hypotheses)
    if not result.tested:
        yield Paragraph("The search met no instance that puts it to the test.", "unsure")


def _open(result: Settlement, terms: str) -> Iterator[Block]:
    yield Paragraph(f"{result.claim} is neither proved nor refuted {terms}.", "unsure")
    if result.reason:
        yield Paragraph(result.reason)
    if result.proved_up_to:
        yield Paragraph(
            f"It has no counterexample on a finite horizon up to size {result.proved_up_to} in "
            "units, targets and periods. That rests on z3; the kernel has not checked it."
        )
    if result.rests_on:
        yield Paragraph(f"It rests on {', '.join(result.rests_on)}, which was not proved.")
    if result.largest_tried:
        searched = f"{result.instances_tried:,} random instances, of sizes up to"
        admitted = admitted_sentence(result.assumed, result.instances_admitted)
        yield Paragraph(f"Searched: {searched} {result.largest_tried}. {admitted}None breaks it.")


def _why(result: Settlement) -> Iterator[Block]:
    for attempt in result.why:
        yield Heading(f"Tried: {attempt.strategy}")
        if attempt.case:
            yield Paragraph(f"It did not close the case in which {attempt.case}.")
            yield Paragraph(f"There it is left to show that {attempt.left}.")
        if attempt.hints:
            yield Bullets(attempt.hints)
    if any("U(" in attempt.left for attempt in result.why):
        yield Paragraph(_KEPT)
    if result.guesses:
        yield Heading("Guesses that passed every test, but were not proved")
        yield Paragraph(
            "They can be pasted into a proof file. Any that an attempt needed are first."
        )
        numbered = enumerate(result.guesses, 1)
        lemmas = (f'[[lemmas]]\nid = "guess-{at}"\nclaim = "{guess}"' for at, guess in numbered)
        yield Verbatim("\n\n".join(lemmas))


def _verdict(result: Settlement) -> Iterator[Block]:
    terms = dropped_phrase(result.dropped, result.assumed, result.rule)
    if found := result.counterexample:
        yield from refutation(f"{result.claim} is false {terms}.", found, strict=result.strict)
    elif result.verdict == "holds":
        yield from _proved(result, terms)
    elif result.vacuous:
        yield Paragraph(f"{result.claim} is vacuous {terms}, and so not proved.", "unsure")
        yield Paragraph(result.reason)
    else:
        yield from _open(result, terms)
    if result.primed == ():
        yield Paragraph("No datum is primed, so the second instance is the first.", "unsure")
    if result.timed_out:
        yield Paragraph(_TIMED_OUT, "unsure")
    yield from _why(result)


def _definitions(result: Settlement) -> Iterator[Block]:
    if result.definitions:
        yield Heading("The definitions of the proof file")
        yield Bullets([f"{head} stands for {text}" for head, text in result.definitions])


def _bracketed(condition: str) -> str:
    return f"({condition})" if re.search(r"\bor\b", condition) else condition


def _row(lemma: Settlement, dropped: Sequence[str], assumed: Sequence[str]) -> list[Cell | Content]:
    """`dropped` and `assumed` are what all the lemmas share, which is said once below them."""
    parts = [lemma.claim]
    if lemma.rule:
        parts.append(rule_phrase(lemma.rule))
    if lemma.where:
        parts.append(f"where {' and '.join(map(_bracketed, lemma.where))}")
    if also_assumed := [each for each in lemma.assumed if each not in assumed]:
        parts.append(f"assuming {' and '.join(f'({each})' for each in also_assumed)}")
    if also_dropped := [each for each in lemma.dropped if each not in dropped]:
        parts.append(f"without {' or '.join(also_dropped)}")
    if lemma.primed:
        parts.append(f"if {what_may_differ(lemma.primed)}")
    word = "open" if lemma.verdict == "undecided" and not lemma.vacuous else word_for(lemma)
    return [lemma.id, Cell(word, tone=TONES[lemma.verdict]), ", ".join(parts)]


def _lemmas(lemmas: Sequence[Settlement], horizons: str) -> Iterator[Block]:
    """A row for each, and then the whole story of those that are not proved."""
    dropped = [x for x in lemmas[0].dropped if all(x in each.dropped for each in lemmas)]
    assumed = [x for x in lemmas[0].assumed if all(x in each.assumed for each in lemmas)]
    rows = [_row(lemma, dropped, assumed) for lemma in lemmas]
    note = f"All are {dropped_phrase(dropped, assumed)}, for all indices in their ranges."
    if horizons:
        note += f" A proved one holds at any size, {horizons}."
    yield Table("", ["lemma", "verdict", "statement"], rows, note)
    for lemma in (lemma for lemma in lemmas if lemma.verdict != "holds" or lemma.why):
        yield Heading(f"The lemma {lemma.id}")
        yield from _why(lemma) if lemma.verdict == "holds" else _verdict(lemma)
        if resting := [each.id for each in lemmas if lemma.id in each.rests_on]:
            yield Paragraph(f"What rests on it is left open: {', '.join(resting)}.", "unsure")


def _coq(coq: CoqCheck | None) -> Iterable[Block]:
    return coq_section(coq, "In Coq", _TERMS) if coq else ()


def settlement_document(result: Settlement, detail: Detail) -> Document:
    blocks = [*_verdict(result), *_definitions(result)]
    if result.verdict == "undecided" and not (result.vacuous or detail.asks_why):
        blocks.append(Paragraph("To see where the attempts got stuck, add --why."))
    if result.lemmas:
        blocks.append(Heading("The lemmas of the proof file"))
        blocks += _lemmas(result.lemmas, detail.horizons)
    if detail.proofs:
        blocks += _in_full([*detail.proofs, *detail.expanded])
    elif result.verdict == "holds":
        blocks += _outline(result, detail.with_premises)
    return Document("A claim about all instances", [*blocks, *_coq(result.coq)])


def file_document(result: FileSettlement, detail: Detail) -> Document:
    proved = sum(lemma.verdict == "holds" for lemma in result.lemmas)
    summary = f"{proved} of {len(result.lemmas)} lemmas are proved."
    blocks = [
        Paragraph(f"{result.title}: {summary}" if result.title else summary, TONES[result.verdict]),
        *_definitions(result.lemmas[0]),
        *_lemmas(result.lemmas, detail.horizons),
        *_in_full([*detail.proofs, *detail.expanded]),
        *_coq(result.coq),
    ]
    return Document("A proof file", blocks)


def settlement_json(result: Settlement, detail: Detail) -> dict[str, object]:
    sizes = {"proved_up_to": result.proved_up_to, "largest_tried": result.largest_tried}
    proof = "\n\n".join([result.proof, *map(str, detail.expanded)]) if detail.proofs else ""
    return {
        **vars(result),
        **{name: size and size._asdict() for name, size in sizes.items()},
        "steps": [vars(step) for step in result.steps],
        "why": [vars(attempt) for attempt in result.why],
        "counterexample": counterexample_json(result.counterexample),
        "lemmas": [settlement_json(x, detail._replace(expanded=())) for x in result.lemmas],
        "coq": result.coq and coq_json(result.coq),
        "proof": proof or None,
        "definitions": dict(result.definitions),
    }


def file_json(result: FileSettlement, detail: Detail) -> dict[str, object]:
    return {
        "title": result.title,
        "verdict": result.verdict,
        "lemmas": [settlement_json(x, detail._replace(expanded=())) for x in result.lemmas],
        "coq": result.coq and coq_json(result.coq),
        "proof": "\n\n".join(map(str, detail.expanded)) or None,
    }
