"""Evaluation of a `Real` in Arb's ball arithmetic, whose every result contains the truth."""

import math
import operator
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flint import arb, ctx, fmpq

from exact import limits
from exact.arithmetic.rationals import sign_of
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import LimitError

_MOST_BITS = 1 << 20
# A ball of so many bits is kept on each number, and answers most questions about it.
ROUGH_BITS = 128
_BITS_FOR_A_DOUBLE = 70
_BELOW_EVERY_DOUBLE = arb(2) ** -1080
_SURELY_MODEST = arb(2) ** 1000
# Arb's working precision is one setting for all threads.
_PRECISION_LOCK = threading.RLock()


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "exp": arb.exp,
    "log": arb.log,
    "factorial": lambda x: (x + 1).gamma(),
    # The chance that a standard normal variable exceeds x.
    "normal tail": lambda x: (x / arb(2).sqrt()).erfc() / 2,
    # Arb's own min and max: the builtin ones are wrong where balls overlap.
    "min": arb.min,
    "max": arb.max,
}


def _ball(number: Scalar) -> Any:
    if not isinstance(number, Real):
        return arb(fmpq(number.numerator, number.denominator))
    is_rough = ctx.prec == ROUGH_BITS
    if is_rough and "ball" in vars(number):
        return vars(number)["ball"]
    if number.operation == "survival":
        ball = _survival(*number.arguments)
    else:
        ball = _OPERATIONS[number.operation](*map(_ball, number.arguments))
    if is_rough:
        vars(number)["ball"] = ball
    return ball


def _ball_at(number: Real, bits: int) -> Any:
    if bits == ROUGH_BITS and "ball" in vars(number):
        return vars(number)["ball"]
    with _PRECISION_LOCK, ctx.workprec(bits):
        return _ball(number)


def _survival(count: Any, a: Any, b: Any, first: Scalar) -> Any:
    """Pr{X > count | X >= count}, if Pr{X = 0} = first and Pr{X = t} / Pr{X = t-1} = a + b/t.

    Arb's incomplete gamma and beta functions lose most of their digits near a large mean, so
    the masses are summed directly, from whichever end needs fewer terms.
    """
    k, constant, falling = int(count), _ball(a), _ball(b)
    steepest = max(a, a + b / (k + 1))
    halvings = -math.log2(max(float(min(steepest, 1)), 1e-300))
    if halvings * k > ctx.prec:
        term, beyond = arb(1), arb(0)
        for t in range(k + 1, k + 2 + int(ctx.prec / halvings)):
            term *= constant + falling / t
            beyond += term
        # No later ratio exceeds `steepest`, so a geometric series bounds the rest.
        beyond += arb(0).union(term * _ball(steepest / (1 - steepest)))
        return beyond / (1 + beyond)
    masses, tails = _partial_sums(a, b, first, ctx.prec)
    for t in range(len(tails), k + 2):
        masses[t] = masses[t - 1] * (constant + falling / t)
        tails[t] = tails[t - 1] - masses[t - 1]
    return tails[k + 1] / tails[k]


@lru_cache(maxsize=16)
def _partial_sums(a: Scalar, b: Scalar, first: Scalar, bits: int) -> tuple[dict[int, Any], ...]:
    """Pr{X = t} and Pr{X >= t}, as far as they have been needed at this precision."""
    return {0: _ball(first)}, {0: arb(1)}


def bracket(number: Real, scale: int) -> tuple[int, int]:
    """Integers at most 2 apart with lo <= number * scale <= hi."""
    bits = scale.bit_length() + 32
    while bits <= _MOST_BITS:
        with _PRECISION_LOCK, ctx.workprec(bits):
            scaled = _ball(number) * int(scale)
            if scaled.is_finite() and scaled.rad() < 0.25 and abs(scaled) < arb(2) ** (bits - 2):
                lo, hi = scaled.lower().floor(), scaled.upper().ceil()
                return int(lo.unique_fmpz()), int(hi.unique_fmpz())
        bits *= 2
    raise LimitError(f"the value cannot be bracketed within the limit of {_MOST_BITS:,} bits")


def sign(number: Real, bits: int) -> int:
    """1 or -1 where this precision proves it, else 0."""
    return sign_of(_ball_at(number, bits))


def double(number: Real) -> float:
    """It errs by less than 3 * 2^-53 of itself, plus the smallest double."""
    bits = ROUGH_BITS
    while bits <= _MOST_BITS:
        ball = _ball_at(number, bits)
        if ball.rel_accuracy_bits() >= _BITS_FOR_A_DOUBLE:
            return float(ball.mid())
        if abs(ball) < _BELOW_EVERY_DOUBLE:
            return 0.0
        bits *= 4
    raise LimitError(f"the value cannot be rounded within the limit of {_MOST_BITS:,} bits")


def enforce_magnitude(number: Real) -> None:
    if abs(_ball_at(number, ROUGH_BITS)) < _SURELY_MODEST:
        return
    for bits in (64, 512, 16384):
        with _PRECISION_LOCK, ctx.workprec(bits):
            ball = abs(_ball(number))
            bound = arb(10) ** limits.COMPUTED_DIGITS.most
            if ball < bound:
                return
            if ball > bound:
                break
    limits.COMPUTED_DIGITS.enforce(float("inf"), "use smaller numbers")
