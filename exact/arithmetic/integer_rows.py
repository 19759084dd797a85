"""Numbers for m = 0..M as integers over one shared denominator."""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub
from typing import NamedTuple

from exact.arithmetic.intervals import Interval, Number
from exact.arithmetic.rationals import ratio


class Row(NamedTuple):
    """Entry m lies in [lo[m], hi[m]] / denominator. In an exact row, `lo` is `hi`."""

    lo: Sequence[int]
    hi: Sequence[int]
    denominator: int = 1

    def at(self, m: int) -> Number:
        lo = ratio(self.lo[m], self.denominator)
        return lo if self.lo is self.hi else Interval(lo, ratio(self.hi[m], self.denominator))

    def numbers(self) -> list[Number]:
        return [self.at(m) for m in range(len(self.lo))]

    def part(self, start: int, stop: int | None = None) -> "Row":
        lo = self.lo[start:stop]
        if self.lo is self.hi:
            return exact_row(lo, self.denominator)
        return Row(lo, self.hi[start:stop], self.denominator)

    def increments(self) -> "Row":
        """Entry m + 1 less entry m."""
        lo, hi, denominator = self
        least = list(map(sub, lo[1:], hi))
        if lo is hi:
            return exact_row(least, denominator)
        return Row(least, list(map(sub, hi[1:], lo)), denominator)

    def over(self, factor: int) -> "Row":
        """The same numbers over a denominator that is `factor` times as large."""
        lo = [factor * x for x in self.lo]
        hi = lo if self.lo is self.hi else [factor * x for x in self.hi]
        return Row(lo, hi, factor * self.denominator)

    def widest(self) -> Fraction:
        return ratio(max(map(sub, self.hi, self.lo), default=0), self.denominator)


def exact_row(numerators: Sequence[int], denominator: int = 1) -> Row:
    return tuple.__new__(Row, (numerators, numerators, denominator))  # half the cost of Row()


def outward(lo: Sequence[int], hi: Sequence[int], divisor: int, denominator: int) -> Row:
    """Numerators divided by `divisor`: the lower ones rounded down, and the upper ones up."""
    return Row([x // divisor for x in lo], [-(-x // divisor) for x in hi], denominator)
