"""Large finite horizons: k by floats, then by more bits or exactly wherever they are unsure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact import limits
from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.rationals import big
from exact.model.instance import Instance, period_data, table_of
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.solvers.backward_run import Run
from exact.solvers.concave.increments import is_grouped
from exact.solvers.concave.merge import MERGE, EnclosingMerge, ExactMerge
from exact.solvers.driver import exact_size
from exact.solvers.integer_data import Scaling

NAME = "float-merge"
_FIRST_MARGIN = 32
# Bounds may have to be found again, and exact numbers never, so these may cost somewhat more.
_BREAK_EVEN = 3
_FEWEST_UNITS_FOR_LIMBS, _FEWEST_PERIODS_FOR_LIMBS = 200, 30
_MOST_BYTES_FOR_LIMBS = 1_000_000_000


def enforce_work(instance: Instance, periods: int) -> None:
    work = periods * (60_000 + 15 * (len(instance.targets) + 1) * instance.units)
    limits.WORK.enforce(work, "use fewer units, targets or periods")


def _closer_run(
    instance: Instance,
    units: int,
    data: Sequence[PeriodData],
    window: range,
    margin: int,
    rate: Fraction,
) -> Run:
    """Bounds from `margin` periods past the window; or, where that is no cheaper, exact numbers.

    No unit earns more than `rate`.
    """
    cut, bits = min(window[-1] + margin, len(data)), 4 * margin
    size = replace(MERGE.size(instance, 2 * cut, bits, bits), units=units)
    whole = replace(exact_size(MERGE, instance, Schedule(tuple(x.q for x in data))), units=units)
    if whole.work <= _BREAK_EVEN * size.work:
        whole.enforce(window)
        scaling = Scaling(instance, units=units)
        after = exact_row([big(0)] * (units + 1), big(scaling.scale))
        return Run(ExactMerge(scaling), data, after, window, whole)
    size.enforce(window)
    scaling = Scaling(instance, bits, units=units)
    most = math.ceil(rate * scaling.scale)
    after = Row([0] * (units + 1), [most * m for m in range(units + 1)], scaling.scale)
    return Run(EnclosingMerge(scaling), data[:cut], after, window, size)


def _settle(
    instance: Instance, data: Sequence[PeriodData], doubts: dict[int, int], rate: Fraction
) -> Iterator[tuple[int, list[Sequence[int]]]]:
    """Doubtful rows of k, from a part of the instance: no earlier period or larger m matters."""
    margin = _FIRST_MARGIN
    while doubts:
        skipped = min(doubts) - 1
        window = range(1, max(doubts) - skipped + 1)
        run = _closer_run(instance, max(doubts.values()), data[skipped:], window, margin, rate)
        for n in sorted(doubts, reverse=True):
            rows = run.period(n - skipped).k
            if all(k.lo == k.hi for k in rows):
                yield n, [k.lo for k in rows]
                del doubts[n]
        margin *= 4


def certified_rows(instance: Instance, schedule: Schedule, window: range) -> dict[int, Any]:
    """k by period, target and m. The rewards must be rational and concave, and M at least 1."""
    import numpy

    from exact.solvers.concave import certified_doubles, rounded_data, unit_demand

    scaling, data = Scaling(instance), period_data(instance, schedule.prefix)
    with numpy.errstate(under="ignore"):
        rounded = rounded_data.Rounded(scaling, data)
        is_unit = rounded.offers.shape[2] == 1
        guess = unit_demand.by_medians if is_unit else certified_doubles.by_sorting
        k, doubts = guess(rounded, window)
    clusters: list[dict[int, int]] = []
    for n in sorted(doubts):
        if not clusters or n - next(reversed(clusters[-1])) > _FIRST_MARGIN:
            clusters.append({})
        clusters[-1][n] = doubts[n]
    rate = Fraction(rounded.largest, scaling.scale)
    for cluster in tracked(clusters, len(clusters), "settling near-ties"):
        for n, rows in _settle(instance, data, cluster, rate):
            k[n - window[0], :, : len(rows[0])] = rows
    return dict(zip(window, k, strict=True))


def exact_value(instance: Instance, schedule: Schedule) -> Fraction | None:
    """Vbar(1, M) from the certified policy; None where the merge on its own does better."""
    scaling, qs = Scaling(instance), schedule.prefix
    data = scaling.first
    size = exact_size(MERGE, instance, schedule)
    offers = [row.lo.index(max(row.lo)) for row in data.rewards]
    policy_bytes = 2 * len(qs) * len(instance.targets) * data.units
    is_small = data.units < _FEWEST_UNITS_FOR_LIMBS or len(qs) < _FEWEST_PERIODS_FOR_LIMBS
    if is_small or table_of(instance).steady != 1 or is_grouped(offers, data.units):
        return None
    if policy_bytes + size.bits * data.units / 2 > _MOST_BYTES_FOR_LIMBS:
        return None
    from exact.solvers.concave.meet_in_the_middle import PolicyEvaluator

    evaluator = PolicyEvaluator(scaling, period_data(instance, qs))
    if not evaluator.fits:
        return None
    limits.WORK.enforce(size.work / 2, "use --policy, or fewer units, targets or periods")
    return evaluator.value(certified_rows(instance, schedule, range(1, len(qs) + 1)))
