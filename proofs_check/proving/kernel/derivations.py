"""A derivation of a contradiction from some facts, and its check in exact arithmetic.

A derivation deduces literals from the facts. Then it either splits into two cases, or adds up known
literals to something absurd. coq/rules/Derivations.v has the same check, and proves it sound.
"""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from proofs_check.proving.kernel.formulas import Flaw
from proofs_check.proving.kernel.normal_forms import Junction, NormalForm, literals_in
from proofs_check.proving.kernel.polynomials import Literal, Polynomial

# Literals with positive weights, whose sum says that a constant has a sign which it has not.
Sum: TypeAlias = Mapping[Literal, int]


class Deduction(NamedTuple):
    """The fact of this number gives the `literal`, once the `premises` are known.

    Each premise is shown by an absurd sum, in which its opposite may stand.
    """

    fact: int
    premises: Mapping[Literal, Sum]
    literal: Literal


class Cases(NamedTuple):
    literal: Literal
    if_true: "Derivation"
    if_false: "Derivation"


@dataclass(frozen=True, eq=False)
class Derivation:
    deductions: tuple[Deduction, ...]
    end: Sum | Cases

    def changed(
        self, number: Callable[[int], int], literal: Callable[[Literal], Literal]
    ) -> "Derivation":
        """A copy with the number of each fact, and each literal, passed through a function."""

        def changed_sum(total: Sum) -> Sum:
            return {literal(each): weight for each, weight in total.items()}

        deductions = tuple(
            Deduction(
                number(each.fact),
                {literal(premise): changed_sum(total) for premise, total in each.premises.items()},
                literal(each.literal),
            )
            for each in self.deductions
        )
        if not isinstance(self.end, Cases):
            return Derivation(deductions, changed_sum(self.end))
        if_true = self.end.if_true.changed(number, literal)
        if_false = self.end.if_false.changed(number, literal)
        return Derivation(deductions, Cases(literal(self.end.literal), if_true, if_false))


def checked(derivation: Derivation, facts: Sequence[NormalForm]) -> Derivation:
    """The kernel's own copy of a derivation, if that shows that the facts cannot all hold.

    An atom knows whether it is whole, and the opposite of a literal depends on that. So the copy
    has only atoms that the kernel made itself.
    """
    literals = {literal: literal for fact in facts for literal in literals_in(fact)}
    atoms = {atom: atom for literal in literals for atom in literal.polynomial.atoms()}

    def own_number(number: int) -> int:
        if number not in range(len(facts)):
            raise Flaw("a fact is used that was not given")
        return number

    def own_literal(literal: Literal) -> Literal:
        if literal in literals:
            return literals[literal]
        terms = []
        for monomial, coefficient in literal.polynomial:
            if not isinstance(coefficient, int | Fraction):
                raise Flaw("a coefficient is not exact")
            if not atoms.keys() >= set(monomial):
                raise Flaw("a literal has a term that no fact has")
            terms.append((tuple(atoms[atom] for atom in monomial), coefficient))
        own = Literal(Polynomial.of(terms), literal.is_strict)
        return literals.setdefault(own, own)

    own = derivation.changed(own_number, own_literal)
    if not any(fact is False for fact in facts):
        _check(own, facts, frozenset())
    return own


def _check(derivation: Derivation, facts: Sequence[NormalForm], given: Set[Literal]) -> None:
    known = set(given)
    for fact, premises, literal in derivation.deductions:
        for premise, total in premises.items():
            _check_sum(total, known | {premise.opposite})
        # The literal holds, if with its denial and the premises the fact would be false.
        if not _is_false(facts[fact], {literal, *(premise.opposite for premise in premises)}):
            raise Flaw("a fact does not give what is deduced from it")
        known.add(literal)
    end = derivation.end
    if isinstance(end, Cases):
        _check(end.if_true, facts, known | {end.literal})
        _check(end.if_false, facts, known | {end.literal.opposite})
    else:
        _check_sum(end, known)


def _is_false(form: NormalForm, false_literals: Set[Literal]) -> bool:
    if not isinstance(form, Junction):
        return form in false_literals
    parts = [_is_false(part, false_literals) for part in form.parts]
    return any(parts) if form.word == "and" else all(parts)


def _check_sum(total: Sum, known: Set[Literal]) -> None:
    terms = []
    for literal, weight in total.items():
        if literal not in known:
            raise Flaw("an inequality is added that is not known")
        if not isinstance(weight, int) or weight <= 0:
            raise Flaw("a weight is not a positive whole number")
        terms += [(monomial, weight * coefficient) for monomial, coefficient in literal.polynomial]
    added = Polynomial.of(terms)
    if not added.is_constant:
        raise Flaw("the terms of a sum do not cancel")
    is_strict = any(literal.is_strict for literal in total)
    is_absurd = added.constant <= 0 if is_strict else added.constant < 0
    if not is_absurd:
        raise Flaw("a sum is not absurd")
