"""What z3 uses without saying so: that equal arguments give equal terms and equal products."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from proofs_check.proving.kernel.formulas import TOTALS
from proofs_check.proving.kernel.normal_forms import literals_in
from proofs_check.proving.kernel.polynomials import Atom, Literal, Monomial, Polynomial, constant
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.tactics import memory
from proofs_check.proving.tactics.fact_sets import Candidate, FactSet

_MOST_SUBSTITUTIONS = 1500
_MOST_TERMS_OF_A_BOUND = 3


def literals_of(facts: Iterable[Candidate]) -> list[Literal]:
    return list(dict.fromkeys(literal for fact in facts for literal in literals_in(fact.form)))


def _may_be_equal(one: Atom, other: Atom) -> bool:
    gaps = (memory.added(x, "-", y) for x, y in zip(one.arguments, other.arguments, strict=True))
    return not any(gap.is_constant and gap.constant != 0 for gap in gaps)


def congruences(facts: Sequence[Candidate], setting: Setting) -> list[Candidate]:
    """For any two terms of one function: they are equal if their arguments are."""
    found = FactSet(setting)
    by_function: dict[str, dict[Atom, None]] = defaultdict(dict)
    for literal in literals_of(facts):
        for atom in literal.polynomial.atoms():
            if atom.arguments and atom.symbol not in TOTALS:
                by_function[atom.symbol + atom.side][atom] = None
    for atoms in by_function.values():
        for one, other in combinations(atoms, 2):
            if _may_be_equal(one, other):
                found.use_congruence(one, other)
    return list(found.candidates.values())


def _cofactors(polynomials: Iterable[Polynomial]) -> dict[Atom, dict[Monomial, None]]:
    """For each atom, what multiplies it somewhere."""
    found: dict[Atom, dict[Monomial, None]] = defaultdict(dict)
    for polynomial in polynomials:
        for monomial, _ in polynomial:
            if len(monomial) > 1:
                for position, atom in enumerate(monomial):
                    found[atom][monomial[:position] + monomial[position + 1 :]] = None
    return found


def substitutions(facts: Sequence[Candidate], setting: Setting) -> list[Candidate]:
    """Each equation, times whatever multiplies one of its unknowns somewhere."""
    polynomials = dict.fromkeys(literal.polynomial for literal in literals_of(facts))
    cofactors = _cofactors(polynomials)
    zeros = [polynomial for polynomial in polynomials if -polynomial in polynomials]
    for polynomial in polynomials:
        # A whole number may be pinned to one value by two bounds.
        if polynomial.is_whole and len(polynomial) <= _MOST_TERMS_OF_A_BOUND:
            zeros += [polynomial, polynomial + 1]
    found = FactSet(setting)
    for zero in dict.fromkeys(map(with_positive_sign, zeros)):
        unknowns = [monomial[0] for monomial, _ in zero if len(monomial) == 1]
        for factor in dict.fromkeys(x for unknown in unknowns for x in cofactors[unknown]):
            if len(found.candidates) < _MOST_SUBSTITUTIONS:
                found.use_rule("scaled", x=zero, y=constant(0), z=Polynomial([(factor, 1)]))
    return list(found.candidates.values())


def with_positive_sign(polynomial: Polynomial) -> Polynomial:
    """It or its negative: the same one of the two, whichever is given."""
    _, last_coefficient = polynomial[-1]
    return polynomial if last_coefficient > 0 else -polynomial
