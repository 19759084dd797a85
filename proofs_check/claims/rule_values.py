"""The terms W, Wbar, Wkept and spend, and the three bounds, added to an instance's `Quantities`."""

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from exact.arithmetic.intervals import Interval, Number, as_interval
from exact.errors import Located
from exact.evaluating.following import Followed, Repetition, follow, shared_schedule, uncovered
from exact.evaluating.narrowing import Precision
from exact.evaluating.transitions import UNCOVERED, spending
from exact.language.function_bounds import Undecided
from exact.model.instance import Instance
from exact.model.schedule import Schedule
from proofs_check.claims.quantities import Quantities
from proofs_check.claims.rule_decisions import RuleDecisions
from proofs_check.claims.rule_formulas import Rule
from proofs_check.claims.rule_repetition import repetition_of
from proofs_check.claims.terms import BOUNDS, FOLLOWED


class WithRule(Quantities):
    """On a horizon that neither ends nor repeats, Wbar is found in the first `periods_known`."""

    def __init__(
        self, instance: Instance, precision: Precision, rule: Rule | None, periods_known: int
    ) -> None:
        super().__init__(instance, precision)
        self.rule = rule
        self._periods_known = periods_known
        self._followed: Followed | None = None
        self._bounds: dict[str, Sequence[Number]] = {}

    @abstractmethod
    def bound(self, name: str) -> Sequence[Number]:
        """For m = 0..M."""

    @cached_property
    def decisions(self) -> RuleDecisions:
        assert self.rule is not None
        return RuleDecisions(self.rule.tree, self)

    @cached_property
    def repetition(self) -> Repetition | None:
        return repetition_of(self.decisions)

    @cached_property
    def rule_schedule(self) -> Schedule:
        """The horizon, as one that repeats only where the rule does too."""
        return (
            shared_schedule(self.instance, self.repetition)
            if self.schedule.cycle
            else self.schedule
        )

    def look_up(self, symbol: str, n: int, m: int, i: int) -> Number:
        if symbol in BOUNDS:
            if symbol not in self._bounds:
                self._bounds[symbol] = self.bound(symbol.lower())
            return self._bounds[symbol][m]
        if symbol not in FOLLOWED:
            return super().look_up(symbol, n, m, i)
        if symbol == "Wkept":
            return self.kept("Wbar", n, m)
        if symbol == "Wbar":
            return self._wbar(self.rule_schedule.folded(n), m)
        row = self.decisions(n)[i - 1]
        if row.lo[m] == UNCOVERED:
            with self._in_the_rule:
                raise uncovered(self.instance, n, m, i)
        if symbol == "spend":
            return row.at(m)
        totals = [as_interval(self._total(n, m, i, j)) for j in range(row.lo[m], row.hi[m] + 1)]
        return Interval(min(x.lo for x in totals), max(x.hi for x in totals))

    @property
    def has_enclosed(self) -> bool:
        """Whether the rule's value or a bound has been found, and is not exact."""
        is_inexact = self._followed is not None and not self._followed.is_exact
        return is_inexact or any(isinstance(row[0], Interval) for row in self._bounds.values())

    @property
    def _in_the_rule(self) -> Located:
        return Located(f"the rule {self.rule and self.rule.text}")

    def _total(self, n: int, m: int, i: int, j: int) -> Number:
        survival = self.look_up("s", n, j, i)
        later = survival * self.kept("Wbar", n, m - j) if survival != 0 else Fraction(0)
        return self.look_up("R", n, j, i) + later

    def _wbar(self, n: int, m: int) -> Number:
        """Most claims read period 1 alone, which takes less memory."""
        count = self.rule_schedule.distinct or self._periods_known
        if n > count:
            raise Undecided
        with self._in_the_rule:
            if self._followed is None or n not in self._followed.rows:
                periods = range(1, (1 if n == 1 else count) + 1)
                course = spending(self.decisions)
                self._followed = follow(
                    self.instance, course, self.repetition, periods, self.precision
                )
            return self._followed.vbar(n, m)
