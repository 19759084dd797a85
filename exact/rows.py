"""Numbers for m = 0..M as integers over one shared denominator, and a solved period."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import add, sub
from typing import NamedTuple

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
        return Row(lo, lo if self.lo is self.hi else self.hi[start:stop], self.denominator)

    def increments(self) -> "Row":
        """Entry m + 1 less entry m."""
        lo, hi, denominator = self
        least = list(map(sub, lo[1:], hi))
        return Row(least, least if lo is hi else list(map(sub, hi[1:], lo)), denominator)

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


@dataclass(slots=True)
class Period:
    """One period solved. `v`, `k` and `rewards` hold a row for each target.

    `kept` is q_n Vbar(n+1, m), the worth of keeping m units, over the denominator of `rewards`.
    A row of `k` holds the least and the greatest j that may be the smallest maximiser.
    """

    q: Scalar
    rewards: Sequence[Row]
    kept: Row
    v: Sequence[Row]
    k: Sequence[Row]
    vbar: Row

    def choices(self, m: int, index: int) -> Choices:
        rewards, kept = self.rewards[index], self.kept
        best = self.v[index].lo[m]
        totals = list(map(add, rewards.hi, kept.hi[m::-1]))
        optimal = tuple(j for j, total in enumerate(totals) if total >= best)
        pinned = all(rewards.lo[j] + kept.lo[m - j] == totals[j] for j in optimal)
        return Choices(optimal, pinned or len(optimal) == 1)
