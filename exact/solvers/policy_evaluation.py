"""The exact expected reward of any given policy. It writes (4') anew, to test the solvers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias

from gmpy2 import mpq

from exact import limits
from exact.arithmetic.intervals import stated
from exact.arithmetic.rationals import ratio, to_integer
from exact.errors import InputError, Located
from exact.model.arguments import require_instance
from exact.model.instance import Instance, has_rational_data, period_data, timeline
from exact.model.schedule import Schedule
from exact.results.notebook import Result
from exact.results.solved_states import checked_period, checked_units

Rule: TypeAlias = Callable[[int, int, int], int | None]
_PERIODS_WATCHED = 100


@dataclass(frozen=True, eq=False, repr=False)
class PolicyValue(Result):
    """What following a policy earns, as `evaluate` returns it.

    Attributes
    ----------
    instance : Instance
    value : Fraction
        The expected reward from period 1 with all M units.
    """

    instance: Instance = field(repr=False)
    _schedule: Schedule = field(repr=False)
    _rows: list[list[Any]] = field(repr=False)

    @property
    def value(self) -> Fraction:
        """The expected reward from period 1 with all M units."""
        return self.vbar(1, self.instance.units)

    def vbar(self, n: int, m: int) -> Fraction:
        """The expected reward from period n with m units, before the target is seen."""
        row = self._rows[self._schedule.folded(checked_period(self._schedule, n)) - 1]
        value = row[checked_units(self.instance, m)]
        return ratio(value.numerator, value.denominator)

    def _answer(self) -> str:
        return stated(f"under this policy, Vbar(1,{self.instance.units})", self.value)


def evaluate(instance: Instance, policy: Rule, *, repeats_from: int | None = None) -> PolicyValue:
    """Find the exact expected reward of any policy.

    Parameters
    ----------
    instance : Instance
        The instance.
    policy : callable
        `policy(n, m, i)` is the number of units to spend. On a constant or cyclic tail it must
        repeat with the cycle; that is tested on a hundred periods, and assumed beyond.
    repeats_from : int, optional
        The period from which it repeats, if that is later than the tail's first.

    Returns
    -------
    PolicyValue

    Raises
    ------
    InputError
        If the data are irrational, the horizon neither ends nor repeats, or the policy spends what
        it does not have.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> evaluate(coin, lambda n, m, i: m if n == 2 else 0).value
    Fraction(1, 2)
    """
    require_instance(instance)
    if not callable(policy):
        raise InputError("the policy must be a function of (n, m, i), such as solution.k")
    if not has_rational_data(instance):
        raise InputError("exact evaluation needs rational data and a finite or repeating horizon")
    schedule = timeline(instance)
    if schedule.cycle and repeats_from is not None:
        start = to_integer(repeats_from, "repeats_from", least=1, limit=limits.PERIODS)
        schedule = schedule.repeating_from(start)
    count = len(schedule.prefix) + len(schedule.cycle)
    limits.MEMORY.enforce(count * (instance.units + 1) * (200 + count), "use fewer periods")
    evaluator = _Evaluator(instance, schedule, policy)
    rows: list[list[Any]] = [[] for _ in range(count)]
    if schedule.cycle:
        evaluator.require_repetition(count)
    for m in range(instance.units + 1):
        evaluator.extend(rows, m)
    return PolicyValue(instance, schedule, rows)


class _Evaluator:
    def __init__(self, instance: Instance, schedule: Schedule, policy: Rule) -> None:
        self.instance, self.schedule, self.policy = instance, schedule, policy
        self.data = period_data(instance, schedule.prefix + schedule.cycle)

    def spent(self, n: int, m: int, i: int) -> int:
        with Located(f"the policy at n = {n}, m = {m}, i = {i}"):
            j = to_integer(self.policy(n, m, i), least=0)
            if j > m:
                raise InputError(f"it spends {j} units; it may spend at most m")
        return j

    def require_repetition(self, count: int) -> None:
        later = range(count + 1, count + len(self.schedule.cycle) + _PERIODS_WATCHED)
        states = product(
            later, range(self.instance.units + 1), range(1, len(self.instance.targets) + 1)
        )
        for n, m, i in states:
            if self.spent(n, m, i) != self.spent(self.schedule.folded(n), m, i):
                raise InputError(
                    f"the policy does not repeat with the horizon at n = {n}, m = {m}, i = {i}; "
                    "give repeats_from, or write the horizon's cycle out to the policy's length"
                )

    def line(self, rows: list[list[Any]], n: int, m: int) -> tuple[Any, Any]:
        """(a, b) such that the value of (n, m) is a + b times the value of (n + 1, m)."""
        q, arrivals = mpq(self.data[n - 1].q), self.data[n - 1].arrivals
        later = rows[self.schedule.folded(n + 1) - 1] if q else [0] * (m + 1)

        def ending(left: int) -> Any:
            return (1 - q) * mpq(arrivals.salvage[left]) if arrivals.salvage else 0

        earned, waiting = mpq(0), mpq(arrivals.chances[0])
        for i, chance in enumerate(map(mpq, arrivals.chances[1:]), 1):
            j = self.spent(n, m, i)
            going_on = chance * mpq(arrivals.survival[i - 1][j]) if arrivals.survival else chance
            if j:
                earned += chance * mpq(arrivals.rewards[i - 1][j])
                earned += going_on * (q * later[m - j] + ending(m - j))
            else:
                waiting += going_on
        return earned + waiting * ending(m), waiting * q

    def extend(self, rows: list[list[Any]], m: int) -> None:
        """Add the values with m units to every period's row."""
        lines = [self.line(rows, n, m) for n in range(1, len(rows) + 1)]
        around, slope = mpq(0), mpq(1)
        for a, b in reversed(lines[len(self.schedule.prefix) :]):
            around, slope = a + b * around, b * slope
        value = around / (1 - slope) if self.schedule.cycle else mpq(0)
        for row, (a, b) in zip(reversed(rows), reversed(lines), strict=True):
            value = a + b * value
            row.append(value)
