"""The range of the parameter, cut into open intervals and points with one policy on each.

Solve at a rational point, and write that policy's advantage over every other j as a polynomial.
Up to the nearest roots on either side no advantage changes sign, so the policy's values still meet
(3') and (4'), and its j are still the smallest maximisers. At such a root the values are the same
by continuity, and k is the smallest j whose advantage vanishes. What is left over is cut in the
same way. There are finitely many policies, each with finitely many roots, so this ends.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic.algebraic import Algebraic, between, rational
from exact.arithmetic.polynomials import Polynomial
from exact.arithmetic.root_isolation import Gap, vanishes
from exact.sweeping.rational_functions import Model, State, Table, Values


class Piece(NamedTuple):
    """An open interval, or a point if its ends are equal."""

    start: Algebraic
    end: Algebraic
    policy: Table


_Advantages = list[tuple[State, int, Polynomial]]


def _around(sample: Algebraic, gap: Gap, advantages: _Advantages) -> Gap | None:
    """The part of the gap around the sample that has no root; None if the sample is one."""
    for _, _, advantage in advantages:
        for root in list(gap.roots(advantage)):
            if root == sample:
                return None
            if gap.low < root < gap.high:
                gap = Gap(root, gap.high) if root < sample else Gap(gap.low, root)
    return gap


def _at_root(root: Algebraic, policy: Table, advantages: _Advantages) -> Piece:
    rows = [[list(k) for k in period] for period in policy]
    for (n, m, i), j, advantage in advantages:
        if j < rows[n - 1][i - 1][m] and vanishes(advantage, root):
            rows[n - 1][i - 1][m] = j
    return Piece(root, root, tuple(tuple(map(tuple, period)) for period in rows))


def pieces(model: Model) -> Iterator[Piece]:
    """All of the range but its ends, in no particular order."""
    gaps = [Gap(rational(Fraction(0)), rational(Fraction(1)))]
    while gaps:
        gap = gaps.pop()
        value = between(gap.low, gap.high)
        sample, policy = rational(value), model.policy(value)
        advantages = [a for a in Values(model, policy).advantages() if not a[2].is_zero()]
        # A j next to k is the likeliest to end the interval, which makes the other tests cheap.
        advantages.sort(key=lambda a: abs(a[1] - policy[a[0][0] - 1][a[0][2] - 1][a[0][1]]))
        found = _around(sample, gap, advantages)
        low, high = (found.low, found.high) if found else (sample, sample)
        yield Piece(low, high, policy)
        for end, (start, stop) in ((low, (gap.low, low)), (high, (high, gap.high))):
            if start != stop:
                gaps.append(Gap(start, stop))
                if found:
                    yield _at_root(end, policy, advantages)
