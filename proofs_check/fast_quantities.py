"""The terms of the claim language from the fastest sound solver. No claim is judged on these."""

from collections.abc import Sequence
from functools import cached_property

from exact.arithmetic.integer_rows import Row
from exact.arithmetic.intervals import Number
from exact.evaluating.narrowing import Precision
from exact.evaluating.optimal_tables import OptimalTables
from exact.evaluating.upper_bound import bound_by_units
from exact.model.instance import Instance
from exact.results.period import Period
from exact.solvers.driver import DEFAULT_PERIODS
from proofs_check.claims.rule_formulas import Rule
from proofs_check.claims.rule_values import WithRule


class FastQuantities(WithRule):
    """Nothing is solved until it is read."""

    def __init__(
        self,
        instance: Instance,
        precision: Precision,
        other: Instance | None = None,
        rule: Rule | None = None,
        tables: OptimalTables | None = None,
    ) -> None:
        super().__init__(instance, precision, rule, DEFAULT_PERIODS)
        self._other = other
        self._tables = tables or OptimalTables(
            instance, precision.digits, enclose=precision.encloses
        )

    def following(self, rule: Rule | None) -> "FastQuantities":
        """Those under another rule. What either solves, both have."""
        return FastQuantities(self.instance, self.precision, self._other, rule, self._tables)

    def period(self, n: int) -> Period:
        return self._tables.period(n)

    def k_row(self, n: int, i: int) -> Row:
        return self._tables.k(n, i)

    def bound(self, name: str) -> Sequence[Number]:
        return bound_by_units(self.instance, name, range(self.instance.units + 1), self.precision)

    def side(self, primed: bool) -> "FastQuantities":
        return self._second if primed else self

    @cached_property
    def _second(self) -> "FastQuantities":
        if self._other is None:
            return self
        second = FastQuantities(self._other, self.precision, rule=self.rule)
        second.parameters = self.parameters
        return second
