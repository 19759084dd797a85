"""The result of `search`."""

from collections.abc import Iterator, Sequence

import exact
from proofs_check.claims.verdicts import dropped_phrase, ties_sentence
from proofs_check.rendering.document import Block, Document, Heading, Paragraph, Verbatim
from proofs_check.reports.checks import witness_json
from proofs_check.searching.counterexamples import Counterexample
from proofs_check.searching.search import Search


def instance_blocks(instance: exact.Instance, other: exact.Instance | None) -> Iterator[Block]:
    yield Verbatim(exact.dumps(instance))
    if other:
        yield Paragraph("Primed terms are those of this second instance:")
        yield Verbatim(exact.dumps(other))


def instances_json(instance: exact.Instance, other: exact.Instance | None) -> dict[str, object]:
    return {"instance": instance.to_dict(), "other": other and other.to_dict()}


def refutation(headline: str, found: Counterexample, *, strict: bool) -> Iterator[Block]:
    among = " among strict failures" if strict and "smallest" in found.minimality else ""
    yield Paragraph(headline, "bad")
    yield Paragraph(f"Size {found.size} in units, targets and periods: {found.minimality}{among}.")
    if found.minimality == "proved smallest":
        breaks = "break it strictly" if strict else "break it"
        yield Paragraph(
            f"No real data that meet the hypotheses kept {breaks} with fewer of one of these and "
            "no more of the others. That rests on z3; the kernel has not checked it."
        )
    yield from counterexample_blocks(found)


def counterexample_blocks(found: Counterexample) -> Iterator[Block]:
    yield from instance_blocks(found.instance, found.other)
    yield Paragraph(f"{found.witness}.")
    if ties := ties_sentence(found.witness):
        yield Paragraph(ties)
    yield from map(Paragraph, found.notes)
    if found.calculation:
        yield Heading("By hand, with j = 0, 1, ... in each max")
        yield Verbatim("\n".join(found.calculation))


def admitted_sentence(assumed: Sequence[str], count: int) -> str:
    return f"Of these, {count:,} met the assumptions. " if assumed else ""


def _not_found(result: Search, terms: str) -> list[Block]:
    if result.proved:
        return [
            Paragraph(f"{result.claim} is proved {terms}.", "good"),
            Paragraph(" ".join(result.scope)),
            Paragraph("The kernel checked its proof just now; seqalloc prove shows it."),
        ]
    if result.vacuous:
        return [
            Paragraph(f"{result.claim} is vacuous {terms}, and so not proved.", "unsure"),
            Paragraph(result.reason),
        ]
    if not result.instances_tried:
        return [
            Paragraph("Time ran out before one instance was checked; raise --seconds.", "unsure")
        ]
    if not result.tested:
        tried = f"the {result.instances_tried:,} instances tried"
        return [Paragraph(f"None of {tried} put {result.claim} to the test.", "unsure")]
    kind = "strict counterexample" if result.strict else "counterexample"
    return [
        Paragraph(f"No {kind} to {result.claim} was found {terms}."),
        Paragraph(
            f"Tried: {result.instances_tried:,} random instances from seed {result.seed}, of sizes "
            f"up to {result.largest_tried} in units, targets and periods. "
            f"{admitted_sentence(result.assumed, result.instances_admitted)}This is no proof. "
            f"{result.reason}".strip()
        ),
    ]


def search_document(result: Search) -> Document:
    found, terms = (
        result.counterexample,
        dropped_phrase(result.dropped, result.assumed, result.rule),
    )
    blocks = found and refutation(f"{result.claim} is false {terms}.", found, strict=result.strict)
    return Document("Search for a counterexample", list(blocks or _not_found(result, terms)))


def counterexample_json(found: Counterexample | None) -> dict[str, object] | None:
    if found is None:
        return None
    parts = {"witness": witness_json(found.witness), "size": found.size._asdict()}
    return {**vars(found), **instances_json(found.instance, found.other), **parts}


def search_json(result: Search) -> dict[str, object]:
    return {
        **vars(result),
        "tested": result.tested,
        "largest_tried": result.largest_tried and result.largest_tried._asdict(),
        "counterexample": counterexample_json(result.counterexample),
    }
