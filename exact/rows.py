"""Numbers for m = 0..M as integers over one shared denominator, and a solved period."""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub
from typing import Any, NamedTuple, Protocol

from exact.intervals import Interval, Number
from exact.numbers import ratio
from exact.reals import Scalar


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


class Choices(NamedTuple):
    """The j that attain the maximum in one state. Unless `certain`, those that may."""

    optimal: tuple[int, ...]
    certain: bool


class Period(Protocol):
    """One period solved. `v`, `k` and `rewards` hold a row for each target."""

    @property
    def q(self) -> Scalar: ...

    @property
    def rewards(self) -> Sequence[Row]: ...

    @property
    def kept(self) -> Row:
        """q_n Vbar(n+1, m), the worth of keeping m units, over the denominator of `rewards`."""

    @property
    def v(self) -> Sequence[Row]: ...

    @property
    def k(self) -> Sequence[Row]:
        """The least and the greatest j that may be the smallest maximiser."""

    @property
    def vbar(self) -> Row: ...

    @property
    def state(self) -> Any:
        """What the recursion that made this period needs to make the one before."""

    def choices(self, m: int, index: int) -> Choices: ...
