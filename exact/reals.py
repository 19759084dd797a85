"""Numbers that may be irrational, kept as expressions and bracketed on demand.

A `Real` is always well defined: the functions that build one check its domain first.
Equal expressions are equal numbers, which settles many ties that no precision could.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from exact.intervals import Interval, Number
from exact.numbers import ratio, simplest_between

_ARITHMETIC = ("+", "-", "*", "/")


@dataclass(frozen=True)
class Real:
    """`operation` applied to `arguments`; exact/balls.py gives each operation its meaning."""

    operation: str
    arguments: tuple["Scalar", ...]

    def __add__(self, other: "Scalar | int") -> "Scalar":
        return self if other == 0 else Real("+", (self, _scalar(other)))

    def __sub__(self, other: "Scalar | int") -> "Scalar":
        if other == self:
            return Fraction(0)
        return self if other == 0 else Real("-", (self, _scalar(other)))

    def __rsub__(self, other: "Scalar | int") -> "Scalar":
        return Real("-", (_scalar(other), self))

    def __neg__(self) -> "Scalar":
        return 0 - self

    def __mul__(self, other: "Scalar | int") -> "Scalar":
        if other == 0:
            return Fraction(0)
        return self if other == 1 else Real("*", (self, _scalar(other)))

    __radd__ = __add__
    __rmul__ = __mul__


Scalar: TypeAlias = Fraction | Real


def _scalar(number: Scalar | int) -> Scalar:
    return Fraction(number) if isinstance(number, int) else number


def bracket(number: Scalar, scale: int) -> tuple[int, int]:
    """Close integers with lo <= number * scale <= hi."""
    if isinstance(number, Real):
        from exact import balls

        return balls.bracket(number, scale)
    lo, rest = divmod(number.numerator * scale, number.denominator)
    return lo, lo + (rest != 0)


def as_number(number: Scalar, bits: int = 128) -> Number:
    """A rational as it is; any other number as an interval about 2**-bits wide."""
    if not isinstance(number, Real):
        return number
    lo, hi = bracket(number, 1 << bits)
    return Interval(ratio(lo, 1 << bits), ratio(hi, 1 << bits))


def _irrational_steps(number: Scalar) -> int:
    if not isinstance(number, Real):
        return 0
    return (number.operation not in _ARITHMETIC) + sum(map(_irrational_steps, number.arguments))


def settled(number: Scalar) -> Scalar:
    """The number as a fraction where it can be shown to be one, as with sqrt(2) * sqrt(8)."""
    # One irrational step and then rational arithmetic cannot lead back to a rational.
    if not isinstance(number, Real) or _irrational_steps(number) < 2:
        return number
    lo, hi = bracket(number, 1 << 512)
    guess = simplest_between(Fraction(lo, 1 << 512), Fraction(hi, 1 << 512))
    # Any interval this narrow holds a fraction of about 256 bits; a far simpler one is a hint.
    if math.log2(guess.denominator) > 200:
        return number
    from exact import identities

    return guess if identities.proves_equal(number, guess) else number


def sign(number: Scalar) -> int | None:
    """-1, 0 or 1; None if neither algebra nor about 4,900 digits can tell it from zero."""
    if not isinstance(number, Real):
        return (number.numerator > 0) - (number.numerator < 0)
    from exact import balls

    for bits in (64, 512):
        if found := balls.sign(number, bits):
            return found
    if settled(number) == 0:
        return 0
    return balls.sign(number, 16384) or None


def is_at_most(left: Scalar, right: Scalar) -> bool | None:
    if not isinstance(left, Real) and not isinstance(right, Real):
        return left <= right
    order = sign(right - left)
    return None if order is None else order >= 0
