"""Algebra that shows an expression such as log(8)/log(2) to be rational.

The expression is built node by node. No text ever reaches sympy.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy

from exact.arithmetic import arb_balls
from exact.arithmetic.real_expressions import Real, Scalar

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "exp": sympy.exp,
    "log": sympy.log,
    "factorial": lambda x: sympy.gamma(x + 1),
}
# sympy factors the integers under roots and logarithms, and multiplies powers out.
_MOST_BITS_TO_FACTOR = 64
_MOST_TERMS = 2000


def _terms(number: Scalar) -> float:
    """A bound on the terms after expansion; infinite where sympy should not be asked."""
    if not isinstance(number, Real):
        return 1
    if number.operation not in _OPERATIONS:
        return float("inf")
    sizes = [_terms(argument) for argument in number.arguments]
    if number.operation in "+-":
        return sum(sizes)
    if number.operation in "*/":
        return sizes[0] * sizes[1]
    if any(
        isinstance(x, Fraction)
        and (x.numerator * x.denominator).bit_length() > _MOST_BITS_TO_FACTOR
        for x in number.arguments
    ):
        return float("inf")
    if number.operation == "log":
        return sizes[0]
    last = number.arguments[-1]
    power = max(map(abs, arb_balls.bracket(last, 1))) if isinstance(last, Real) else abs(last)
    if power > 200 or max(sizes) > _MOST_TERMS:
        return float("inf")
    return float(min(int(sizes[0]) ** min(int(power) + 1, 10), 10**9) * sizes[-1])


def _expression(number: Scalar) -> Any:
    if isinstance(number, Real):
        return _OPERATIONS[number.operation](*map(_expression, number.arguments))
    return sympy.Rational(number.numerator, number.denominator)


def proves_equal(number: Real, value: Fraction) -> bool:
    """True only if rewriting by identities turns number - value into zero."""
    if _terms(number) > _MOST_TERMS:
        return False
    difference = _expression(number) - _expression(value)
    if difference == 0:
        return True
    by_primes = difference.replace(
        lambda part: isinstance(part, sympy.log) and part.args[0].is_Rational,
        lambda part: sum(e * sympy.log(p) for p, e in sympy.factorrat(part.args[0]).items()),
    )
    return bool(sympy.expand(sympy.together(by_primes).as_numer_denom()[0]) == 0)
