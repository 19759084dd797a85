"""The literals that only keep track of where the indices lie, which a reader takes for granted."""

from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.polynomials import Literal, variable

_SIZES = ("M", "I", "last")


def is_about_reaching(literal: Literal) -> bool:
    """Whether it says that some reach(n) is positive, or that it is not."""
    (monomial, coefficient), *others = literal.polynomial
    is_alone = not others and [atom.symbol for atom in monomial] == ["reach"]
    return is_alone and literal.is_strict == (coefficient > 0)


def is_range(literal: Literal) -> bool:
    """Whether it says no more than that a period exists, or that an index is within its bounds."""
    polynomial = literal.polynomial
    atoms = [atom for monomial, _ in polynomial for atom in monomial]
    if "T" in atoms or is_about_reaching(literal):
        return True
    if not all(atom.is_whole for atom in atoms):
        return False
    if any(atom.symbol in _SIZES for atom in atoms):
        return True
    _, coefficient = polynomial[-1]
    least = 1 if atoms[0][0] in "ni" else 0
    return len(atoms) == 1 and coefficient > 0 and -polynomial.constant <= least


def is_range_of(index: str, literal: Literal) -> bool:
    """Whether it is one of the bounds of this index's own range."""
    own, polynomial = variable(index), literal.polynomial
    if polynomial in (own, own - 1):
        return True
    if len(polynomial) == 1 and polynomial[0][0][0].symbol == "reach":
        return literal.is_strict and polynomial[0][0][0].arguments == (own,)
    return (polynomial + own).node in (f.UNITS, f.TARGETS, f.LAST)
