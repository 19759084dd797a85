"""An instance's solution, solved only as far as it is read. A rule may name any period of it."""

from exact.arithmetic.integer_rows import Row, exact_row
from exact.model.instance import Instance, has_rational_data, timeline
from exact.results.period import Period
from exact.results.policy import Policy
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.solving import solve, solve_policy

_FEWEST_PERIODS = 16


class OptimalTables:
    """Each method takes a period that exists."""

    def __init__(self, instance: Instance, digits: int, *, enclose: bool = False) -> None:
        self.enclose = enclose
        self.instance = instance
        self.digits = digits
        self.schedule = timeline(instance)
        self._is_exact = has_rational_data(instance)
        self._solution: Solution | None = None
        self._policy: Policy | None = None

    def period(self, n: int) -> Period:
        if self._solution is None or (self.schedule.tail and n not in self._solution.periods):
            wanted = (1, max(2 * n, _FEWEST_PERIODS)) if self.schedule.tail else None
            self._solution = solve(
                self.instance, digits=self.digits, periods=wanted, enclose=self.enclose
            )
        return period_of(self._solution, n)

    def k(self, n: int, i: int) -> Row:
        """By m, the least and the greatest j that may be k."""
        if not self._is_exact:
            return self.period(n).k[i - 1]
        if self._policy is None:
            self._policy = solve_policy(self.instance)
        return exact_row([k or 0 for k in self._policy.row(n, i)])
