"""k on a finite horizon: by rounded numbers, and exactly in the corners where they are unsure.

A state depends on no earlier period and no larger m, so such a corner is an instance of its own.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from exact import limits
from exact.arithmetic.integer_rows import exact_row
from exact.arithmetic.rationals import big
from exact.model.instance import Instance, period_data
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.solvers.driver import exact_size
from exact.solvers.error_bound import NEAR, value_error
from exact.solvers.integer_data import Scaling
from exact.solvers.pruning.doubles import offers_of, ratios
from exact.solvers.pruning.packed_rows import by_packed_rows, can_pack
from exact.solvers.pruning.recursion import PRUNING, ExactPruning

_FIRST_BITS = 116


def _by_doubles(scaling: Scaling, data: Sequence[PeriodData], k: Any) -> list[int]:
    """Fills in k for the first periods. Returns for each the largest m in doubt, or else 0."""
    kinds = {arrivals: scaling[arrivals] for _, arrivals in data}
    worth = scaling.salvage.lo if scaling.salvage else [0] * (scaling.units + 1)
    reward = max(offers_of(each).largest for each in kinds.values())
    # Over this unit, nothing overflows.
    unit, targets = max(reward, max(worth), -min(worth)), k.shape[1]
    later = salvage = np.array(ratios(worth, unit))
    sizes = ratios([reward], unit)[0], abs(salvage).max(), scaling.units, targets
    margins = (NEAR * value_error(*sizes, np.arange(len(data), 0, -1))).tolist()
    outcomes, doubts, before = np.empty((targets + 1, len(salvage))), [0] * len(k), None
    for at in tracked(range(len(data) - 1, -1, -1), len(data), "solving"):
        if (scaled := kinds[data[at].arrivals]) is not before:
            offers, chances = (
                offers_of(before := scaled),
                np.array(ratios(scaled.weights, scaled.total)),
            )
            rewards = offers.rewards * max(ratios([offers.largest], unit)[0], 2.0**-200)
        q = float(data[at].q)  # type: ignore[arg-type]
        outcomes[0] = later if q == 1 else q * later + (1 - q) * salvage
        for amounts, best, near in offers.maxima(outcomes[0], rewards, margins[at]):
            outcomes[1:, amounts] = best
            if at < len(k):
                k[at, :, amounts] = offers.greatest(near)
                if np.count_nonzero(near) > best.size:
                    doubts[at] = amounts.start + int(offers.are_several(near).nonzero()[1].max())
        later = chances @ outcomes
    return doubts


def _settle(instance: Instance, data: Sequence[PeriodData], k: Any, doubts: list[int]) -> None:
    """The doubts at the largest m, and all others in the same corner."""
    units = max(doubts)
    first = next(at for at, m in enumerate(doubts) if 2 * m > units)
    scaling, rest = Scaling(instance, units=units), Schedule(tuple(x.q for x in data[first:]))
    size = exact_size(PRUNING, instance, rest, units)
    PRUNING.refined(size, scaling.first).enforce(range(0))
    recursion, state = ExactPruning(scaling), exact_row([big(0)] * (units + 1), big(scaling.scale))
    for at in tracked(range(len(data) - 1, first - 1, -1), len(data) - first, "settling near-ties"):
        period = recursion.period(state, data[at])
        state = period.state
        if at < len(k) and doubts[at]:
            k[at, :, : units + 1], doubts[at] = [row.lo for row in period.k], 0


def certified_rows(instance: Instance, schedule: Schedule, window: range) -> dict[int, Any]:
    """k by period, target and m. The data must be rational."""
    scaling, data = Scaling(instance), period_data(instance, schedule.prefix)[window[0] - 1 :]
    size = PRUNING.refined(PRUNING.size(instance, len(data), 64, 64), scaling.first)
    cheaper = "use fewer units, targets or periods"
    limits.WORK.enforce(size.work_in_doubles, cheaper)
    k = np.empty((len(window), size.targets, size.units + 1), np.min_scalar_type(size.units))
    if size.units and all(can_pack(scaling[arrivals]) for _, arrivals in data):
        doubts, bits, before = [size.units] * len(k), _FIRST_BITS, math.inf
        most = max(bits, exact_size(PRUNING, instance, schedule).bits / 8)
        # No number of bits settles a true tie, and long ones cost as much as exact numbers.
        while 0 < sum(doubts) < before and bits <= most:
            before = sum(doubts)
            limits.WORK.enforce(size.work_in_doubles * bits / 64, cheaper)
            by_packed_rows(scaling, data, k, doubts, bits)
            bits *= 3
    else:
        with np.errstate(under="ignore"):
            doubts = _by_doubles(scaling, data, k)
    while any(doubts):
        _settle(instance, data, k, doubts)
    return dict(zip(window, k, strict=True))
