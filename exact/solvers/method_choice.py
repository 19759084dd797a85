"""`solve`: reads its options, and picks the fastest method that is sound for the instance."""

from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction

from exact import limits
from exact.arithmetic.real_expressions import Real
from exact.errors import InputError, unknown
from exact.model.arguments import read_digits, read_periods, require_instance
from exact.model.hypotheses import is_concave, is_concave_row
from exact.model.instance import Instance, has_rational_data, table_of, timeline
from exact.model.schedule import Schedule
from exact.results.policy import Policy, Rows, policy_of, rows_of
from exact.results.solution import Solution
from exact.results.value import Value
from exact.solvers import driver
from exact.solvers.concave import float_merge
from exact.solvers.concave.merge import MERGE
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import DEFAULT_DIGITS, Method, solve_with
from exact.solvers.pruning.recursion import PRUNING

METHODS = ("auto", "merge", "pruning", "definition")
_SAMPLE = 50
# Below this much exact work, loading numpy takes longer than the floats save.
_WORK_WORTH_FLOATS, _WORK_WORTH_PRUNING = 10**8, 3 * 10**7


def _read_method(method: str) -> str:
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    return method


def can_merge(instance: Instance) -> bool:
    """Whether merging is valid. A small part is tried first, to refuse without delay."""
    if table_of(instance).some_survival:
        return False
    if instance.units > 20 * _SAMPLE:
        part = Instance(_SAMPLE, instance.targets[:_SAMPLE], [], parameters=instance.parameters)
        if is_concave(part) is False:
            return False
    table = table_of(instance)
    if table.salvage and not (is_concave_row(table.salvage) and has_rational_data(instance)):
        return False
    return not table.survival and bool(is_concave(instance))


def _can_prune(instance: Instance) -> bool:
    if Real in map(type, table_of(instance).some_survival):
        return False
    # To know whether the data are rational they are tabled, so first the last few periods
    # must be affordable. Those are needed exactly even for a policy.
    few = Schedule.ending([Fraction(1)] * (min(timeline(instance).last or 3, 3) - 1))
    driver.least_size(PRUNING, instance, few).enforce(range(0))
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
            "concave with an exact answer; use auto or definition"
        )
    is_large = driver.least_size(DEFINITION, instance, schedule).work > _WORK_WORTH_PRUNING
    if (is_large or method == "pruning") and _can_prune(instance):
        return PRUNING
    if method == "pruning":
        raise InputError("the pruning method needs an exact answer; use auto or definition")
    return DEFINITION


def _suits_floats(instance: Instance, first: int) -> bool:
    """Whether periods from `first` on are many, and floats could find k in them by merging."""
    schedule = timeline(instance)
    if (
        not (schedule.last and schedule.is_rational and instance.units)
        or table_of(instance).some_survival
        or table_of(instance).salvage
    ):
        return False
    size = driver.exact_size(MERGE, instance, Schedule(schedule.prefix[first - 1 :]))
    if size.work < _WORK_WORTH_FLOATS:
        return False
    float_merge.enforce_work(instance, schedule.last - first + 1)
    return True


def solve(
    instance: Instance,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: Sequence[int] | None = None,
    method: str = "auto",
) -> Solution:
    """Solve an instance: exactly where the data allow, and otherwise with bounds.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.
    periods : (int, int), optional
        The first and last period to keep. By default all, or the first ten of a tail that neither
        ends nor repeats.
    method : {'auto', 'merge', 'pruning', 'definition'}
        'auto' takes the fastest method that is sound.

    Returns
    -------
    Solution

    Raises
    ------
    InputError
        If an argument cannot be used.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> solve(coin).value, solve(coin).k(1, 1, 1)
    (Fraction(3, 4), 1)
    """
    require_instance(instance)
    digits, wanted = read_digits(digits), read_periods(periods)
    return solve_with(fastest_method(instance, method), instance, digits=digits, wanted=wanted)


def solve_value(instance: Instance, *, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Value:
    """Find Vbar(1, M) alone, which takes less time and memory than `solve`.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.
    method : {'auto', 'merge', 'pruning', 'definition'}
        'auto' takes the fastest method that is sound.

    Returns
    -------
    Value

    Raises
    ------
    InputError
        If an argument cannot be used.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> solve_value(coin).value
    Fraction(3, 4)
    """
    require_instance(instance)
    digits, chosen = read_digits(digits), fastest_method(instance, method)
    is_open = method == "auto" and _suits_floats(instance, 1)
    if is_open and chosen is MERGE and has_rational_data(instance):
        value = float_merge.exact_value(instance, timeline(instance))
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
    """Find k in every state, without the values.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.
    periods : (int, int), optional
        The first and last period to keep. By default all, or the first ten of a tail that neither
        ends nor repeats.
    method : {'auto', 'merge', 'pruning', 'definition'}
        'auto' takes the fastest method that is sound.

    Returns
    -------
    Policy

    Raises
    ------
    InputError
        If an argument cannot be used.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> solve_policy(coin).row(1, 1)
    [0, 1]
    """
    require_instance(instance)
    read_digits(digits)
    schedule = timeline(instance)
    listed = driver.listed_periods(schedule, read_periods(periods))
    cells = (
        len(driver.kept_periods(schedule, listed)) * len(instance.targets) * (instance.units + 1)
    )
    limits.MEMORY.enforce(cells * (2 if instance.units < 2**15 else 4), "--periods keeps less")
    is_open = _read_method(method) == "auto" and _suits_floats(instance, listed[0])
    if is_open and can_merge(instance) and has_rational_data(instance):
        rows = float_merge.certified_rows(instance, schedule, listed)
        return Policy(instance, "exact", float_merge.NAME, listed, True, schedule, rows)
    if (chosen := fastest_method(instance, method)) is PRUNING and schedule.last:
        from exact.solvers.pruning.certified_policy import certified_rows

        rows = certified_rows(instance, schedule, listed)
        return Policy(instance, "exact", PRUNING.name, listed, True, schedule, rows)
    # An exact run is read on the way, since a long one would have to be run twice more.
    read: dict[int, Rows] = {}
    solution = solve_with(
        chosen,
        instance,
        digits=read_digits(digits),
        wanted=read_periods(periods),
        reader=lambda n, period: read.update({n: rows_of(period)}),
    )
    return policy_of(solution, read)
