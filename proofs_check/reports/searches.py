"""The result of `search`."""

from collections.abc import Iterator

import exact
from proofs_check.rendering.document import Block, Document, Heading, Paragraph, Verbatim
from proofs_check.reports.checks import TIES, dropped_phrase, witness_json
from proofs_check.searching.finding import Counterexample, Search


def _minimality(result: Search, found: Counterexample) -> Iterator[Block]:
    among = " among strict failures" * (result.strict and "smallest" in found.minimality)
    yield Paragraph(f"Size {found.size} in units, targets and periods: {found.minimality}{among}.")
    if found.minimality == "proved smallest":
        yield Paragraph(
            f"No real data that meet the hypotheses kept break it{' strictly' * result.strict} "
            "with fewer of one of these and no more of the others."
        )


def _found(result: Search, found: Counterexample) -> list[Block]:
    witness = found.witness
    about_k = any(term.symbol == "k" for term in witness._terms)
    blocks: list[Block] = [
        Paragraph(f"{result.claim} is false {dropped_phrase(result.dropped)}.", "bad"),
        *_minimality(result, found),
        Verbatim(exact.dumps(found.instance)),
        Paragraph(f"{witness}."),
    ]
    if about_k:
        blocks.append(Paragraph(TIES[witness.strict]))
    if found.calculation:
        blocks += [
            Heading("By hand, with j = 0, 1, ... in each max"),
            Verbatim("\n".join(found.calculation)),
        ]
    return blocks


def _not_found(result: Search) -> list[Block]:
    if result.proved:
        return [
            Paragraph(f"{result.claim} is proved {dropped_phrase(result.dropped)}.", "good"),
            Paragraph(
                "Its steps were checked just now; seqalloc prove says what is left to paper."
            ),
        ]
    if not result.instances_tried:
        return [
            Paragraph("Time ran out before one instance was checked; raise --seconds.", "unsure")
        ]
    if result.vacuous:
        tried = f"{result.instances_tried:,} instances"
        return [
            Paragraph(f"{result.claim} was vacuous or undecided on all {tried} tried.", "unsure")
        ]
    kind = "strict counterexample" if result.strict else "counterexample"
    return [
        Paragraph(f"No {kind} to {result.claim} was found {dropped_phrase(result.dropped)}."),
        Paragraph(
            f"Tried: {result.instances_tried:,} random instances from seed {result.seed}, of sizes "
            f"up to {result.largest_tried} in units, targets and periods. This is no proof."
        ),
    ]


def search_document(result: Search) -> Document:
    found = result.counterexample
    return Document(
        "Search for a counterexample", _found(result, found) if found else _not_found(result)
    )


def search_json(result: Search) -> dict[str, object]:
    found = result.counterexample
    return {
        **vars(result),
        "vacuous": result.vacuous,
        "largest_tried": result.largest_tried and result.largest_tried._asdict(),
        "counterexample": found
        and {
            **vars(found),
            "instance": found.instance.to_dict(),
            "witness": witness_json(found.witness),
            "size": found.size._asdict(),
        },
    }
