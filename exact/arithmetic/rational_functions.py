"""Ratios of polynomials in one variable, in lowest terms."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from exact.arithmetic.polynomial_text import Ratio
from exact.arithmetic.polynomials import Polynomial, from_flint, to_flint

ONE = flint.fmpq_poly([1])


class RationalFunction:
    __slots__ = "bottom", "top"

    def __init__(self, top: Polynomial, bottom: Polynomial = ONE) -> None:
        if not bottom.is_one():
            shared = top.gcd(bottom) * bottom[bottom.degree()]
            top, bottom = top // shared, bottom // shared
        self.top, self.bottom = top, bottom

    @classmethod
    def of(cls, number: "RationalFunction | Fraction | int") -> "RationalFunction":
        if isinstance(number, RationalFunction):
            return number
        return cls(flint.fmpq_poly([to_flint(Fraction(number))]))

    @property
    def constant(self) -> Fraction | None:
        """Its value, if that does not depend on the variable."""
        return from_flint(self.top[0]) if self.top.degree() < 1 and self.bottom.is_one() else None

    def _with_top(self, top: Polynomial) -> "RationalFunction":
        """Over the same denominator, with which `top` must have no common factor."""
        made = RationalFunction(top)
        made.bottom = ONE if top.is_zero() else self.bottom
        return made

    def __add__(self, addend: Any) -> "RationalFunction":
        other = self.of(addend)
        if other.bottom.is_one():
            return self._with_top(self.top + other.top * self.bottom)
        if self.bottom.is_one():
            return other._with_top(other.top + self.top * other.bottom)
        shared = self.bottom.gcd(other.bottom)
        ours, theirs = self.bottom // shared, other.bottom // shared
        return RationalFunction(self.top * theirs + other.top * ours, self.bottom * theirs)

    def __mul__(self, other: Any) -> "RationalFunction":
        other = self.of(other)
        for constant, function in ((self, other), (other, self)):
            if constant.top.degree() < 1 and constant.bottom.is_one():
                return function._with_top(function.top * constant.top)
        return RationalFunction(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Any) -> "RationalFunction":
        if (other := self.of(other)).top.is_zero():
            raise ZeroDivisionError
        return RationalFunction(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, power: int) -> "RationalFunction":
        result = RationalFunction(self.top ** abs(power), self.bottom ** abs(power))
        return result if power >= 0 else self.of(1) / result

    def __neg__(self) -> "RationalFunction":
        return self * -1

    def __sub__(self, other: Any) -> "RationalFunction":
        return self + -self.of(other)

    def __rsub__(self, other: Any) -> "RationalFunction":
        return -self + self.of(other)

    __radd__, __rmul__ = __add__, __mul__

    def at(self, value: Fraction) -> Fraction:
        return from_flint(self.top(to_flint(value)) / self.bottom(to_flint(value)))

    def slope(self) -> Polynomial:
        """A polynomial with the sign of the derivative."""
        return self.top.derivative() * self.bottom - self.top * self.bottom.derivative()

    def ratio(self) -> Ratio:
        """With integer coefficients, and the denominator factored."""
        top, factors = self.top * self.bottom.denom(), []
        content, found = self.bottom.numer().factor()
        for factor, power in found:
            sign = 1 if next(c for c in factor.coeffs() if c) > 0 else -1
            top *= sign**power
            factors.append((tuple(sign * int(c) for c in factor.coeffs()), int(power)))
        top /= content
        return Ratio(
            tuple(map(int, top.numer().coeffs())), int(top.denom()), tuple(sorted(factors))
        )


VARIABLE = RationalFunction(flint.fmpq_poly([0, 1]))


def over_one(functions: Sequence[RationalFunction]) -> tuple[list[Polynomial], Polynomial]:
    """The numerators over a common denominator, and that."""
    bottom = ONE
    for function in functions:
        if not function.bottom.is_one():
            bottom *= function.bottom // bottom.gcd(function.bottom)
    return [function.top * (bottom // function.bottom) for function in functions], bottom
