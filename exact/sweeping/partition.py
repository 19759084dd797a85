"""The range of the parameter, cut into open intervals and points with one policy on each.

Solve at a rational point, and write that policy's advantage over every other j as a polynomial.
Up to the nearest roots on either side no advantage changes sign, so the policy's values still meet
(3') and (4'), and its j are still the smallest maximisers. At such a root the values are the same
by continuity, and k is the smallest j whose advantage vanishes. What is left over is cut in the
same way. There are finitely many policies, each with finitely many roots, so this ends.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, cast

from exact.arithmetic.algebraic import Algebraic, rational
from exact.arithmetic.polynomials import Polynomial
from exact.arithmetic.root_isolation import cells, vanishes
from exact.sweeping.policy_values import Model, State, Table, Values


class Piece(NamedTuple):
    """An open interval, or a point if its ends are equal."""

    start: Algebraic
    end: Algebraic
    policy: Table


_Advantages = list[tuple[State, int, Polynomial]]


def _at_root(root: Algebraic, policy: Table, advantages: _Advantages) -> Piece:
    rows = [[list(k) for k in period] for period in policy]
    for (n, m, i), j, advantage in advantages:
        if j < rows[n - 1][i - 1][m] and vanishes(advantage, root):
            rows[n - 1][i - 1][m] = j
    return Piece(root, root, tuple(tuple(map(tuple, period)) for period in rows))


def pieces(model: Model) -> Iterator[Piece]:
    """All of the range but its ends, in no particular order."""

    def study(sample: Algebraic) -> tuple[tuple[Table, _Advantages], Iterator[Polynomial]]:
        policy = model.policy(cast(Fraction, sample.fraction))
        advantages = [a for a in Values(model, policy).advantages() if not a[2].is_zero()]
        # A j next to k is the likeliest to end the interval, which makes the other tests cheap.
        advantages.sort(key=lambda a: abs(a[1] - policy[a[0][0] - 1][a[0][2] - 1][a[0][1]]))
        return (policy, advantages), (advantage for _, _, advantage in advantages)

    ends = rational(model.parameter.low), rational(model.parameter.high)
    for low, high, (policy, advantages) in cells(*ends, study):
        yield _at_root(low, policy, advantages) if low == high else Piece(low, high, policy)
