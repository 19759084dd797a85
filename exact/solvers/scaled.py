"""An instance's probabilities and rewards as integers, which is all that a recursion needs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact import limits, reals
from exact.instance import Instance, longest_rise, reward_table
from exact.reals import Real, Scalar
from exact.rows import Row


@dataclass(frozen=True, slots=True)
class Scaled:
    """r_i = weights[i] / total for i = 0..I, and a row of R_i(j) over `scale` for each target."""

    units: int
    weights: tuple[int, ...]
    total: int
    rewards: tuple[Row, ...]
    scale: int
    unscaled: tuple[tuple[Scalar, ...], ...]


def shared_denominator(numbers: Iterable[Scalar], count: int) -> int:
    """The least common denominator of the rationals among `count` numbers."""
    shared = 1
    for denominator in {x.denominator for x in numbers if type(x) is Fraction}:
        shared = math.lcm(shared, denominator)
        if shared >> 1000:
            limits.MEMORY.enforce(count * shared.bit_length() // 8, "use simpler fractions")
    return shared


def scaled(instance: Instance, bits: int | None = None) -> Scaled:
    """With `bits`, irrational rewards are bracketed that finely; rational ones stay exact."""
    chances = [target.probability for target in instance.targets]
    total = shared_denominator(chances, len(chances))
    weights = [chance.numerator * (total // chance.denominator) for chance in chances]
    table = reward_table(instance)
    cells = len(table) * (instance.units + 1)
    rise = longest_rise(instance)
    heads = [row[: rise + 1] for row in table]
    scale = shared_denominator((x for row in heads for x in row), cells) << (bits or 0)
    rewards = tuple(_padded(bracketed(head, scale), instance.units + 1) for head in heads)
    return Scaled(instance.units, (total - sum(weights), *weights), total, rewards, scale, table)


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
