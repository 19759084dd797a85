"""The exact value of a known optimal policy on a finite horizon, worked in from both ends.

Once k is known a period is linear. From m to m + 1, V gains the next reward increment if k rises
there, and otherwise the next increment of q_n Vbar(n+1, .). So the late half of the horizon is run
backward for the increments of Vbar in the middle, and the early half forward for the weight that
each has in Vbar(1, M). The numbers in either run grow only half as long as in a single one.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from operator import mul
from typing import Any, cast

import numpy as np

from exact.arithmetic.rationals import big, ratio
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.solvers.concave.big_integer_arrays import MOST_WEIGHT_BITS, Integers
from exact.solvers.integer_data import Scaling


class PolicyEvaluator:
    """Exact value of a given policy on a finite horizon. Needs concave rewards and M >= 1."""

    def __init__(self, scaling: Scaling, periods: Sequence[PeriodData]) -> None:
        self.data = data = scaling.first
        self.qs = qs = [cast(Fraction, period.q) for period in periods]
        self.largest = data.total * max(1, *(row.lo[1] for row in data.rewards))
        heaviest = data.total * max(q.numerator for q in qs)
        self.weight_bits = max(16, heaviest.bit_length(), data.units.bit_length() + 4)

    @property
    def fits(self) -> bool:
        """Whether the fractions in the data are simple enough to multiply a limb by."""
        return self.weight_bits <= MOST_WEIGHT_BITS and self.largest < 2**62

    def value(self, policy: Mapping[int, Any]) -> Fraction:
        data, middle = self.data, len(self.qs) // 2 + 1
        self._policy, self._weights = policy, np.array(data.weights, dtype=np.int64)
        steps = [[max(x, 0) for x in row.lo] for row in data.steps]
        self._offers = np.array(steps, dtype=np.int64) * self._weights[1:, None]
        increments, late = self._backward(range(len(self.qs), middle - 1, -1))
        weights, earned, early = self._forward(range(1, middle))
        total = earned * late * data.total + sum(map(mul, weights, increments))
        return ratio(total, early * late * data.total * data.scale)

    def _factor(self, n: int) -> int:
        return big(self.qs[n - 1].denominator * self.data.total if self.qs[n - 1] else 1)

    def _integers(self, start: int, periods: range) -> Integers:
        largest = math.prod(map(self._factor, periods), start=big(self.largest))
        return Integers(self.data.units, start, largest, len(self._weights), self.weight_bits)

    def _spending(self, n: int) -> tuple[Any, Any]:
        """Where k rises, by target and m; and what that earns at each m, weighted by chance."""
        k = self._policy[n]
        spends, earned = k[:, 1:] > k[:, :-1], np.zeros(self.data.units, dtype=np.int64)
        for offers, row in zip(self._offers, spends, strict=True):
            at = row.nonzero()[0]
            earned[at] += offers[: len(at)]
        return spends, earned

    def _backward(self, periods: range) -> tuple[list[int], int]:
        """The increments of Vbar in the earliest period, over `lift` times total and scale."""
        units, increments, lift = self.data.units, self._integers(0, periods), big(1)
        sources = np.tile(np.arange(units, dtype=np.intp), (len(self._weights), 1))
        for n in tracked(periods, len(periods), "evaluating the late half"):
            lift *= self._factor(n)
            spends, earned = self._spending(n)
            np.subtract(sources[0], self._policy[n][:, :-1], out=sources[1:])
            sources[1:][spends] = units
            weights = self._weights * self.qs[n - 1].numerator
            increments.combine(weights, sources, lift * self.largest, (earned, lift))
        return increments.values(), lift

    def _forward(self, periods: range) -> tuple[list[int], int, int]:
        """The weights of the increments that follow, over `lift`; and the reward on the way."""
        units, weights, lift, total = self.data.units, self._integers(1, periods), big(1), big(0)
        sources = np.tile(np.arange(units, dtype=np.intp), (len(self._weights), 1))
        for n in tracked(periods, len(periods), "evaluating the early half"):
            spends, earned = self._spending(n)
            total = total * self._factor(n) + weights.dot(earned) * self.qs[n - 1].denominator
            lift *= self._factor(n)
            for source, row in zip(sources[1:], ~spends, strict=True):
                keeps = row.nonzero()[0]
                source[: len(keeps)], source[len(keeps) :] = keeps, units
            weights.combine(self._weights * self.qs[n - 1].numerator, sources, lift)
        return weights.values(), total, lift
