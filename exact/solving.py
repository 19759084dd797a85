"""`solve`: reads its options, and picks the fastest method that is sound for the instance."""

from collections.abc import Sequence
from dataclasses import fields

from exact import limits
from exact.assumptions import is_concave
from exact.errors import InputError, unknown
from exact.horizon import schedule_of
from exact.instance import Instance, has_rational_data
from exact.options import read_digits, read_periods, require_instance
from exact.policy import Policy, policy_of
from exact.schedule import Schedule
from exact.solution import Solution
from exact.solvers import float_merge
from exact.solvers.definition import DEFINITION
from exact.solvers.driver import (
    DEFAULT_DIGITS,
    Method,
    exact_size,
    kept_periods,
    least_size,
    listed_periods,
    solve_with,
)
from exact.solvers.merge import MERGE
from exact.value import Value

METHODS = ("auto", "merge", "definition")
_SAMPLE = 50
# Below this much exact work, loading numpy takes longer than the floats save.
_WORK_WORTH_FLOATS = 10**8


def _read_method(method: str) -> str:
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    return method


def _is_concave(instance: Instance) -> bool | None:
    """A small part first, so that a huge instance that cannot merge is refused without delay."""
    if instance.units > 20 * _SAMPLE:
        part = Instance(_SAMPLE, instance.targets[:_SAMPLE], [])
        if is_concave(part) is False:
            return False
    return is_concave(instance)


def _chosen(instance: Instance, method: str) -> Method:
    if _read_method(method) == "definition":
        return DEFINITION
    least_size(MERGE, instance, schedule_of(instance.horizon)).enforce(range(0))
    if _is_concave(instance):
        return MERGE
    if method == "merge":
        raise InputError(
            "the merge method needs rewards known to be concave; use auto or definition"
        )
    return DEFINITION


def _suits_floats(instance: Instance, first: int) -> bool:
    """Whether periods from `first` on are many, and floats can find k in them."""
    schedule = schedule_of(instance.horizon)
    if not (schedule.last and schedule.is_rational and instance.units):
        return False
    if (
        exact_size(MERGE, instance, Schedule(schedule.prefix[first - 1 :])).work
        < _WORK_WORTH_FLOATS
    ):
        return False
    float_merge.enforce_work(instance, schedule.last - first + 1)
    return bool(_is_concave(instance)) and has_rational_data(instance)


def solve(
    instance: Instance,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: Sequence[int] | None = None,
    method: str = "auto",
) -> Solution:
    """Solve exactly where the data allow, and otherwise to an absolute width of 10**-digits.

    `periods=(first, last)` keeps those periods only. By default all are kept, or the first ten
    of a tail given by a formula or a distribution. `method` may force "merge" or "definition".
    """
    require_instance(instance)
    digits, wanted = read_digits(digits), read_periods(periods)
    return solve_with(_chosen(instance, method), instance, digits=digits, wanted=wanted)


def solve_value(instance: Instance, *, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Value:
    """Vbar(1, M) alone, which takes less time and memory. The options are those of `solve`."""
    require_instance(instance)
    digits, chosen = read_digits(digits), _chosen(instance, method)
    if method == "auto" and _suits_floats(instance, 1):
        value = float_merge.exact_value(instance, schedule_of(instance.horizon))
        if value is not None:
            return Value(instance, "exact", float_merge.NAME, value, None, True, None)
    solution = solve_with(chosen, instance, digits=digits, wanted=range(1, 2), value_only=True)
    return Value(*(getattr(solution, field.name) for field in fields(Value)))


def solve_policy(
    instance: Instance,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: Sequence[int] | None = None,
    method: str = "auto",
) -> Policy:
    """k in every state, without the values. The options are those of `solve`."""
    require_instance(instance)
    read_digits(digits)
    schedule = schedule_of(instance.horizon)
    listed = listed_periods(schedule, read_periods(periods))
    cells = len(kept_periods(schedule, listed)) * len(instance.targets) * (instance.units + 1)
    limits.MEMORY.enforce(cells * (2 if instance.units < 2**15 else 4), "--periods keeps less")
    if _read_method(method) == "auto" and _suits_floats(instance, listed[0]):
        rows = float_merge.certified_rows(instance, schedule, listed)
        return Policy(instance, "exact", float_merge.NAME, listed, True, schedule, rows)
    return policy_of(solve(instance, digits=digits, periods=periods, method=method))
