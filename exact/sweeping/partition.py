"""The range of the parameter, cut into open intervals and points with one policy on each.

Solve at a rational point, and write that policy's advantage over every other j as a polynomial.
Up to the nearest roots on either side no advantage changes sign, so the policy's values still meet
(3') and (4'), and its j are still the smallest maximisers. At such a root the values are the same
by continuity, and k is the smallest j whose advantage vanishes. What is left over is cut in the
same way. There are finitely many policies, each with finitely many roots, so this ends.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from exact.arithmetic.algebraic import Algebraic, rational
from exact.arithmetic.polynomials import Polynomial
from exact.arithmetic.root_isolation import cells
from exact.sweeping.advantages import Advantages, in_period
from exact.sweeping.policy_values import Model, PolicyValues, Table

_Finding: TypeAlias = tuple[Table, list[list[Advantages]]]


class Piece(NamedTuple):
    """An open interval, or a point if its ends are equal."""

    start: Algebraic
    end: Algebraic
    policy: Table


def pieces(model: Model) -> Iterator[Piece]:
    """All of the range but its ends, in no particular order."""

    def study(sample: Algebraic) -> tuple[_Finding, list[Polynomial]]:
        point = cast(Fraction, sample.fraction)
        values = PolicyValues(model, model.policy(point))
        periods = [list(in_period(values, n, point)) for n in model.affected]
        deciding = [x for period in periods for row in period for x in row.deciding]
        return (values.policy, periods), [x for x in deciding if x.degree() > 0]

    ends = rational(model.parameter.low), rational(model.parameter.high)
    for low, high, (policy, periods) in cells(*ends, study):
        if low == high:
            changed = tuple(tuple(row.k_at(low) for row in period) for period in periods)
            policy = changed + policy[len(changed) :]
        yield Piece(low, high, policy)
