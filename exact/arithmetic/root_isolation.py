"""Where a polynomial with rational coefficients vanishes in an open interval."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

import flint

from exact.arithmetic.algebraic import Algebraic, between, rational
from exact.arithmetic.polynomials import Polynomial, sign_changes, stretch_to, to_flint
from exact.arithmetic.rationals import sign_of

Finding = TypeVar("Finding")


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


def sign_at(polynomial: Polynomial, at: Algebraic) -> int:
    if at.fraction is None and vanishes(polynomial, at):
        return 0
    while at.fraction is None and sign_changes(polynomial, stretch_to(*at._bracket)):
        at._halve()
    value = polynomial(to_flint((at._bracket[0] + at._bracket[1]) / 2))
    return sign_of(value)


def cells(
    low: Algebraic,
    high: Algebraic,
    study: Callable[[Algebraic], tuple[Finding, Iterable[Polynomial]]],
) -> Iterator[tuple[Algebraic, Algebraic, Finding]]:
    """An open interval cut into open intervals and points, in no order, with a finding for each.

    `study` gives a finding at a rational point, and polynomials such that it stands as long as none
    of them changes sign. A point comes with the finding of an interval beside it.
    """
    gaps = [Gap(low, high)]
    while gaps:
        whole = gaps.pop()
        sample = rational(between(whole.low, whole.high))
        finding, polynomials = study(sample)
        found = _around(sample, whole, polynomials)
        low, high = (found.low, found.high) if found else (sample, sample)
        yield low, high, finding
        for end, (start, stop) in ((low, (whole.low, low)), (high, (high, whole.high))):
            if start != stop:
                gaps.append(Gap(start, stop))
                if found:
                    yield end, end, finding


def _around(sample: Algebraic, gap: Gap, polynomials: Iterable[Polynomial]) -> Gap | None:
    """The part of the gap around the sample that has no root; None if the sample is one."""
    for polynomial in polynomials:
        for root in list(gap.roots(polynomial)):
            if root == sample:
                return None
            if gap.low < root < gap.high:
                gap = Gap(root, gap.high) if root < sample else Gap(gap.low, root)
    return gap
