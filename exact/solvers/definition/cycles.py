"""Vbar at the start of a repeating cycle of q's, exactly.

Once Vbar(., m') is known for all m' < m, going round the cycle maps the unknown x = Vbar(start, m)
to itself by a convex piecewise-linear map, whose slopes are at most the product of the q's,
below 1. From its second step on, Newton's method comes from below and lands on a new piece at each
step, so it ends, exactly.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any

from gmpy2 import lcm, mpq

from exact.arithmetic.integer_rows import Row, exact_row
from exact.progress import tracked
from exact.solvers.integer_data import Scaled


def fixed_point(
    chances: Sequence[Any],
    qs: Sequence[Any],
    offers: Sequence[Any],
    salvage: Any,
    stays: Sequence[Any],
) -> Any:
    """Vbar(., m) for each period of the cycle.

    offers[t][i] is the best total with j >= 1 in the cycle's period t, if type i appears and there
    is such a j. stays[i] is s_i(0).
    """
    x, nothing = mpq(0), 1 - sum(chances)
    while True:
        values, value, slope = [], x, mpq(1)
        for q, offered in zip(reversed(qs), reversed(offers), strict=True):
            kept, waiting, value = q * (value - salvage) + salvage, nothing, mpq(0)
            for chance, offer, stay in zip(chances, offered, stays, strict=True):
                if offer is not None and offer > stay * kept:
                    value += chance * offer
                else:
                    waiting += chance * stay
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
    survival = [[mpq(s, row.denominator) for s in row.lo] for row in data.survival or ()]
    stays = [row[0] for row in survival] or [1] * len(chances)

    def best_offer(i: int, worth: Sequence[Any]) -> Any:
        later = map(mul, survival[i][1:], reversed(worth)) if survival else reversed(worth)
        return max(map(add, rewards[i], later), default=None)

    start, kept = [], list[list[Any]]([] for _ in qs)  # kept[t][m] = U(t, m)
    for m in tracked(range(data.units + 1), data.units + 1, "solving the cycle"):
        salvage = mpq(data.salvage.lo[m], data.scale) if data.salvage else 0
        offers = [[best_offer(i, worth) for i in range(len(chances))] for worth in kept]
        values = fixed_point(chances, qs, offers, salvage, stays)
        start.append(values[0])
        for worth, q, later in zip(kept, qs, values[1:] + values[:1], strict=True):
            worth.append(q * (later - salvage) + salvage)
    return over_one_denominator(start, data.scale)
