"""FLINT's polynomials over the rationals, and Descartes' rule of signs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

import flint

Polynomial: TypeAlias = Any  # flint.fmpq_poly


def to_flint(number: Fraction) -> Any:
    return flint.fmpq(number.numerator, number.denominator)


def from_flint(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def sign_changes(polynomial: Polynomial, stretch: Polynomial) -> int:
    """Descartes' bound on the roots in the image of (0, 1) under the linear map `stretch`."""
    reversed_ = flint.fmpz_poly(polynomial(stretch).numer().coeffs()[::-1])
    signs = [c > 0 for c in reversed_(flint.fmpz_poly([1, 1])).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def stretch_to(lo: Fraction, hi: Fraction) -> Polynomial:
    return flint.fmpq_poly([to_flint(lo), to_flint(hi - lo)])


def has_one_root(coefficients: Sequence[int], lo: Fraction, hi: Fraction) -> bool:
    """True only if there is exactly one between lo and hi."""
    return sign_changes(flint.fmpq_poly(list(coefficients)), stretch_to(lo, hi)) == 1
