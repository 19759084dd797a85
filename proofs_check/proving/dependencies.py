"""What a Theorem rests on, and what each part of a derivation needs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation
from proofs_check.proving.kernel.polynomials import Literal
from proofs_check.proving.kernel.statements import RESTRICTION_ON, THE_RULE, Condition
from proofs_check.proving.kernel.theorems import Fact, Theorem


def literals_needed_for(deduction: Deduction) -> set[Literal]:
    """Those that must be known before it is made."""
    return {
        literal
        for premise, total in deduction.premises.items()
        for literal in total
        if literal != premise.opposite
    }


@lru_cache(maxsize=1 << 12)
def literals_needed(derivation: Derivation) -> frozenset[Literal]:
    """Those that must be known before it starts."""
    end = derivation.end
    if isinstance(end, Cases):
        needed = literals_needed(end.if_true) - {end.literal}
        needed |= literals_needed(end.if_false) - {end.literal.opposite}
    else:
        needed = frozenset(end)
    for deduction in reversed(derivation.deductions):
        needed = (needed - {deduction.literal}) | literals_needed_for(deduction)
    return needed


def facts_used(derivation: Derivation) -> list[int]:
    """Their numbers, in the order of their first use."""
    numbers = [deduction.fact for deduction in derivation.deductions]
    if isinstance(derivation.end, Cases):
        numbers += facts_used(derivation.end.if_true) + facts_used(derivation.end.if_false)
    return list(dict.fromkeys(numbers))


def facts_of(theorem: Theorem) -> Iterator[Fact]:
    """Those of its proof, and of the proofs of its lemmas' conditions."""
    for refutation in (theorem.proof, *theorem.supports.values()):
        yield from refutation.facts


def cited_by(theorem: Theorem) -> list[Theorem]:
    sources = (fact.use.source for fact in facts_of(theorem))
    return list(dict.fromkeys(source for source in sources if isinstance(source, Theorem)))


def with_lemmas(theorems: Iterable[Theorem]) -> list[Theorem]:
    """The theorems, each after all that it rests on."""
    found: dict[Theorem, None] = {}

    def visit(theorem: Theorem) -> None:
        if theorem not in found:
            for lemma in cited_by(theorem):
                visit(lemma)
            found[theorem] = None

    for theorem in theorems:
        visit(theorem)
    return list(found)


def needs_a_chance_to_end(theorems: Iterable[Theorem]) -> bool:
    """Whether their proofs would not do for a horizon with q = 1 for ever."""
    facts = (fact for theorem in with_lemmas(theorems) for fact in facts_of(theorem))
    return any(fact.use.source in ("may_end", "mistake") for fact in facts)


def hypotheses_kept(theorems: Iterable[Theorem]) -> tuple[str, ...]:
    """Those of the seven that the statement of any of them has."""
    statements = [theorem.statement for theorem in theorems]
    every = HYPOTHESES + RESTRICTIONS
    return tuple(name for name in every if any(name not in x.dropped for x in statements))


def _conditions_used(theorem: Theorem) -> Iterator[Node]:
    """Those that its proof uses itself, or needs for a lemma."""
    for fact in facts_of(theorem):
        source = fact.use.source
        if isinstance(source, Condition):
            yield source.formula
        elif isinstance(source, Theorem):
            theirs = source.statement.conditions
            yield from (f.placed(each.formula, fact.use.placing) for each in theirs)


def needs_the_rule(theorem: Theorem) -> bool:
    rules = {each.formula for each in theorem.statement.assumptions if each.id == THE_RULE}
    return not rules.isdisjoint(_conditions_used(theorem))


def assumptions_needed(theorem: Theorem) -> tuple[Node, ...]:
    statement, used = theorem.statement, set(_conditions_used(theorem))

    def is_used(assumption: Node) -> bool:
        alone = replace(statement, assumed=(assumption,), also_primed=statement.setting.primed)
        return any(each.formula in used for each in alone.assumptions if each.id != THE_RULE)

    return tuple(filter(is_used, statement.assumed))


def hypotheses_needed(theorem: Theorem) -> set[str]:
    """Those of the seven without which its proof would not pass, or its words not make sense."""
    statement = theorem.statement
    hypothesis_for = {hypothesis.formula: hypothesis.id for hypothesis in statement.hypotheses}
    needed = {hypothesis_for[x] for x in _conditions_used(theorem) if x in hypothesis_for}
    for lemma in cited_by(theorem):
        needed.update(name for name in RESTRICTIONS if name not in lemma.statement.dropped)
    formulas = [statement.formula, *(assumption.formula for assumption in statement.assumptions)]
    formulas += [fact.formula for fact in facts_of(theorem)]
    symbols = {f.symbol_and_side(part.operation)[0] for each in formulas for part in each.walk()}
    needed.update(RESTRICTION_ON[datum] for datum in statement.setting.restricted & symbols)
    return needed
