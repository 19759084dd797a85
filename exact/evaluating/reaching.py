"""The chance of reaching a period, q_1 ... q_(n-1), and sums that are weighted by it.

Such a sum never falls as a q or a term rises. So it is found once for a lower bound, with all its
numbers rounded down, and once for an upper one.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number
from exact.arithmetic.rationals import ratio
from exact.arithmetic.real_expressions import Scalar
from exact.evaluating.narrowing import Precision, narrowed, widest_of
from exact.model.schedule import Schedule

_ONE = Fraction(1)


class Rounding(NamedTuple):
    """Down or up to so many bits, as rationals of GMP. With no bits, rationals stay as they are."""

    bits: int | None = None
    is_upward: bool = False

    def __call__(self, number: Any) -> Any:
        if self.bits is None:
            return mpq(number)
        grid = 1 << self.bits
        if getattr(number, "denominator", grid) < grid:
            return mpq(number)
        lo, hi = reals.bracket(number, grid)
        return mpq(hi if self.is_upward else lo, grid)

    def chance(self, number: Scalar) -> Any:
        return min(max(self(number), mpq(0)), mpq(1))


def both_ways(compute: Callable[[Rounding], Sequence[Any]], bits: int | None) -> list[Number]:
    """Exact numbers if there are no `bits`, and otherwise bounds."""
    lows = [ratio(x.numerator, x.denominator) for x in compute(Rounding(bits))]
    if bits is None:
        return [*lows]
    highs = [ratio(x.numerator, x.denominator) for x in compute(Rounding(bits, is_upward=True))]
    return list(map(Interval, lows, highs))


def weighted_sum(qs: Sequence[Any], terms: Sequence[Any], after: Any, rounding: Rounding) -> Any:
    """terms[0] + qs[0] (terms[1] + qs[1] (... + qs[-1] after))"""
    total = after
    for q, term in zip(reversed(qs), reversed(terms), strict=True):
        total = rounding(term + q * total)
    return total


def passing(qs: Sequence[Any], rounding: Rounding) -> Any:
    """The chance of getting through all of these periods."""
    return weighted_sum(qs, [0] * len(qs), mpq(1), rounding)


def periods_to_come(schedule: Schedule, first: int, rounding: Rounding) -> Any:
    """The mean number of periods from `first` on, if that is reached and lies past the prefix.

    On a tail that does not repeat it is only a bound. It is None if no upper one is known.
    """
    if schedule.last:
        return mpq(0)
    if schedule.cycle:
        qs = [rounding.chance(schedule.q(first + step)) for step in range(len(schedule.cycle))]
    elif rounding.is_upward:
        qs = [rounding.chance(schedule.highest_from(first))]
    else:
        return mpq(0)
    stopping = 1 - passing(qs, rounding)
    return rounding(weighted_sum(qs, [1] * len(qs), 0, rounding) / stopping) if stopping else None


class Unbounded(Exception):
    """No upper bound on the mean horizon is known. It may be infinite."""


def mean_horizon(schedule: Schedule, precision: Precision) -> Number:
    """The sum of reach(n) over all periods."""

    def up_to(cut: int, rounding: Rounding) -> list[Any]:
        qs = [rounding.chance(q) for q in schedule.first(cut)]
        after = periods_to_come(schedule, cut + 1, rounding) if not qs or qs[-1] else 0
        if after is None:
            raise Unbounded
        return [weighted_sum(qs, [1] * len(qs), after, rounding)]

    def enclose(cut: int) -> tuple[Number | None, Fraction]:
        bits = None if schedule.is_rational else precision.bits
        try:
            [mean] = both_ways(lambda rounding: up_to(cut, rounding), bits)
        except Unbounded:
            return None, _ONE
        return mean, widest_of([mean])

    listed = len(schedule.prefix)
    mean = (
        narrowed(enclose, schedule, precision, listed + 1) if schedule.tail else enclose(listed)[0]
    )
    if mean is None:
        raise Unbounded
    return mean


class Reach:
    """reach(n), exactly as long as the q's are rational, and from then on within `bits`."""

    def __init__(self, schedule: Schedule, bits: int) -> None:
        self._schedule = schedule
        self._bits = bits
        self._found: list[Number] = [_ONE]

    def __call__(self, n: int) -> Number:
        n = min(n, (self._schedule.last or n) + 1)
        limits.PERIODS.enforce(n - 1)
        while len(self._found) < n:
            q = reals.as_number(self._schedule.q(len(self._found)), self._bits)
            reach = self._found[-1] * q
            if isinstance(reach, Interval):
                reach = reach.rounded(self._bits // 3) if reach.hi else Fraction(0)
            else:
                held = len(self._found) * reach.denominator.bit_length() // 8
                limits.MEMORY.enforce(held, "name the reach of earlier periods")
            self._found.append(reach)
        return self._found[n - 1]
