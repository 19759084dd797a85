"""The definition's exact recursion, with an exact total only for a j that may be optimal.

If few j are useful, each is tried. Otherwise doubles rule out nearly all, then integers of more and
more bits, and those that remain are compared exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, reduce
from operator import add

from exact.arithmetic.rationals import big
from exact.progress import tracked
from exact.solvers.costs import FEW_AMOUNTS, Workload
from exact.solvers.definition.cycles import cycle_start
from exact.solvers.definition.recursion import EnclosingDefinition, ExactDefinition, Maxima
from exact.solvers.driver import Method
from exact.solvers.integer_data import Scaled
from exact.solvers.pruning.dominance import useful_amounts

_DOUBLE_BITS, _FIRST_BITS = 110, 256
_Rounded = tuple[list[int], list[int], list[int]]


def _among_few(data: Scaled, index: int, lift: int, kept: list[int]) -> Maxima:
    survival = data.survival[index].lo if data.survival else None
    v, k = [survival[0] * x for x in kept] if survival else list(kept), [0] * len(kept)
    for j in useful_amounts(data)[index][1:]:
        reward = lift * data.rewards[index].lo[j]
        later = [survival[j] * x for x in kept[:-j]] if survival else kept[:-j]
        for m, x in enumerate(later, j):
            if (total := reward + x) > v[m]:
                v[m], k[m] = total, j
    return v, k


class _Totals:
    """Those of one period. Over 2**`length`, U and every reward lie within -1 and 1."""

    def __init__(self, data: Scaled, lift: int, kept: list[int]) -> None:
        from exact.solvers.pruning.doubles import offers_of

        self.data, self.lift, self.kept, self.offers = data, lift, kept, offers_of(data)
        self.sure = big(data.survival[0].denominator) if data.survival else 1
        self.largest = lift // self.sure * self.offers.largest
        self.length = max(self.largest, max(kept), -min(kept)).bit_length()
        # No cache may hold `self`: in a cycle, each period's integers would outlive it.
        self._rounded: dict[tuple[int, int], _Rounded] = {}
        self.reward = cache(lambda index, j: lift * data.rewards[index].lo[j])

    def _leading(self, number: int, bits: int) -> int:
        shift = self.length - bits
        return number >> shift if shift > 0 else number << -shift

    def rounded(self, index: int, bits: int) -> _Rounded:
        if (index, bits) not in self._rounded:
            self._rounded[index, bits] = self._round(index, bits)
        return self._rounded[index, bits]

    def _round(self, index: int, bits: int) -> _Rounded:
        """R, s and U, each rounded down: R to twice so many bits, and the others to so many."""
        data, unit = self.data, self.lift // self.sure
        chances = data.survival[index].lo if data.survival else [1] * len(self.kept)
        survival = data.once(
            f"survival {index} {bits}", lambda _: [(big(s) << bits) // self.sure for s in chances]
        )
        rewards = [self._leading(unit * x, 2 * bits) for x in data.rewards[index].lo]
        return rewards, survival, [self._leading(x, bits) for x in self.kept]

    def exact(self, index: int, m: int, j: int) -> int:
        later, survival = self.kept[m - j], self.data.survival
        return self.reward(index, j) + (survival[index].lo[j] * later if survival else later)

    def best(self, index: int, m: int, amounts: list[int]) -> tuple[int, int]:
        """V and k, given that k is among these."""
        bits = _FIRST_BITS
        while (
            self.data.survival and len(amounts) > 2 and 4 * bits < self.length + len(amounts) * 64
        ):
            rewards, survival, kept = self.rounded(index, bits)
            totals = [rewards[j] + survival[j] * kept[m - j] for j in amounts]
            # Each factor is at most 2**bits in size, and off by less than 1.
            least = max(totals) - (6 << bits)
            amounts = [j for j, total in zip(amounts, totals, strict=True) if total >= least]
            bits *= 4
        totals = [self.exact(index, m, j) for j in amounts]
        best = max(totals)
        return best, amounts[totals.index(best)]

    def maxima(self) -> list[Maxima]:
        import numpy as np

        from exact.solvers.error_bound import NEAR, value_error

        offers, found = self.offers, list[Maxima](([], []) for _ in self.data.rewards)
        # It is one period of a problem whose salvage is U.
        kept = np.array([int(self._leading(x, _DOUBLE_BITS)) for x in self.kept], dtype=float)
        share = int(self._leading(self.largest, _DOUBLE_BITS)) / 2**_DOUBLE_BITS
        rewards = offers.rewards * max(share, 2.0**-_DOUBLE_BITS)
        blocks = offers.maxima(kept / 2**_DOUBLE_BITS, rewards, NEAR * value_error(1, 1, 1, 1, 1))
        for amounts, _, near in blocks:
            rows = zip(
                offers.greatest(near).tolist(), offers.are_several(near).tolist(), strict=True
            )
            for index, ((v, k), (js, are_several)) in enumerate(zip(found, rows, strict=True)):
                for at, j in tracked(enumerate(js), len(js), "trying the best j"):
                    m = amounts.start + at
                    if are_several[at]:
                        close = offers.amounts[index, near[index, :, at].nonzero()[0], 0]
                        best, j = self.best(index, m, close.tolist())
                    else:
                        best = self.exact(index, m, j)
                    v.append(best)
                    k.append(j)
        return found


class ExactPruning(ExactDefinition):
    def maxima(self, data: Scaled, lift: int, kept: list[int]) -> list[Maxima]:
        if max(map(len, useful_amounts(data))) > FEW_AMOUNTS:
            return _Totals(data, lift, kept).maxima()
        return [_among_few(data, index, lift, kept) for index in range(len(data.rewards))]

    def mean(self, weights: Sequence[int], outcomes: Sequence[list[int]]) -> list[int]:
        """Outcomes of equal weight are added first, since a sum is cheaper than a product."""
        groups = defaultdict[int, list[list[int]]](list)
        for weight, row in zip(weights, outcomes, strict=True):
            if weight:
                groups[weight].append(row)
        parts = (map(big(weight).__mul__, _added(rows)) for weight, rows in groups.items())
        return list(_added(parts))


def _added(rows: Iterable[Iterable[int]]) -> Iterable[int]:
    return reduce(lambda total, row: list(map(add, total, row)), rows)


def _refined(size: Workload, data: Scaled) -> Workload:
    return replace(size, useful=max(map(len, useful_amounts(data))))


PRUNING = Method("pruning", ExactPruning, EnclosingDefinition, cycle_start, "useful", _refined)
