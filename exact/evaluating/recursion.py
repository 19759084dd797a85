"""From Wbar(n+1,.) to Wbar(n,.) under a `Transition`: exactly, on bounds, or round a cycle."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import repeat
from operator import add, mul
from typing import Any, cast

from gmpy2 import gcd, mpq

from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.real_expressions import Scalar
from exact.evaluating.transitions import Transition
from exact.solvers.definition.cycles import over_one_denominator
from exact.solvers.integer_data import discounted


class NeedsBounds(Exception):
    """The policy is undecided somewhere, so its value can only be enclosed."""


def exact_step(later: Row, q: Scalar, salvage: Row | None, transition: Transition) -> Row:
    """The denominator of `later` must be a multiple of the salvage's. None is reduced."""
    if transition.doubts:
        raise NeedsBounds
    top, bottom = cast(Fraction, q).as_integer_ratio()
    kept: Sequence[int] = later.lo if top == 1 else [top * value for value in later.lo]
    if salvage and top != bottom:
        share = (bottom - top) * (later.denominator // salvage.denominator)
        kept = [x + share * end for x, end in zip(kept, salvage.lo, strict=True)]
    earned = transition.earned
    over = later.denominator * (bottom * transition.branches[0].chance.denominator)
    if over % earned.denominator:
        factor = earned.denominator // gcd(over, earned.denominator)
        kept, over = [factor * x for x in kept], factor * over
    values: Iterable[int] = map(mul, repeat(over // earned.denominator), earned.lo)
    for chance, left in transition.branches:
        values = map(add, values, map(mul, chance.lo, map(kept.__getitem__, left)))
    return exact_row(list(values), over)


def _products(near: Iterable[int], far: Iterable[int], values: Iterable[int]) -> list[int]:
    """What is kept may be worth less than nothing, and then the other bound on a chance serves."""
    return [x * (a if x >= 0 else b) for a, b, x in zip(near, far, values, strict=True)]


def enclosing_step(later: Row, q: Scalar, salvage: Row | None, transition: Transition) -> Row:
    """On the grid of `later`, rounded outward. A doubt adds its worst option, or its best."""
    scale = later.denominator
    # With a salvage, even one of 0, `discounted` allows for values below 0.
    kept = discounted(later, q, scale, salvage or exact_row([0] * len(later.lo), scale))
    chances_over = transition.branches[0].chance.denominator
    earned_over = transition.earned.denominator
    lo, hi = [0] * len(later.lo), [0] * len(later.lo)
    for chance, left in transition.branches:
        lo = list(map(add, lo, _products(chance.lo, chance.hi, map(kept.lo.__getitem__, left))))
        hi = list(map(add, hi, _products(chance.hi, chance.lo, map(kept.hi.__getitem__, left))))

    def total(earned: int, going_on: int) -> int:
        return earned * scale * chances_over + going_on * earned_over

    lo = list(map(total, transition.earned.lo, lo))
    hi = list(map(total, transition.earned.hi, hi))
    for m, options in transition.doubts:
        lo[m] += min(
            total(x.earned[0], min(c * kept.lo[x.left] for c in x.chance)) for x in options
        )
        hi[m] += max(
            total(x.earned[1], max(c * kept.hi[x.left] for c in x.chance)) for x in options
        )
    return outward(lo, hi, chances_over * earned_over, scale)


def cycle_start(
    qs: Sequence[Scalar], salvage: Row | None, transitions: Sequence[Transition], scale: int
) -> Row:
    """Exact Wbar in the first period of a cycle, over a multiple of the scale.

    Once the values with fewer units are known, those with m units are linear in each other.
    """
    if any(transition.doubts for transition in transitions):
        raise NeedsBounds
    kept: list[list[Any]] = [[] for _ in qs]
    start = []
    for m in range(len(transitions[0].earned.lo)):
        end = mpq(salvage.lo[m], salvage.denominator) if salvage else 0
        lines = [
            _line(m, mpq(q), end, transition, worth)
            for q, transition, worth in zip(qs, transitions, kept, strict=True)
        ]
        around, slope = mpq(0), mpq(1)
        for constant, factor in reversed(lines):
            around, slope = constant + factor * around, factor * slope
        value = around / (1 - slope)
        start.append(value)
        for q, worth, (constant, factor) in reversed(list(zip(qs, kept, lines, strict=True))):
            worth.append(mpq(q) * (value - end) + end)
            value = constant + factor * value
    return over_one_denominator(start, scale)


def _line(m: int, q: Any, end: Any, transition: Transition, kept: Sequence[Any]) -> tuple[Any, Any]:
    """(a, b) such that Wbar(n,m) is a + b Wbar(n+1,m). `kept` has the worth of fewer units."""
    constant, waiting = mpq(transition.earned.lo[m], transition.earned.denominator), mpq(0)
    for row, left in transition.branches:
        chance = mpq(row.lo[m], row.denominator)
        if left[m] == m:
            waiting += chance
        else:
            constant += chance * kept[left[m]]
    return constant + waiting * (1 - q) * end, waiting * q
