"""`solve`, `solve_value` and `solve_policy`."""

from collections.abc import Sequence
from dataclasses import fields, replace
from fractions import Fraction
from functools import partial

from exact import limits
from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import digits_in
from exact.model.arguments import read_digits, read_periods, require_instance
from exact.model.instance import Instance, has_rational_data, timeline
from exact.results.policy import Policy, Rows, policy_of, rows_of
from exact.results.solution import Solution
from exact.results.solved_states import Kind
from exact.results.value import Value
from exact.solvers import driver
from exact.solvers.backward_run import run_of
from exact.solvers.concave import float_merge
from exact.solvers.concave.merge import MERGE
from exact.solvers.driver import DEFAULT_DIGITS, solve_with
from exact.solvers.enclosing import KnownK, can_enclose, naming_enclose
from exact.solvers.fast_path import RoundedRun
from exact.solvers.method_choice import fastest_method, rounded_method

_FIRST = range(1, 2)


def solve(
    instance: Instance,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: Sequence[int] | None = None,
    method: str = "auto",
    enclose: bool = False,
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
    enclose : bool
        Whether to give bounds even where the answer could be exact. They may cost far less.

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
    with naming_enclose(lambda: not enclose and can_enclose(instance, digits)):
        chosen = fastest_method(instance, method)
        solution = solve_with(chosen, instance, digits=digits, wanted=wanted, enclose=enclose)
    if enclose and has_rational_data(instance):
        policy = partial(solve_policy, instance, periods=periods, method=method)
        run_of(solution).revised = KnownK(policy)
    return solution


def solve_value(
    instance: Instance, *, digits: int = DEFAULT_DIGITS, method: str = "auto", enclose: bool = False
) -> Value:
    """Find Vbar(1, M) alone, which takes less time and memory than `solve`.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.
    method : {'auto', 'merge', 'pruning', 'definition'}
        'auto' takes the fastest method that is sound.
    enclose : bool
        Whether to give bounds even where the answer could be exact. They may cost far less.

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
    digits = read_digits(digits)
    rounded = rounded_method(instance, method)
    if rounded and (enclose or not has_rational_data(instance)):
        quick = quick_bounds(instance, method)
        if quick and (quick.digits or 0) >= digits:
            return replace(quick, digits=digits)
    with naming_enclose(lambda: not enclose and can_enclose(instance, digits)):
        if rounded is MERGE and not enclose and has_rational_data(instance):
            schedule = timeline(instance)
            every = range(1, len(schedule.prefix) + 1)
            value = float_merge.exact_value(
                instance, schedule, lambda: RoundedRun(instance, MERGE, every).rows
            )
            if value is not None:
                return Value(instance, "exact", float_merge.NAME, value, None, True, None)
        chosen = fastest_method(instance, method)
        solution = solve_with(
            chosen, instance, digits=digits, wanted=_FIRST, value_only=True, enclose=enclose
        )
    return Value(*(getattr(solution, field.name) for field in fields(Value)))


def _digits_reached(bounds: Interval) -> int:
    """The most for which they are narrow enough, with half the width left for printing."""
    if not bounds.width:
        return limits.ENCLOSURE_DIGITS.most
    digits = digits_in(bounds.width.denominator.bit_length() - bounds.width.numerator.bit_length())
    while 2 * bounds.width > Fraction(10) ** -digits:
        digits -= 1
    return digits


def _value_of(instance: Instance, run: RoundedRun) -> Value | None:
    """None if they are more than 1 apart."""
    digits = _digits_reached(run.value)
    return (
        Value(instance, "enclosure", run.name, run.value, digits, True, None)
        if digits >= 0
        else None
    )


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
    return policy_and_bounds(instance, read_digits(digits), periods, method)[0]


def policy_and_bounds(
    instance: Instance, digits: int, periods: Sequence[int] | None, method: str
) -> tuple[Policy, Value | None]:
    """The certified policy; and bounds on the value, if the same run gave them."""
    schedule, wanted = timeline(instance), read_periods(periods)
    listed = driver.listed_periods(schedule, wanted)
    cells = (
        len(driver.kept_periods(schedule, listed)) * len(instance.targets) * (instance.units + 1)
    )
    limits.MEMORY.enforce(cells * (2 if instance.units < 2**15 else 4), "--periods keeps less")
    if rounded := rounded_method(instance, method, listed[0]):
        run = RoundedRun(instance, rounded, listed, digits)
        kind: Kind = "exact" if has_rational_data(instance) else "enclosure"
        policy = Policy(instance, kind, run.name, listed, run.is_decided, schedule, run.rows)
        return policy, _value_of(instance, run) if listed[0] == 1 else None
    # An exact run is read on the way, since a long one would have to be run twice more.
    read: dict[int, Rows] = {}
    solution = solve_with(
        fastest_method(instance, method),
        instance,
        digits=digits,
        wanted=wanted,
        reader=lambda n, period: read.update({n: rows_of(period)}),
    )
    return policy_of(solution, read), None


def quick_bounds(instance: Instance, method: str) -> Value | None:
    """Bounds on the value that are as close as the fast path makes them, if that is open."""
    rounded = rounded_method(instance, method)
    return _value_of(instance, RoundedRun(instance, rounded, _FIRST)) if rounded else None
