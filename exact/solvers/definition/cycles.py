"""Vbar at the start of a repeating cycle of q's, exactly.

Once Vbar(., m') is known for all m' < m, going round the cycle maps the unknown x = Vbar(start, m)
to itself by a convex piecewise-linear map, whose slopes are at most the product of the q's,
below 1. Newton's method from below lands on a new piece at each step, so it ends, exactly.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any

from gmpy2 import lcm, mpq

from exact.arithmetic.integer_rows import Row, exact_row
from exact.progress import tracked
from exact.solvers.integer_data import Scaled


def fixed_point(chances: Sequence[Any], qs: Sequence[Any], offers: Sequence[Any], x: Any) -> Any:
    """Vbar(., m) for each period of the cycle, from any x that is not above the first of them.

    offers[t][i] is the best total with j >= 1 in the cycle's period t, if type i appears.
    """
    while True:
        values, value, slope = [], x, mpq(1)
        for q, offered in zip(reversed(qs), reversed(offers), strict=True):
            kept, waiting, value = q * value, mpq(1), mpq(0)
            for chance, offer in zip(chances, offered, strict=True):
                if offer > kept:
                    value += chance * offer
                    waiting -= chance
            value += waiting * kept
            slope *= waiting * q
            values.append(value)
        if value == x:
            return values[::-1]
        x += (value - x) / (1 - slope)


def over_one_denominator(values: Sequence[Any], scale: int) -> Row:
    denominator = reduce(lcm, (value.denominator for value in values), scale)
    numerators = [value.numerator * (denominator // value.denominator) for value in values]
    if denominator.bit_length() < 400:
        return exact_row(list(map(int, numerators)), int(denominator))
    return exact_row(numerators, denominator)


def cycle_start(data: Scaled, cycle: Sequence[Fraction]) -> Row:
    """Exact Vbar in the cycle's first period, with every j tried."""
    qs = [mpq(q) for q in cycle]
    chances = [mpq(weight, data.total) for weight in data.weights[1:]]
    rewards = [[mpq(reward, data.scale) for reward in row.lo[1:]] for row in data.rewards]
    start = [mpq(0)]
    kept = [[mpq(0)] for _ in qs]  # kept[t][m] = q_t Vbar(t+1, m)
    for _ in tracked(range(data.units), data.units, "solving the cycle"):
        offers = [[max(map(add, row, reversed(worth))) for row in rewards] for worth in kept]
        values = fixed_point(chances, qs, offers, mpq(0))
        start.append(values[0])
        for worth, q, later in zip(kept, qs, values[1:] + values[:1], strict=True):
            worth.append(q * later)
    return over_one_denominator(start, data.scale)
