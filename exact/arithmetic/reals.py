"""Brackets, signs and comparisons of numbers that may be irrational.

FLINT and sympy are slow to load, so the modules that need them are imported on first use.
"""

import math
from fractions import Fraction

from exact.arithmetic.intervals import Interval, Number
from exact.arithmetic.rationals import ratio, sign_of, simplest_between
from exact.arithmetic.real_expressions import Real, Scalar

_ARITHMETIC = ("+", "-", "*", "/")


def bracket(number: Scalar, scale: int) -> tuple[int, int]:
    """Close integers with lo <= number * scale <= hi."""
    if isinstance(number, Real):
        from exact.arithmetic import arb_balls

        return arb_balls.bracket(number, scale)
    lo, rest = divmod(number.numerator * scale, number.denominator)
    return lo, lo + 1 if rest else lo


def double(number: Scalar) -> float:
    """It errs by less than 3 * 2^-53 of itself, plus the smallest double. It must not overflow."""
    if isinstance(number, Real):
        from exact.arithmetic import arb_balls

        return arb_balls.double(number)
    # Python divides integers of any size with one correct rounding.
    top, bottom = number.as_integer_ratio()
    return top / bottom


def as_number(number: Scalar, bits: int = 128) -> Number:
    """A rational as it is; any other number as an interval about 2**-bits wide."""
    if not isinstance(number, Real):
        return number
    lo, hi = bracket(number, 1 << bits)
    return Interval(ratio(lo, 1 << bits), ratio(hi, 1 << bits))


def _irrational_steps(number: Scalar) -> int:
    if not isinstance(number, Real):
        return 0
    inner = sum(map(_irrational_steps, number.arguments))
    return inner if number.operation in _ARITHMETIC else inner + 1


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
    from exact.arithmetic import identities

    return guess if identities.proves_equal(number, guess) else number


def sign(number: Scalar) -> int | None:
    """-1, 0 or 1; None if neither algebra nor about 4,900 digits can tell it from zero."""
    if not isinstance(number, Real):
        return sign_of(number.numerator)
    from exact.arithmetic import arb_balls

    for bits in (arb_balls.ROUGH_BITS, 512):
        if found := arb_balls.sign(number, bits):
            return found
    if settled(number) == 0:
        return 0
    return arb_balls.sign(number, 16384) or None


def is_at_most(left: Scalar, right: Scalar) -> bool | None:
    if not isinstance(left, Real) and not isinstance(right, Real):
        return left <= right
    order = sign(right - left)
    return None if order is None else order >= 0
