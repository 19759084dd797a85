"""The operations of the formula language on intervals, under the contract of `Interval`."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, as_interval, collapsed
from exact.errors import InputError, LimitError
from exact.language import functions

_HIGHEST_INTERVAL_POWER = 64
# x! is least, at 0.8856, between x = 0 and 1/2, and rises from there on.
_BELOW_EVERY_FACTORIAL = Fraction(7, 8)
_PLAIN: dict[str, Callable[..., Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "negative": operator.neg,
    "abs": abs,
}
_NONDECREASING: dict[str, Callable[..., Any]] = {
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
}


class Undefined(Exception):
    """The value does not exist."""


class Undecided(Exception):
    """The bounds are too wide to tell whether the value exists, or to enclose it."""


def _divide(top: Number, bottom: Number) -> Number:
    try:
        return top / bottom
    except ZeroDivisionError:
        raise (Undecided if isinstance(bottom, Interval) else Undefined) from None


def _at_a_point(operation: str, arguments: Sequence[Any], bits: int) -> Number:
    try:
        return reals.as_number(reals.settled(functions.apply(operation, list(arguments))), bits)
    except LimitError:
        raise
    except InputError:
        raise Undefined from None


def _hull_of_corners(operation: str, bounds: Sequence[Interval], bits: int) -> Interval:
    """The range of an operation that is monotone in each argument."""
    corners = product(*({each.lo, each.hi} for each in bounds))
    values = [as_interval(_at_a_point(operation, corner, bits)) for corner in corners]
    return Interval(min(value.lo for value in values), max(value.hi for value in values))


def _power(base: Number, exponent: Number, bits: int) -> Number:
    is_whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if isinstance(exponent, Fraction) and is_whole and abs(exponent) <= _HIGHEST_INTERVAL_POWER:
        power = math.prod([as_interval(base)] * abs(exponent.numerator), start=as_interval(1))
        return power if exponent >= 0 else _divide(Fraction(1), power)
    bounds = as_interval(base), as_interval(exponent)
    if bounds[0].lo > 0 or (bounds[0].lo == 0 and bounds[1].lo > 0):
        return _hull_of_corners("**", bounds, bits)
    raise Undecided


def _of_one_interval(operation: str, bounds: Interval, bits: int) -> Interval:
    if operation != "exp":
        if bounds.hi < 0:
            raise Undefined
        if bounds.lo < 0 or (operation == "log" and bounds.lo == 0):
            raise Undecided
    hull = _hull_of_corners(operation, [bounds], bits)
    may_dip = operation == "factorial" and bounds.lo < Fraction(1, 2)
    return Interval(_BELOW_EVERY_FACTORIAL, hull.hi) if may_dip else hull


def _enclosed(operation: str, arguments: Sequence[Number], bits: int) -> Number:
    if operation in _PLAIN:
        return _PLAIN[operation](*arguments)
    if operation == "/":
        return _divide(*arguments)
    if operation in _NONDECREASING:
        function, bounds = _NONDECREASING[operation], list(map(as_interval, arguments))
        lo, hi = function(*(x.lo for x in bounds)), function(*(x.hi for x in bounds))
        return Interval(Fraction(lo), Fraction(hi))
    if Interval not in map(type, arguments):
        return _at_a_point(operation, arguments, bits)
    if operation == "**":
        return _power(arguments[0], arguments[1], bits)
    if operation == "binomial":
        raise Undecided
    return _of_one_interval(operation, as_interval(arguments[0]), bits)


def apply(operation: str, arguments: Sequence[Number], bits: int = 128) -> Number:
    """The result as a fraction if it is known exactly, and otherwise bounds on it."""
    return collapsed(_enclosed(operation, arguments, bits))
