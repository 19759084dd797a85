"""A comparison of quotients, multiplied by its denominators one after another."""

from collections.abc import Sequence

from proofs_check.proving.finding.congruence import literals_of, with_positive_sign
from proofs_check.proving.finding.signs_of_products import state_signs
from proofs_check.proving.kernel.polynomials import Atom, Polynomial, constant
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.tactics.fact_sets import Candidate, FactSet

_MOST_DENOMINATORS = 4


def _inverse_in(polynomial: Polynomial) -> Atom | None:
    atoms = (atom for monomial, _ in polynomial for atom in monomial)
    return next((atom for atom in atoms if atom.symbol == "inverse"), None)


def _cleared_of(inverse: Atom, polynomial: Polynomial, found: FactSet) -> Polynomial:
    """The polynomial times the denominator, with that cancelled against its inverse."""
    [denominator] = inverse.arguments
    numerator = constant(0)
    for monomial, coefficient in polynomial:
        if inverse in monomial:
            position = monomial.index(inverse)
            others = monomial[:position] + monomial[position + 1 :]
            numerator += Polynomial([(others, coefficient)])
    found.use_rule("of_inverse", x=denominator)
    found.use_rule("scaled", x=denominator * inverse.alone, y=constant(1), z=numerator)
    state_signs(found, polynomial, denominator)
    return (polynomial - numerator * inverse.alone) * denominator + numerator


def cleared_denominators(facts: Sequence[Candidate], setting: Setting) -> list[Candidate]:
    found = FactSet(setting)
    polynomials = (with_positive_sign(literal.polynomial) for literal in literals_of(facts))
    for polynomial in dict.fromkeys(polynomials):
        for _ in range(_MOST_DENOMINATORS):
            if inverse := _inverse_in(polynomial):
                polynomial = _cleared_of(inverse, polynomial, found)
    return list(found.candidates.values())
