"""Any rewards and survival on a finite horizon, in rounded numbers under a bound on their error."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval
from exact.model.instance import Instance, has_rational_data, timeline
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.solvers.corners import Guess
from exact.solvers.driver import exact_size
from exact.solvers.error_bound import NEAR, UNDERFLOW, relative_error, roundings, value_error
from exact.solvers.integer_data import Scaling
from exact.solvers.pruning.doubles import NEARLY_ZERO, largest_reward, offers_of, ratios
from exact.solvers.pruning.packed_rows import by_packed_rows, can_pack
from exact.solvers.pruning.recursion import PRUNING

_FIRST_BITS = 116
# Bounds on irrational data are then closer than an underflow, if the unit has `_UNIT_BITS`.
_BITS_OF_DATA, _UNIT_BITS = 1100, 1010
# Beside a value this large, a period's underflows are far less than its relative bound spares.
_FAR_FROM_UNDERFLOW = 2.0**-880
_CHEAPER = "use fewer units, targets or periods"


class _InDoubles:
    """One backward run. Its numbers are over `unit`, times 2 to the `doublings`."""

    def __init__(self, scaling: Scaling, data: Sequence[PeriodData]) -> None:
        self.scaling, self.data = scaling, data
        kinds = {id(each.rewards): scaling[each] for _, each in data}.values()
        worths = scaling.salvage.lo if scaling.salvage else [0] * (scaling.units + 1)
        reward = max(map(largest_reward, kinds))
        # Over this unit, no datum is above 1.
        self.unit = max(reward, max(worths), -min(worths), 1 << _UNIT_BITS if scaling.bits else 1)
        self.salvage = np.array(ratios(worths, self.unit))
        self.targets, self.largest = len(scaling.first.rewards), ratios([reward], self.unit)[0]
        # With no salvage and sure survival, an offer of less than 0 is not useful.
        has_losses = any(min(row.lo) < 0 for each in kinds for row in each.rewards)
        may_take_a_loss = has_losses and bool(scaling.salvage or scaling.survival)
        has_gains_alone = min(worths) >= 0 and not may_take_a_loss
        self.has_one_sign = has_gains_alone or (not reward and max(worths) <= 0)
        # If nothing is added on the way, as for the bomber, values can be doubled as they fall.
        self.only_shrinks = not reward and all(q == 1 for q, _ in data[:-1])
        self.doublings = 0
        self.underflows = 0.0

    def error(self, periods: int) -> tuple[float, float]:
        """With so many periods to go: an absolute error, and a relative one besides."""
        if not self.has_one_sign:
            sizes = self.largest, abs(self.salvage).max(), self.scaling.units, self.targets
            return float(value_error(*sizes, periods)), 0
        return self.underflows + self._own_underflows, relative_error(self.targets, periods)

    @property
    def _own_underflows(self) -> float:
        """Those of one period. No value is more than all the units' rewards and a salvage."""
        return float(roundings(self.targets, 1) * UNDERFLOW * (self.scaling.units + 2))

    def _carried(self, values: Any) -> Any:
        """The values as the next period takes them."""
        sizes = abs(values)
        if sizes.min() < _FAR_FROM_UNDERFLOW:
            self.underflows += self._own_underflows
        doublings = -math.frexp(sizes.max())[1]
        if not (self.has_one_sign and self.only_shrinks and 0 < doublings < _UNIT_BITS):
            return values
        self.doublings += doublings
        # An error of 4 is more than any value, and says as little as a larger one would.
        self.underflows = min(self.underflows * 2.0**doublings, 4)
        return values * 2.0**doublings

    def run(self, k: Any, doubts: list[int]) -> Interval:
        """Fills in k for the first periods, and for each the largest m in doubt, or else 0."""
        later, before = self.salvage, None
        outcomes = np.empty((self.targets + 1, len(later)))
        for at in tracked(range(len(self.data) - 1, -1, -1), len(self.data), "solving"):
            q, arrivals = self.data[at]
            if arrivals is not before:
                before, offers = arrivals, offers_of(self.scaling[arrivals])
                chances = np.array(list(map(reals.double, arrivals.chances)))
                rewards = offers.rewards * max(ratios([offers.largest], self.unit)[0], NEARLY_ZERO)
            outcomes[0] = later
            if q != 1:
                outcomes[0] = reals.double(q) * later + reals.double(1 - q) * self.salvage
            margin, share = (NEAR * error for error in self.error(len(self.data) - at))
            for amounts, best, near in offers.maxima(outcomes[0], rewards, margin, share):
                outcomes[1:, amounts] = best
                if at < len(k):
                    k[at, :, amounts] = offers.greatest(near)
                    if np.count_nonzero(near) > best.size:
                        doubts[at] = amounts.start + int(
                            offers.are_several(near).nonzero()[1].max()
                        )
            later = self._carried(chances @ outcomes)
        return self._bounds(Fraction(later[-1]))

    def _bounds(self, value: Fraction) -> Interval:
        absolute, relative = map(Fraction, self.error(len(self.data)))
        error = 2 * absolute + relative * abs(value)
        unit = Fraction(int(self.unit), self.scaling.scale << self.doublings)
        return Interval(value - error, value + error) * unit


def _in_long_integers(
    instance: Instance, scaling: Scaling, data: Sequence[PeriodData], k: Any, doubts: list[int]
) -> Interval:
    """With ever more bits, as long as that settles some doubts."""
    work = PRUNING.refined(PRUNING.size(instance, len(data), 64, 64), scaling.first).work_in_doubles
    most = exact_size(PRUNING, instance, timeline(instance)).bits / 8
    doubts[:] = [instance.units] * len(doubts)
    bits, before = _FIRST_BITS, sum(doubts)
    value = by_packed_rows(scaling, data, k, doubts, bits)
    # No number of bits settles a true tie, and long ones cost as much as exact numbers.
    while 0 < sum(doubts) < before and 3 * bits <= most:
        bits, before = 3 * bits, sum(doubts)
        limits.WORK.enforce(work * bits / 64, _CHEAPER)
        by_packed_rows(scaling, data, k, doubts, bits)
    return value


def guess(instance: Instance, data: Sequence[PeriodData], window: range) -> Guess:
    """Needs M at least 1."""
    is_rational, rest = has_rational_data(instance), data[window[0] - 1 :]
    scaling = Scaling(instance, None if is_rational else _BITS_OF_DATA)
    size = PRUNING.refined(PRUNING.size(instance, len(rest), 64, 64), scaling.first)
    limits.WORK.enforce(size.work_in_doubles, _CHEAPER)
    k = np.empty((len(window), size.targets, size.units + 1), np.min_scalar_type(size.units))
    doubts = [0] * len(window)
    if is_rational and all(can_pack(scaling[arrivals]) for _, arrivals in rest):
        value = _in_long_integers(instance, scaling, rest, k, doubts)
    else:
        value = _InDoubles(scaling, rest).run(k, doubts)
    return Guess(k, {n: m for n, m in zip(window, doubts, strict=True) if m}, value)
