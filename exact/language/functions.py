"""The operations of the formula language: exact where the value is rational."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

import gmpy2

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.rationals import big, ratio, whole_power
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, LimitError

_MOST_BITS = limits.COMPUTED_DIGITS.most * 10 // 3


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _sign(number: Scalar) -> int:
    found = reals.sign(number)
    if found is None:
        raise InputError("a part of it cannot be told from zero; write that part more simply")
    return found


def _within_limit(number: Scalar) -> Scalar:
    if isinstance(number, Real):
        from exact.arithmetic import arb_balls

        arb_balls.enforce_magnitude(number)
    else:
        limits.COMPUTED_DIGITS.enforce(_bits(number) * 3 // 10, "use smaller numbers")
    return number


def _divide(top: Scalar, bottom: Scalar) -> Scalar:
    if _sign(bottom) == 0:
        raise InputError("it divides by zero")
    if isinstance(bottom, Fraction):
        return top / bottom if isinstance(top, Fraction) else top * (1 / bottom)
    return top if top == 0 else Real("/", (top, bottom))


def _rational_root(base: Fraction, degree: int) -> Fraction | None:
    if degree > _bits(base):
        return None
    top, top_is_exact = gmpy2.iroot(base.numerator, degree)
    bottom, bottom_is_exact = gmpy2.iroot(base.denominator, degree)
    return ratio(top, bottom) if top_is_exact and bottom_is_exact else None


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    base, exponent = reals.settled(base), reals.settled(exponent)
    if exponent == 0 or base == 1:
        return Fraction(1)
    if _sign(base) == 0:
        if _sign(exponent) < 0:
            raise InputError("it divides by zero")
        return Fraction(0)
    if _sign(base) < 0:
        if not isinstance(exponent, Fraction) or exponent.denominator != 1:
            raise InputError("it takes a root of a negative number")
        return _power(-base, exponent) * (-1 if exponent.numerator % 2 else 1)
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        root = base if exponent.denominator == 1 else _rational_root(base, exponent.denominator)
        # A power too long to hold exactly may still be of modest size, and is then enclosed.
        if root is not None and (_bits(root) - 1) * abs(exponent.numerator) <= _MOST_BITS // 2:
            return whole_power(root, exponent.numerator)
    return Real("**", (base, exponent))


def _exp(number: Scalar) -> Scalar:
    return Fraction(1) if number == 0 else Real("exp", (number,))


def _log(number: Scalar) -> Scalar:
    if _sign(number) <= 0:
        raise InputError("it takes the logarithm of a number that is not positive")
    return Fraction(0) if number == 1 else Real("log", (number,))


def _minimum(left: Scalar, right: Scalar) -> Scalar:
    ordered = reals.is_at_most(left, right)
    return Real("min", (left, right)) if ordered is None else left if ordered else right


def _maximum(left: Scalar, right: Scalar) -> Scalar:
    ordered = reals.is_at_most(left, right)
    return Real("max", (left, right)) if ordered is None else right if ordered else left


def _floor(number: Scalar) -> Scalar:
    _, whole = reals.bracket(number, 1)
    while _sign(number - whole) < 0:
        whole -= 1
    return Fraction(whole)


def _factorial(number: Scalar) -> Scalar:
    number = reals.settled(number)
    if _sign(number) < 0:
        raise InputError("it takes the factorial of a negative number")
    if isinstance(number, Real) or number.denominator != 1:
        return Real("factorial", (number,))
    if number > 10_000:
        _within_limit(Real("factorial", (number,)))
    return Fraction(int(gmpy2.fac(number.numerator)))


def _binomial(top: Scalar, count: Scalar) -> Scalar:
    top, count = reals.settled(top), reals.settled(count)
    if isinstance(top, Real) or isinstance(count, Real) or count.denominator != 1:
        raise InputError("binomial(a, b) needs a rational a and a whole b")
    chosen = count.numerator
    natural = top.denominator == 1 and top >= 0
    if natural:
        chosen = min(chosen, top.numerator - chosen)
    if chosen < 0:
        return Fraction(0)
    if chosen * _bits(top) > 16 * _MOST_BITS or (not natural and chosen > 25_000):
        raise LimitError(
            f"the limit on {limits.COMPUTED_DIGITS.name} is {limits.COMPUTED_DIGITS.most:,}, "
            "and this binomial needs more; use smaller numbers"
        )
    if natural:
        return Fraction(int(gmpy2.comb(top.numerator, chosen)))
    falling = math.prod(big(top.numerator - t * top.denominator) for t in range(chosen))
    return ratio(falling, gmpy2.fac(chosen) * big(top.denominator) ** chosen)


OPERATIONS: dict[str, Callable[..., Scalar]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "**": _power,
    "negative": operator.neg,
    "min": lambda *numbers: reduce(_minimum, numbers),
    "max": lambda *numbers: reduce(_maximum, numbers),
    "abs": lambda number: _maximum(number, -number),
    "floor": _floor,
    "ceil": lambda number: -_floor(-number),
    "sqrt": lambda number: _power(number, Fraction(1, 2)),
    "exp": _exp,
    "log": _log,
    "factorial": _factorial,
    "binomial": _binomial,
}

# The named functions and their numbers of arguments; None is two or more.
ARITIES: dict[str, int | None] = {
    **dict.fromkeys(("abs", "floor", "ceil", "sqrt", "exp", "log", "factorial"), 1),
    "binomial": 2,
    "min": None,
    "max": None,
}


def apply(operation: str, arguments: list[Scalar]) -> Scalar:
    return _within_limit(OPERATIONS[operation](*arguments))
