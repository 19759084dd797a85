"""Guesses at the products whose signs z3 has used without saying so."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice, product

from proofs_check.proving.finding.congruence import literals_of, with_positive_sign
from proofs_check.proving.kernel.polynomials import Literal, Monomial, Polynomial, constant
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.tactics.fact_sets import Candidate, FactSet

_MOST_PAIRS = 400


def _factors_of(polynomial: Polynomial) -> Iterator[Polynomial]:
    """Each atom that is multiplied in it, and by what: in all, and term by term."""
    multiplied = (atom for monomial, _ in polynomial if len(monomial) > 1 for atom in monomial)
    for atom in dict.fromkeys(multiplied):
        yield atom.alone
        quotient = []
        for monomial, coefficient in polynomial:
            if atom in monomial:
                position = monomial.index(atom)
                quotient.append((monomial[:position] + monomial[position + 1 :], coefficient))
        yield Polynomial.of(quotient)
        yield from (Polynomial([(monomial, 1)]) for monomial, _ in quotient if monomial)


def _is_relevant(x: Polynomial, y: Polynomial, met: set[Monomial], slack: int) -> bool:
    """Whether x y has some monomial that is already there, and at most `slack` others."""
    is_any_met = False
    for (one, _), (other, _) in product(x, y):
        if one and other:
            if tuple(sorted(one + other)) in met:
                is_any_met = True
            else:
                slack -= 1
                if slack < 0:
                    return False
    return is_any_met


def _pairs(literals: Sequence[Literal], slack: int) -> Iterator[tuple[Polynomial, Polynomial]]:
    polynomials = [literal.polynomial for literal in literals]
    met = {monomial for polynomial in polynomials for monomial, _ in polynomial}
    multiplied = {atom for monomial in met if len(monomial) > 1 for atom in monomial}
    factors = [factor for polynomial in polynomials for factor in _factors_of(polynomial)]
    factors += [each for each in polynomials if not multiplied.isdisjoint(each.atoms())]
    # Between whole numbers, the opposite of a literal is one step away.
    factors += [factor + 1 for factor in factors if factor.is_whole]
    distinct = dict.fromkeys(with_positive_sign(x) for x in factors if not x.is_constant)
    pairs = sorted(combinations_with_replacement(distinct, 2), key=lambda x: min(map(len, x)))
    return ((x, y) for x, y in pairs if _is_relevant(x, y, met, slack))


def _is_one_positive_term(polynomial: Polynomial) -> bool:
    return len(polynomial) == 1 and polynomial[0][1] > 0


def state_signs(found: FactSet, x: Polynomial, y: Polynomial, is_plain: bool = False) -> None:
    """The sign of x y, for each sign of x and of y.

    If plain, one factor is a single term that is not negative, which reads best.
    """
    for rule, first, second in product(("product", "strict_product"), (x, -x), (y, -y)):
        if not is_plain or _is_one_positive_term(first) or _is_one_positive_term(second):
            found.use_rule(rule, x=first, y=second)
    for zero, factor in ((x, y), (y, x)):
        found.use_rule("scaled", x=zero, y=constant(0), z=factor)


def products(
    facts: Sequence[Candidate], setting: Setting, *, slack: int = 0, is_plain: bool = False
) -> list[Candidate]:
    found = FactSet(setting)
    for x, y in islice(_pairs(literals_of(facts), slack), _MOST_PAIRS):
        state_signs(found, x, y, is_plain)
    return list(found.candidates.values())
