"""What the terms of the claim language stand for, on one instance.

This has the data, the horizon and the parameters. A subclass says how the instance is solved.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row
from exact.arithmetic.intervals import Number
from exact.evaluating.narrowing import Precision
from exact.evaluating.reaching import Reach, Unbounded, mean_horizon
from exact.language import function_bounds
from exact.language.formulas import Parameters
from exact.language.function_bounds import Undecided
from exact.model.hypotheses import RESTRICTIONS, restrictions
from exact.model.instance import Instance, arrivals_in, timeline
from exact.model.period_data import PeriodData, datum
from exact.model.schedule import Schedule, schedule_of
from exact.results.period import Period
from proofs_check.claims.terms import DATA


class Quantities(ABC):
    """`parameters` are the instance's own; for a second instance, those of the first."""

    def __init__(self, instance: Instance, precision: Precision) -> None:
        self.instance = instance
        self.precision = precision
        self.bits = 4 * precision.digits + 16
        self.targets = range(1, len(instance.targets) + 1)
        self.schedule: Schedule = timeline(instance)
        self.parameters: Parameters = instance.parameters

    @abstractmethod
    def period(self, n: int) -> Period:
        """The solved tables of a period that exists. Raises Undecided if it is out of reach."""

    @abstractmethod
    def side(self, primed: bool) -> "Quantities":
        """These, or those to which primed terms refer."""

    def k_row(self, n: int, i: int) -> Row:
        return self.period(n).k[i - 1]

    @cached_property
    def varying(self) -> set[str]:
        """Those of r and R that may differ from one period to another."""
        unmet = restrictions(self.instance)
        return {symbol for symbol, name in zip("rR", RESTRICTIONS, strict=False) if name in unmet}

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self.schedule, self.bits)

    @cached_property
    def _mean_horizon(self) -> Number | None:
        try:
            return mean_horizon(schedule_of(self.instance.horizon), self.precision)
        except Unbounded:
            return None

    def mean_horizon(self) -> Number:
        if self._mean_horizon is None:
            raise Undecided
        return self._mean_horizon

    def look_up(self, symbol: str, n: int, m: int, i: int) -> Number:
        """A term at indices that exist."""
        if symbol == "reach":
            return self._reach(n)
        if symbol in DATA:
            return self._datum(symbol, n, m, i)
        if symbol == "k":
            return self.k_row(n, i).at(m)
        if symbol == "U":
            return self.kept("Vbar", n, m)
        period = self.period(n)
        return (period.vbar if symbol == "Vbar" else period.v[i - 1]).at(m)

    def _datum(self, symbol: str, n: int, m: int, i: int) -> Number:
        q = self.schedule.q(n) if symbol == "q" else Fraction(0)
        data = PeriodData(q, arrivals_in(self.instance, n))
        return reals.as_number(datum(data, symbol, m, i), self.bits)

    def kept(self, value: str, n: int, m: int) -> Number:
        """What m units are worth if they are kept, where the term `value` is their next worth."""
        q, salvage = (self.look_up(name, n, m, 1) for name in "qL")
        if n == self.schedule.last:
            return salvage
        return q * self.look_up(value, n + 1, m, 1) + (1 - q) * salvage

    def apply(self, operation: str, arguments: Sequence[Number]) -> Number:
        return function_bounds.apply(operation, arguments, self.bits)
