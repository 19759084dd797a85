"""Equation (3') in doubles: for each state, the j that come near enough to be optimal."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from exact.solvers.integer_data import Scaled
from exact.solvers.pruning.dominance import useful_amounts

# About this many totals are formed at a time, which stay in the processor's cache.
_BLOCK = 40_000
# It stands for a factor of 0, as an underflow might, since 0 times infinity is no number.
NEARLY_ZERO = 2.0**-1000


def ratios(numerators: Sequence[int], denominator: int) -> list[float]:
    """Python divides integers of any size with one correct rounding."""
    bottom = int(denominator)
    return [int(top) / bottom for top in numerators]


def largest_reward(data: Scaled) -> int:
    return max(max(max(row.hi), -min(row.lo)) for row in data.rewards)


class Offers:
    """A period's useful j by target, with their rewards over the `largest`, and their survival."""

    def __init__(self, data: Scaled) -> None:
        useful, size = useful_amounts(data), data.units + 1
        shape = len(useful), max(map(len, useful)), 1
        self.largest = max(1, largest_reward(data))
        self.amounts = np.full(shape, data.units, dtype=np.min_scalar_type(size))
        self.rewards, self.survival = (
            np.full(shape, -np.inf),
            np.ones(shape) if data.survival else None,
        )
        for index, js in enumerate(useful):
            own = index, slice(len(js)), 0
            self.amounts[own] = js
            self.rewards[own] = ratios([data.rewards[index].lo[j] for j in js], self.largest)
            if data.survival and self.survival is not None:
                chances, _, sure = data.survival[index]
                self.survival[own] = np.maximum(ratios([chances[j] for j in js], sure), NEARLY_ZERO)
        width, least = max(16, _BLOCK // self.amounts.size), self.amounts.min(axis=0)[:, 0]
        self._blocks = [
            (slice(m, m + width), int(np.count_nonzero(least < m + width)))
            for m in range(0, size, width)
        ]
        # Row r of the windows is U(m - j) over m, for j = M - r.
        self._padded, self._rows = np.full(2 * size - 1, -np.inf), data.units - self.amounts[..., 0]
        self._windows = sliding_window_view(self._padded, size)

    def maxima(
        self, kept: Any, rewards: Any, margin: float, share: float = 0
    ) -> Iterator[tuple[slice, Any, Any]]:
        """For some m at a time: V by target and m, and which j are near it, by target, j and m.

        Near is within the margin, and that share of V besides.
        """
        self._padded[len(kept) - 1 :] = kept
        for amounts, count in self._blocks:
            totals = self._windows[self._rows[:, :count], amounts]
            if self.survival is not None:
                totals *= self.survival[:, :count]
            totals += rewards[:, :count]
            best = totals.max(axis=1)
            yield amounts, best, totals >= (best - share * abs(best) - margin)[:, None]

    def greatest(self, near: Any) -> Any:
        """By target and m, the greatest j that is near."""
        return (near * self.amounts[:, : near.shape[1]]).max(axis=1)

    def are_several(self, near: Any) -> Any:
        return near.sum(axis=1, dtype=self.amounts.dtype) > 1


def offers_of(data: Scaled) -> Offers:
    return data.once("offers", Offers)
