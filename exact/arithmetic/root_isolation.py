"""Where a polynomial with rational coefficients vanishes in an open interval."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from exact.arithmetic.algebraic import Algebraic, rational
from exact.arithmetic.polynomials import Polynomial, sign_changes, stretch_to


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
        self._stretch = stretch_to(Fraction(lo * grid // 1, grid), -Fraction(-hi * grid // 1, grid))

    def roots(self, polynomial: Polynomial) -> Iterator[Algebraic]:
        """The distinct roots inside, of a polynomial that is not zero."""
        if polynomial.degree() < 1 or not sign_changes(polynomial, self._stretch):
            return
        for factor, _ in polynomial.numer().factor()[1]:
            if sign_changes(flint.fmpq_poly(factor), self._stretch):
                sign = 1 if factor[factor.degree()] > 0 else -1
                roots = _real_roots(tuple(sign * int(c) for c in factor.coeffs()))
                yield from (root for root in roots if self.low < root < self.high)


def vanishes(polynomial: Polynomial, at: Algebraic) -> bool:
    return bool((polynomial % flint.fmpq_poly(list(at.polynomial))).is_zero())
