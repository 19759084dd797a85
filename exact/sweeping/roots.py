"""Where a polynomial with rational coefficients vanishes in an open interval."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeAlias

import flint

from exact.sweeping.algebraic import Algebraic, rational

Polynomial: TypeAlias = Any  # flint.fmpq_poly


def to_flint(number: Fraction) -> Any:
    return flint.fmpq(number.numerator, number.denominator)


def from_flint(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _sign_changes(polynomial: Polynomial, stretch: Polynomial) -> int:
    """Descartes' bound on the roots in the image of (0, 1) under the linear map `stretch`."""
    reversed_ = flint.fmpz_poly(polynomial(stretch).numer().coeffs()[::-1])
    signs = [c > 0 for c in reversed_(flint.fmpz_poly([1, 1])).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def _stretch(lo: Fraction, hi: Fraction) -> Polynomial:
    return flint.fmpq_poly([to_flint(lo), to_flint(hi - lo)])


def has_one_root(coefficients: Sequence[int], lo: Fraction, hi: Fraction) -> bool:
    """True only if there is exactly one between lo and hi."""
    return _sign_changes(flint.fmpq_poly(list(coefficients)), _stretch(lo, hi)) == 1


def _exactly(number: Any) -> Fraction:
    mantissa, exponent = number.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


@lru_cache(maxsize=4096)
def _real_roots(irreducible: tuple[int, ...]) -> list[Algebraic]:
    if len(irreducible) == 2:
        return [rational(Fraction(-irreducible[0], irreducible[1]))]
    # Arb gives disjoint balls, one for each root, and a real root an imaginary part of exactly 0.
    found = flint.fmpz_poly(list(irreducible)).complex_roots()
    balls = [root.real for root, _ in found if root.imag.is_zero()]
    centres = sorted((_exactly(ball.mid()), _exactly(ball.rad())) for ball in balls)
    return [Algebraic(irreducible, i, [x - r, x + r]) for i, (x, r) in enumerate(centres)]


class Gap:
    """The open interval between two algebraic numbers."""

    def __init__(self, low: Algebraic, high: Algebraic) -> None:
        self.low, self.high = low, high
        lo, hi = low._bracket[0], high._bracket[1]
        # Slightly wider, with short ends, so that the test for roots stays cheap.
        grid = 2 ** (int(1 / (hi - lo)).bit_length() + 12)
        self._stretch = _stretch(Fraction(lo * grid // 1, grid), -Fraction(-hi * grid // 1, grid))

    def roots(self, polynomial: Polynomial) -> Iterator[Algebraic]:
        """The distinct roots inside, of a polynomial that is not zero."""
        if polynomial.degree() < 1 or not _sign_changes(polynomial, self._stretch):
            return
        for factor, _ in polynomial.numer().factor()[1]:
            if _sign_changes(flint.fmpq_poly(factor), self._stretch):
                sign = 1 if factor[factor.degree()] > 0 else -1
                roots = _real_roots(tuple(sign * int(c) for c in factor.coeffs()))
                yield from (root for root in roots if self.low < root < self.high)


def vanishes(polynomial: Polynomial, at: Algebraic) -> bool:
    return bool((polynomial % flint.fmpq_poly(list(at.polynomial))).is_zero())
