"""The fastest method that is sound for an instance."""

from fractions import Fraction

from exact.arithmetic import reals
from exact.arithmetic.real_expressions import Real
from exact.errors import InputError, unknown
from exact.model.hypotheses import is_concave, is_concave_row
from exact.model.instance import Instance, classes_of, has_rational_data, table_of, timeline
from exact.model.schedule import Schedule
from exact.solvers import driver
from exact.solvers.concave import float_merge
from exact.solvers.concave.merge import MERGE
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import Method
from exact.solvers.pruning.recursion import PRUNING

METHODS = ("auto", "merge", "pruning", "definition")
_SAMPLE = 50
# Below this much exact work, loading numpy takes longer than the floats save.
_WORK_WORTH_FLOATS, _WORK_WORTH_PRUNING = 10**8, 3 * 10**7
# About as long as anyone waits at a terminal.
_COSTLY_WORK = 10**9
# Both bounds, for the values and again for k.
_PASSES_ON_BOUNDS = 6


def _read_method(method: str) -> str:
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    return method


def can_merge(instance: Instance) -> bool:
    """Whether merging is valid. A small part is tried first, to refuse without delay."""
    if table_of(instance).some_survival:
        return False
    if instance.units > 20 * _SAMPLE and not classes_of(instance):
        part = Instance(_SAMPLE, instance.targets[:_SAMPLE], [], parameters=instance.parameters)
        if is_concave(part) is False:
            return False
    table = table_of(instance)
    if table.salvage and (timeline(instance).tail or not is_concave_row(table.salvage)):
        return False
    return not table.survival and bool(is_concave(instance))


def _enforce_last_periods(instance: Instance) -> None:
    """Before the data are tabled. These periods may be needed exactly even for a policy."""
    few = Schedule.ending([Fraction(1)] * (min(timeline(instance).last or 3, 3) - 1))
    driver.least_size(PRUNING, instance, few).enforce(range(0))


def _can_prune(instance: Instance) -> bool:
    if Real in map(type, table_of(instance).some_survival):
        return False
    _enforce_last_periods(instance)
    return has_rational_data(instance, timeline(instance))


def fastest_method(instance: Instance, method: str = "auto") -> Method:
    if _read_method(method) == "definition":
        return DEFINITION
    schedule = timeline(instance)
    driver.least_size(MERGE, instance, schedule).enforce(range(0))
    if method != "pruning" and can_merge(instance):
        return MERGE
    if method == "merge":
        raise InputError(
            "the merge method needs rewards known to be concave, sure survival, and any salvage "
            "concave on a horizon that ends or repeats; use auto or definition"
        )
    is_large = driver.least_size(DEFINITION, instance, schedule).work > _WORK_WORTH_PRUNING
    if (is_large or method == "pruning") and _can_prune(instance):
        return PRUNING
    if method == "pruning":
        raise InputError("the pruning method needs an exact answer; use auto or definition")
    return DEFINITION


def rounded_method(instance: Instance, method: str, first: int = 1) -> Method | None:
    """What the fast path would run from period `first`; None if it cannot, or would not pay."""
    schedule = timeline(instance)
    if _read_method(method) in ("definition", "merge") or not (schedule.last and instance.units):
        return None
    if method == "pruning":
        return fastest_method(instance, method)
    rest = Schedule(schedule.prefix[first - 1 :])
    if not table_of(instance).some_survival:
        float_merge.enforce_work(instance, len(rest.prefix))
        if can_merge(instance):
            pays = _slow_work(MERGE, instance, rest) >= _WORK_WORTH_FLOATS
            return MERGE if pays and not _dumps_units(instance) else None
    if driver.least_size(DEFINITION, instance, schedule).work <= _WORK_WORTH_PRUNING:
        return None
    _enforce_last_periods(instance)
    return PRUNING


def _dumps_units(instance: Instance) -> bool:
    """Whether a unit can be a burden, and be given away for nothing, on rational data.

    A spare unit is then worth all but exactly 0, so most states would be left in doubt.
    """
    table = table_of(instance)
    if not table.salvage or table.rise == instance.units or not has_rational_data(instance):
        return False
    return not reals.is_at_most(*table.salvage[-2:])


def _slow_work(method: Method, instance: Instance, schedule: Schedule) -> float:
    """Of a run on exact numbers; or on bounds, if it has to be."""
    if has_rational_data(instance):
        return driver.exact_size(method, instance, schedule).work
    bits = driver.first_bits(driver.DEFAULT_DIGITS)
    return method.for_bounds.size(
        instance, _PASSES_ON_BOUNDS * len(schedule.prefix), bits, bits
    ).work


def is_costly(instance: Instance) -> bool:
    """Whether all the values take long, though the fast path is open."""
    method = rounded_method(instance, "auto")
    return bool(method and _slow_work(method, instance, timeline(instance)) > _COSTLY_WORK)
