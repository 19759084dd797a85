"""A period's probabilities and rewards as integers, which is all that a recursion needs."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from typing import Any, TypeVar, cast

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.rationals import LONG_BITS, big, long_lcm
from exact.arithmetic.real_expressions import Real, Scalar
from exact.model.instance import Instance, arrivals_in, table_of, timeline
from exact.model.period_data import Arrivals
from exact.model.schedule import schedule_of

Derived = TypeVar("Derived")


@dataclass(slots=True, eq=False)
class Scaled:
    """`Arrivals` in integers: r_i = weights[i] / total, and rows of R_i(j) over `scale`.

    An irrational r_i lies between `weights[i]` and `upper_weights[i]`, over the total.
    """

    units: int
    weights: tuple[int, ...]
    upper_weights: tuple[int, ...]
    total: int
    rewards: tuple[Row, ...]
    scale: int
    unscaled: tuple[tuple[Scalar, ...], ...]
    salvage: Row | None
    # Over a denominator of their own.
    survival: tuple[Row, ...] | None
    # What has been derived from the rewards, shared by the periods that share them.
    derived: dict[str, Any]

    def once(self, name: str, derive: Callable[["Scaled"], Derived]) -> Derived:
        if name not in self.derived:
            self.derived[name] = derive(self)
        return cast(Derived, self.derived[name])

    @property
    def steps(self) -> list[Row]:
        """The increments of the rewards."""
        return self.once("steps", lambda scaled: [row.increments() for row in scaled.rewards])


def shared_denominator(numbers: Iterable[Scalar], count: int) -> int:
    """The least common denominator of the rationals among `count` numbers."""
    shared, lcm = 1, math.lcm
    for denominator in {x.denominator for x in numbers if type(x) is Fraction}:
        shared = lcm(shared, denominator)
        if shared.bit_length() > LONG_BITS:
            lcm = long_lcm
            limits.MEMORY.enforce(count * shared.bit_length() // 8, "use simpler fractions")
    return int(shared)


class Scaling(dict[Arrivals, Scaled]):
    """Each period's `Arrivals` in integers, over one `scale` for the whole instance.

    It is exact in the first `periods`, and in all that the instance's own horizons list. With
    `bits` it is that much finer than period 1 needs, and what does not fit it is bracketed. With
    `units`, the rewards are cut off there.
    """

    def __init__(
        self,
        instance: Instance,
        bits: int | None = None,
        periods: int = 1,
        units: int | None = None,
    ) -> None:
        self.units, self.table, self.bits = units or instance.units, table_of(instance), bits
        if bits is None and self.table.rewards_steady != 1:
            own = (
                timeline(instance, schedule_of(x)) for x in (instance.horizon, instance.raised) if x
            )
            periods = max(periods, *(schedule.distinct or 1 for schedule in own))
        tables = map(
            self.table.rewards, range(1, min(periods, self.table.rewards_steady or periods) + 1)
        )
        rewards = (x for rows in tables for row in rows for x in row[: self.table.rise + 1])
        cells, salvage = len(instance.targets) * (self.units + 1), self.table.salvage
        self.scale = shared_denominator(chain(rewards, salvage or ()), cells) << (bits or 0)
        self.salvage = bracketed(salvage[: self.units + 1], self.scale) if salvage else None
        self.survival: tuple[Row, ...] | None = None
        if rows := [row[: self.units + 1] for row in self.table.survival or ()]:
            grid = shared_denominator(chain(*rows), cells) if bits is None else self.scale << 8
            self.survival = tuple(_clipped(bracketed(row, grid)) for row in rows)
        self._by_rewards: dict[int, Scaled] = {}
        self.first = self[arrivals_in(instance, 1)]

    def __missing__(self, arrivals: Arrivals) -> Scaled:
        total = shared_denominator(arrivals.chances, len(arrivals.chances))
        if Real in map(type, arrivals.chances):
            total *= self.scale << 8
            weights, upper = map(tuple, _clipped(bracketed(arrivals.chances, total))[:2])
        else:
            chances = cast(Sequence[Fraction], arrivals.chances)
            weights = upper = tuple(r.numerator * (total // r.denominator) for r in chances)
        if twin := self._by_rewards.get(id(arrivals.rewards)):
            found = replace(twin, weights=weights, upper_weights=upper, total=total)
        else:
            rows = tuple(row[: self.units + 1] for row in arrivals.rewards)
            heads = (bracketed(row[: self.table.rise + 1], self.scale) for row in rows)
            rewards = tuple(_padded(head, self.units + 1) for head in heads)
            wider = self.salvage, self.survival
            found = Scaled(self.units, weights, upper, total, rewards, self.scale, rows, *wider, {})
        self[arrivals] = self._by_rewards[id(arrivals.rewards)] = found
        return found


def _clipped(row: Row) -> Row:
    """Bounds on probabilities."""
    if row.lo is row.hi:
        return row
    return Row([max(x, 0) for x in row.lo], [min(x, row.denominator) for x in row.hi], row[2])


def _padded(row: Row, length: int) -> Row:
    lo, hi = ([*side, *[side[-1]] * (length - len(side))] for side in (row.lo, row.hi))
    return Row(lo, lo if row.lo is row.hi else hi, row.denominator)


def bracketed(numbers: Sequence[Scalar], scale: int) -> Row:
    """The numbers over `scale`: exactly if that can be, and otherwise rounded outward."""
    whole, numerators = big(scale) if scale.bit_length() > LONG_BITS else scale, []
    for x in numbers:
        if isinstance(x, Real) or (parts := divmod(whole, x.denominator))[1]:
            break
        numerators.append(x.numerator * parts[0])
    else:
        return exact_row(numerators, scale)
    ends: list[tuple[int, int]] = []
    for j, x in enumerate(numbers):
        ends.append(ends[-1] if j and x is numbers[j - 1] else reals.bracket(x, scale))
    lo, hi = map(list, zip(*ends, strict=True))
    return Row(lo, hi, scale)


def unit_bound(data: Scaled) -> int:
    """Over the scale, the most that one unit can earn: max(0, every R_i(j)/j) with r_i > 0."""
    rates = (
        -(-reward // j)
        for weight, row in zip(data.upper_weights[1:], data.rewards, strict=True)
        if weight
        for j, reward in enumerate(row.hi[1:], 1)
    )
    return max(0, max(rates, default=0))


def discounted(row: Row, q: Scalar, scale: int, salvage: Row | None = None) -> Row:
    """q times a row plus 1 - q times the salvage, rounded outward and kept over the same scale."""
    if isinstance(q, Real):
        # The grid for q is as much finer as the row's entries are large.
        grid = scale << max(0, max(row.hi, default=0).bit_length() - scale.bit_length() + 2)
        low, high = reals.bracket(q, grid)
        low, high = max(low, 0), min(high, grid)
    else:
        low, high, grid = q.numerator, q.numerator, q.denominator
    if salvage is None:  # then no value is negative
        return outward([low * x for x in row.lo], [high * x for x in row.hi], grid, scale)
    # It is linear in q, so its extremes lie at q's bounds.
    lo, hi = (
        [
            pick(low * (x - end), high * (x - end)) + grid * end
            for x, end in zip(*sides, strict=True)
        ]
        for pick, *sides in ((min, row.lo, salvage.lo), (max, row.hi, salvage.hi))
    )
    return outward(lo, hi, grid, scale)
