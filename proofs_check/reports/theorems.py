"""Proved claims as a paper states them: the lemmas that they cite, and then each with its proof."""

from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.assumptions import Question
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.ranges import marked_range, missing_term_sentences
from proofs_check.claims.rule_formulas import ANY
from proofs_check.claims.writing import Formulas, listed
from proofs_check.proving.dependencies import cited_by, with_lemmas
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.results import COQ
from proofs_check.proving.writing.statements import (
    as_read,
    horizon_sentence,
    rule_sentences,
    shared_data_sentence,
)
from proofs_check.proving.writing.words import restated_lemma, with_sole_lemmas, written_proof
from proofs_check.rendering.document import Block, Document, Numbered, Prose
from proofs_check.reports.examples import unproved
from proofs_check.reports.notation import (
    kept_in_words,
    notation,
    other_notation,
    prose,
    rule_sentence,
)
from proofs_check.searching.search import Search
from proofs_check.settling.ledger import Ledger
from proofs_check.settling.results import Settlement

_TITLE = "Sequential allocation"
# Each theorem that has been stated, with the restrictions that its model lacked.
_Stated: TypeAlias = set[tuple[Theorem, frozenset[str]]]


def _suppositions(statement: Statement, formulas: Formulas, is_lemma: bool) -> Iterator[str]:
    """A lemma is in the model that has just been set out. A theorem says which that is."""
    if constants := [formulas.marked(f.node(f"${name}")) for name in sorted(statement.constants)]:
        yield f"Let {listed(constants)} be real."
    if statement.has_policy:
        yield rule_sentence(statement.rule or ANY, formulas)
    if kept := kept_in_words(statement.dropped, HYPOTHESES + (() if is_lemma else RESTRICTIONS)):
        yield f"Suppose that {listed(kept)}."
    if statement.setting.primed:
        absent = statement.setting.restricted & {"L", "s"}
        yield "Primes mark a second instance."
        yield shared_data_sentence(statement.setting.primed, absent)
    if statement.assumed:
        assumed = "; and that ".join(formulas.marked(tree) for tree in statement.assumed)
        yield f"Suppose, wherever the terms exist, that {assumed}."


def _stated(theorem: Theorem, dropped: Collection[str], is_lemma: bool) -> list[Block]:
    statement, formulas = as_read(theorem.statement, dropped), Formulas()
    opening = list(_suppositions(statement, formulas, is_lemma))
    scope = marked_range([statement.claim], formulas)
    if scope:
        opening.append(f"Then, {scope}," if opening else f"{scope[0].upper()}{scope[1:]},")
        if is_lemma and scope.endswith("⟧"):
            opening.append("we have")
    elif opening:
        opening.append("Then")
    closing = [*missing_term_sentences([statement.claim]), *rule_sentences([statement])]
    if not is_lemma:
        closing.append(horizon_sentence([theorem], dropped))
    claim = f"{formulas.marked(statement.claim)}."
    if is_lemma:
        return [prose(" ".join([*opening, claim, *closing]), formulas)]
    return [
        prose(" ".join(opening), formulas),
        prose(claim, formulas, is_displayed=True),
        prose(" ".join(closing), formulas),
    ]


def _proof(theorem: Theorem, dropped: Collection[str]) -> Prose:
    proof = written_proof(theorem, dropped)
    return Prose(proof.marked, proof.formulas)


def _to_state(
    own: Sequence[Theorem], asked_for: Collection[Theorem]
) -> dict[Theorem, Theorem | None]:
    """In the order of print, each with the theorem whose proof stands under it, if one does."""
    in_full = {*with_sole_lemmas(own), *asked_for}
    needed = {*own, *asked_for}
    found: dict[Theorem, Theorem | None] = {}
    # Backward, so that a lemma is met after every proof that may cite it.
    for theorem in reversed(with_lemmas(own)):
        if theorem not in needed:
            continue
        if theorem not in in_full:
            found[theorem] = None
            continue
        restated = restated_lemma(theorem) if theorem in own else None
        found[theorem] = argued = restated or theorem
        needed.update(cited_by(argued))
    return dict(reversed(found.items()))


def _proved(
    own: Sequence[Theorem],
    result: Settlement | Search,
    asked_for: Collection[Theorem],
    done: _Stated,
) -> Iterator[Block]:
    """`own` are the parts of the claim. A lemma is stated again only for a wider model."""
    dropped, model = result.dropped, frozenset(result.dropped).intersection(RESTRICTIONS)
    known = {theorem for theorem, earlier in done if model <= earlier}
    arguments = _to_state(own, asked_for)
    stated = [theorem for theorem in arguments if theorem not in known]
    done.update((theorem, model) for theorem in stated)
    statements = [theorem.statement for theorem in stated]
    yield notation(dropped)
    yield from other_notation([tree for x in statements for tree in (x.claim, *x.assumed)])
    for theorem in stated:
        name, is_lemma = theorem.label.id, theorem not in own
        if name.partition(".")[0] == "claim":
            name = result.claim if result.claim in CLAIMS else ""
        argued = arguments[theorem]
        proofs = [_proof(argued, dropped)] if argued else []
        kind = "Lemma" if is_lemma else "Theorem"
        statement = _stated(theorem, dropped, is_lemma)
        yield Numbered(kind, name, statement, proofs, model=str(sorted(model)))


def _checked(results: Sequence[Settlement | Search]) -> Block:
    by_coq = ", with Coq too" if all(COQ in x.checked_by for x in results) else ""
    text = f"Each lemma and each proof above has been checked by machine{by_coq}."
    return prose(text, Formulas())


def ledger_for_print(ledger: Ledger, expand: Sequence[str]) -> Document:
    """Every result of the ledger, in its order. `expand` names more lemmas to prove in print."""
    every = range(len(ledger.results))
    asked_for = {*ledger.shown_in_full(every, expand)} - {*ledger.shown_in_full(every)}
    blocks: list[Block] = []
    done: _Stated = set()
    for result, question, own in zip(
        ledger.results, ledger.questions, ledger.theorems, strict=True
    ):
        if result.verdict == "holds":
            blocks += _proved(own, result, asked_for, done)
        else:
            blocks += unproved(result, question, "" if result.id == "claim" else result.id)
    if proved := [result for result in ledger.results if result.verdict == "holds"]:
        blocks.append(_checked(proved))
    return Document(ledger.theory.title or _TITLE, blocks)


def search_for_print(result: Search, question: Question, proof: Sequence[Theorem]) -> Document:
    if not proof:
        return Document(_TITLE, list(unproved(result, question)))
    blocks = _proved(proof, result, (), set())
    return Document(_TITLE, [*blocks, _checked([result])])
