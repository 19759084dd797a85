"""What one could expect to earn if told at the start which target comes in each period.

With concave rewards the prophet takes the m largest increments that appear. So its value is the
integral, over x > 0, of the mean of min(m, the number of increments above x). Between two
increments that mean is constant. It is what a policy earns that takes every such increment, if each
pays 1. The value never falls as an increment rises, so bounds on the increments give bounds.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

from gmpy2 import mpq

from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.intervals import Number
from exact.arithmetic.rationals import ratio
from exact.evaluating import recursion
from exact.evaluating.following import enforce_work, exact_start
from exact.evaluating.narrowing import Precision, narrowed, widest_of
from exact.evaluating.transitions import Branch, Course, Transition
from exact.model.instance import Instance, has_rational_data, period_data, timeline
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.solvers.driver import exact_bits
from exact.solvers.integer_data import Scaled, Scaling

_LOWER, _UPPER = 0, 1


def _increments(data: Scaled, side: int) -> list[list[int]]:
    """For each target, bounds on those that may be positive, in rising order."""

    def of_a_target(steps: Row, rewards: Sequence[object]) -> list[int]:
        moves = (after != before for before, after in pairwise(rewards))
        bounds = steps.hi if side == _UPPER else steps.lo
        return sorted(x for x, does_move in zip(bounds, moves, strict=True) if does_move and x > 0)

    return data.once(
        f"increments {side}", lambda _: list(map(of_a_target, data.steps, data.unscaled))
    )


def _taking(level: int, side: int) -> Course:
    """The policy that takes each increment of at least this level, and is paid 1 for it."""

    @cache
    def transition(data: Scaled) -> Transition:
        counts = [0, *(len(x) - bisect_left(x, level) for x in _increments(data, side))]
        lower, upper = Counter[int](), Counter[int]()
        for count, low, high in zip(counts, data.weights, data.upper_weights, strict=True):
            lower[count] += low
            upper[count] += high
        amounts = range(data.units + 1)
        branches = [
            Branch(
                Row([lower[count]] * len(amounts), [upper[count]] * len(amounts), data.total),
                [max(m - count, 0) for m in amounts],
            )
            for count in upper
            if upper[count]
        ]
        lo, hi = (
            [sum(weight * min(m, count) for count, weight in weights.items()) for m in amounts]
            for weights in (lower, upper)
        )
        return Transition(Row(lo, hi, data.total), branches)

    return lambda _, data: transition(data)


def _all_increments(scaling: Scaling, data: Sequence[PeriodData], side: int) -> list[list[int]]:
    distinct = {id(each.arrivals.rewards): each.arrivals for each in data}.values()
    return [row for arrivals in distinct for row in _increments(scaling[arrivals], side)]


def _levels(scaling: Scaling, data: Sequence[PeriodData], side: int) -> set[int]:
    return {x for row in _all_increments(scaling, data, side) for x in row}


def _bands(levels: set[int]) -> list[tuple[int, int]]:
    """Each level, and how far it is above the next below."""
    return [(level, level - below) for below, level in pairwise([0, *sorted(levels)])]


def _taken(course: Course, scaling: Scaling, data: Sequence[PeriodData], after: Row) -> Row:
    """By m, the mean number of increments that are taken."""
    step = recursion.exact_step if scaling.bits is None else recursion.enclosing_step
    row = after
    for n in range(len(data), 0, -1):
        q, arrivals = data[n - 1]
        row = step(row, q, None, course(n, scaling[arrivals]))
    return row


def _exactly(instance: Instance, schedule: Schedule, amounts: Sequence[int]) -> list[Number]:
    data = period_data(instance, schedule.prefix + schedule.cycle)
    scaling = Scaling(instance, None, len(data))
    bands = _bands(_levels(scaling, data, _LOWER))
    enforce_work(instance, len(data), exact_bits(instance, schedule)[1], runs=len(bands))
    sums = [mpq(0)] * len(amounts)
    for level, width in tracked(bands, len(bands), "the prophet"):
        course = _taking(level, _LOWER)
        taken = _taken(course, scaling, data, exact_start(course, schedule, scaling, data, None))
        over = taken.denominator * scaling.scale
        sums = [x + mpq(width * taken.lo[m], over) for x, m in zip(sums, amounts, strict=True)]
    return [ratio(total.numerator, total.denominator) for total in sums]


def _enclosed(
    instance: Instance, data: Sequence[PeriodData], bits: int, amounts: Sequence[int]
) -> list[Number]:
    scaling = Scaling(instance, bits)
    scale, size = scaling.scale, instance.units + 1
    after = exact_row([0] * size, scale)
    levels = [_levels(scaling, data, side) for side in (_LOWER, _UPPER)]
    if data[-1].q:
        # Later, any of the units may yet be taken, at up to the best rate.
        after = Row(after.lo, [scale * m for m in range(size)], scale)
        levels[_UPPER].add(math.ceil(scaling.table.best_rate(len(data) + 1) * scale))
    enforce_work(instance, 2 * len(data), bits, runs=sum(map(len, levels)))

    def integral(side: int) -> tuple[list[int], list[int]]:
        """Bounds on the value, if each increment were equal to its bound on this side."""
        lo, hi, bands = [0] * len(amounts), [0] * len(amounts), _bands(levels[side])
        for level, width in tracked(bands, len(bands), "the prophet"):
            taken = _taken(_taking(level, side), scaling, data, after)
            for at, m in enumerate(amounts):
                lo[at] += width * taken.lo[m]
                hi[at] += width * taken.hi[m]
        return lo, hi

    # Where every increment is known exactly, one run gives both bounds.
    lo, hi = integral(_UPPER)
    if _all_increments(scaling, data, _LOWER) != _all_increments(scaling, data, _UPPER):
        lo, _ = integral(_LOWER)
    return outward(lo, hi, scale, scale).numbers()


def prophet(instance: Instance, amounts: Sequence[int], precision: Precision) -> list[Number]:
    """With each of these numbers of units. Needs concave rewards, sure survival and no salvage."""
    schedule = timeline(instance)
    if has_rational_data(instance) and not precision.encloses:
        return _exactly(instance, schedule, amounts)

    def enclose(cut: int) -> tuple[list[Number], Fraction]:
        data = period_data(instance, schedule.first(cut))
        values = _enclosed(instance, data, precision.bits, amounts)
        return values, widest_of(values)

    return narrowed(enclose, schedule, precision)
