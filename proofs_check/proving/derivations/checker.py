"""Confirms that a derivation refutes some facts, in exact arithmetic and with no solver.

coq/Derivations.v has the same check, with a proof that it is sound.
"""

from collections.abc import Collection, Set

from proofs_check.proving.derivations.trees import Cases, Derivation, Sum
from proofs_check.proving.facts.fact_sets import Fact
from proofs_check.proving.facts.ground import simplified
from proofs_check.proving.facts.polynomials import Literal, Polynomial


class Flaw(Exception):
    """The derivation proves nothing. The argument says why."""


def added(total: Sum) -> Literal:
    pairs = ((x, weight * times) for one, weight in total.items() for x, times in one.polynomial)
    return Literal(Polynomial.of(pairs), any(literal.is_strict for literal in total))


def _check_sum(total: Sum, known: Set[Literal]) -> None:
    if not total.keys() <= known:
        raise Flaw("an inequality is added that is not known")
    if any(weight <= 0 for weight in total.values()):
        raise Flaw("a weight is not positive")
    left, is_strict = added(total)
    if not left.is_constant or left.constant > 0 or (left.constant == 0 and not is_strict):
        raise Flaw("a sum is not absurd")


def check(
    derivation: Derivation, facts: Collection[Fact], given: Set[Literal] = frozenset()
) -> None:
    known = set(given)
    for fact, premises, literal in derivation.deductions:
        if fact not in facts:
            raise Flaw("a fact is used that was not given")
        for premise, total in premises.items():
            _check_sum(total, known | {premise.opposite})
        false = dict.fromkeys([literal, *(premise.opposite for premise in premises)], False)
        if simplified(fact.ground, false.get) is not False:
            raise Flaw("a fact does not give what is deduced from it")
        known.add(literal)
    if isinstance(end := derivation.end, Cases):
        check(end.if_true, facts, known | {end.literal})
        check(end.if_false, facts, known | {end.literal.opposite})
    else:
        _check_sum(end, known)
