"""The exact expected reward of any given policy. It shares no code with the solvers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias

from gmpy2 import mpq

from exact import limits
from exact.errors import InputError, Located
from exact.horizon import schedule_of
from exact.instance import Instance, has_rational_data, no_target_probability, reward_table
from exact.numbers import ratio, to_integer
from exact.options import require_instance
from exact.schedule import Schedule
from exact.solution import checked_period, checked_units

Rule: TypeAlias = Callable[[int, int, int], int | None]
_PERIODS_WATCHED = 100


@dataclass(frozen=True, eq=False)
class PolicyValue:
    """What following a policy earns."""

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


def evaluate(instance: Instance, policy: Rule, *, repeats_from: int | None = None) -> PolicyValue:
    """The exact value of spending `policy(n, m, i)` units in every state.

    On a constant or cyclic tail the policy must repeat with the cycle, from the tail's first
    period or from `repeats_from`. That is tested on the next hundred periods and assumed beyond.
    """
    require_instance(instance)
    if not callable(policy):
        raise InputError("the policy must be a function of (n, m, i), such as solution.k")
    if not has_rational_data(instance):
        raise InputError("exact evaluation needs rational data and a finite or repeating horizon")
    schedule = schedule_of(instance.horizon)
    if schedule.cycle and repeats_from is not None:
        with Located("repeats_from"):
            start = to_integer(repeats_from, least=1)
            limits.PERIODS.enforce(start)
        if start > 1:
            schedule = schedule.with_q(start - 1, schedule.q(start - 1))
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
        self.nothing = mpq(no_target_probability(instance))
        self.chances = [mpq(target.probability) for target in instance.targets]
        self.rewards = [list(map(mpq, row)) for row in reward_table(instance)]

    def spent(self, n: int, m: int, i: int) -> int:
        with Located(f"the policy at n = {n}, m = {m}, i = {i}"):
            j = to_integer(self.policy(n, m, i), least=0)
            if j > m:
                raise InputError(f"it spends {j} units; it may spend at most m")
        return j

    def require_repetition(self, count: int) -> None:
        later = range(count + 1, count + len(self.schedule.cycle) + _PERIODS_WATCHED)
        states = product(later, range(self.instance.units + 1), range(1, len(self.chances) + 1))
        for n, m, i in states:
            if self.spent(n, m, i) != self.spent(self.schedule.folded(n), m, i):
                raise InputError(
                    f"the policy does not repeat with the horizon at n = {n}, m = {m}, i = {i}; "
                    "give repeats_from, or write the horizon's cycle out to the policy's length"
                )

    def line(self, rows: list[list[Any]], n: int, m: int) -> tuple[Any, Any]:
        """(a, b) such that the value of (n, m) is a + b times the value of (n + 1, m)."""
        q = mpq(self.schedule.q(n))
        later = rows[self.schedule.folded(n + 1) - 1] if q else [0] * (m + 1)
        earned, waiting = mpq(0), self.nothing
        for i, (chance, rewards) in enumerate(zip(self.chances, self.rewards, strict=True), 1):
            if j := self.spent(n, m, i):
                earned += chance * (rewards[j] + q * later[m - j])
            else:
                waiting += chance
        return earned, waiting * q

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
