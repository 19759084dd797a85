"""The merge on a large finite horizon: in doubles, and then exactly under the policy found."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exact import limits
from exact.model.instance import Instance, period_data, table_of
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.solvers.concave.increments import is_grouped
from exact.solvers.concave.merge import MERGE
from exact.solvers.corners import Guess
from exact.solvers.driver import exact_size
from exact.solvers.integer_data import Scaling

NAME = "float-merge"
_FEWEST_UNITS_FOR_LIMBS, _FEWEST_PERIODS_FOR_LIMBS = 200, 30
_MOST_BYTES_FOR_LIMBS = 1_000_000_000


def enforce_work(instance: Instance, periods: int) -> None:
    work = periods * (60_000 + 15 * (len(instance.targets) + 1) * instance.units)
    limits.WORK.enforce(work, "use fewer units, targets or periods")


def guess(instance: Instance, data: Sequence[PeriodData], window: range) -> Guess:
    """Needs concave rewards and salvage, sure survival, and M at least 1."""
    from exact.solvers.concave import certified_doubles, rounded_data, unit_demand

    rounded = rounded_data.Rounded(instance, data)
    is_unit = rounded.offers.shape[2] == 1
    return (unit_demand.by_medians if is_unit else certified_doubles.by_sorting)(rounded, window)


def exact_value(
    instance: Instance, schedule: Schedule, policy: Callable[[], Mapping[int, Any]]
) -> Fraction | None:
    """Vbar(1, M) from the certified policy; None where the merge on its own does better."""
    if table_of(instance).steady != 1 or table_of(instance).salvage:
        return None
    scaling, qs = Scaling(instance), schedule.prefix
    data = scaling.first
    size = exact_size(MERGE, instance, schedule)
    offers = [row.lo.index(max(row.lo)) for row in data.rewards]
    policy_bytes = 2 * len(qs) * len(instance.targets) * data.units
    is_small = data.units < _FEWEST_UNITS_FOR_LIMBS or len(qs) < _FEWEST_PERIODS_FOR_LIMBS
    if is_small or is_grouped(offers, data.units):
        return None
    if policy_bytes + size.bits * data.units / 2 > _MOST_BYTES_FOR_LIMBS:
        return None
    from exact.solvers.concave.meet_in_the_middle import PolicyEvaluator

    evaluator = PolicyEvaluator(scaling, period_data(instance, qs))
    if not evaluator.fits:
        return None
    limits.WORK.enforce(size.work / 2, "use --policy, or fewer units, targets or periods")
    return evaluator.value(policy())
