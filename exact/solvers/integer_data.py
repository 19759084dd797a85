"""A period's probabilities and rewards as integers, which is all that a recursion needs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row
from exact.arithmetic.real_expressions import Real, Scalar
from exact.model.instance import Instance, arrivals_in, longest_rise
from exact.model.period_data import Arrivals


@dataclass(frozen=True, eq=False)
class Scaled:
    """`Arrivals` in integers: r_i = weights[i] / total, and rows of R_i(j) over `scale`."""

    units: int
    weights: tuple[int, ...]
    total: int
    rewards: tuple[Row, ...]
    scale: int
    unscaled: tuple[tuple[Scalar, ...], ...]

    @cached_property
    def steps(self) -> list[Row]:
        """The increments of the rewards."""
        return [row.increments() for row in self.rewards]


def shared_denominator(numbers: Iterable[Scalar], count: int) -> int:
    """The least common denominator of the rationals among `count` numbers."""
    shared = 1
    for denominator in {x.denominator for x in numbers if type(x) is Fraction}:
        shared = math.lcm(shared, denominator)
        if shared >> 1000:
            limits.MEMORY.enforce(count * shared.bit_length() // 8, "use simpler fractions")
    return shared


class Scaling(dict[Arrivals, Scaled]):
    """Each period's `Arrivals` in integers, over one `scale` for the whole instance.

    With `bits`, irrational rewards are bracketed that finely; rational ones stay exact.
    """

    def __init__(self, instance: Instance, bits: int | None = None) -> None:
        self.units, self._length = instance.units, longest_rise(instance) + 1
        arrivals = arrivals_in(instance, 1)
        rewards = (x for row in arrivals.rewards for x in row[: self._length])
        cells = len(arrivals.rewards) * (self.units + 1)
        self.scale = shared_denominator(rewards, cells) << (bits or 0)
        self.first = self[arrivals]

    def __missing__(self, arrivals: Arrivals) -> Scaled:
        total = shared_denominator(arrivals.chances, len(arrivals.chances))
        weights = tuple(r.numerator * (total // r.denominator) for r in arrivals.chances)
        heads = (bracketed(row[: self._length], self.scale) for row in arrivals.rewards)
        rewards = tuple(_padded(head, self.units + 1) for head in heads)
        self[arrivals] = Scaled(self.units, weights, total, rewards, self.scale, arrivals.rewards)
        return self[arrivals]


def _padded(row: Row, length: int) -> Row:
    lo, hi = ([*side, *[side[-1]] * (length - len(side))] for side in (row.lo, row.hi))
    return Row(lo, lo if row.lo is row.hi else hi, row.denominator)


def bracketed(numbers: Sequence[Scalar], scale: int) -> Row:
    """The numbers over `scale`, which the denominators of the rational ones must divide."""
    lo = [0 if isinstance(x, Real) else x.numerator * (scale // x.denominator) for x in numbers]
    if Real not in map(type, numbers):
        return Row(lo, lo, scale)
    hi = list(lo)
    for j, x in enumerate(numbers):
        if j and x is numbers[j - 1]:
            lo[j], hi[j] = lo[j - 1], hi[j - 1]
        elif isinstance(x, Real):
            lo[j], hi[j] = reals.bracket(x, scale)
    return Row(lo, hi, scale)


def unit_bound(data: Scaled) -> int:
    """Over the scale, the most that one unit can earn: max(0, every R_i(j)/j) with r_i > 0."""
    rates = (
        -(-reward // j)
        for weight, row in zip(data.weights[1:], data.rewards, strict=True)
        if weight
        for j, reward in enumerate(row.hi[1:], 1)
    )
    return max(0, max(rates, default=0))


def discounted(row: Row, q: Scalar, scale: int) -> Row:
    """q times a row that is never negative, rounded outward and kept over the same scale."""
    if isinstance(q, Real):
        # The grid for q is as much finer as the row's entries are large.
        grid = scale << max(0, max(row.hi, default=0).bit_length() - scale.bit_length() + 2)
        low, high = reals.bracket(q, grid)
        low, high = max(low, 0), min(high, grid)
    else:
        low, high, grid = q.numerator, q.numerator, q.denominator
    return Row([low * x // grid for x in row.lo], [-(-high * x // grid) for x in row.hi], scale)
