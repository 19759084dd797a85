"""Bounds in place of exact values: when to offer them, and how k stays exact beside them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, LimitError
from exact.model.instance import Instance, has_rational_data, timeline
from exact.results.period import Choices, Period
from exact.results.policy import Policy
from exact.solvers import driver
from exact.solvers.concave.merge import MERGE
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.method_choice import can_merge

# An endless horizon is taken to be cut so far past what is listed.
_PERIODS_TO_A_CUT = 2000


@contextmanager
def naming_enclose(would_serve: Callable[[], bool]) -> Iterator[None]:
    """A refusal within it names the option, if bounds are within the limits."""
    try:
        yield
    except LimitError as refusal:
        with suppress(InputError):
            if "--enclose" not in str(refusal) and would_serve():
                refusal.args = (f"{refusal}; or ask for bounds, with --enclose",)
        raise


def can_enclose(instance: Instance, digits: int) -> bool:
    """Whether bounds would be an alternative to exact values, and within the limits."""
    schedule, bits = timeline(instance), driver.first_bits(digits)
    steps = 2 * (schedule.last or len(schedule.prefix) + _PERIODS_TO_A_CUT)
    # The merge is the cheaper, and needs no table of the data to be ruled out.
    if not MERGE.size(instance, steps, bits, bits).is_within_limits(range(1)):
        return False
    size = (MERGE if can_merge(instance) else DEFINITION).size(instance, steps, bits, bits)
    return size.is_within_limits(range(1)) and has_rational_data(instance)


@dataclass
class _WithK:
    """A period of bounds, whose k is known from elsewhere."""

    bounds: Period
    k: Sequence[Row]

    @property
    def q(self) -> Scalar:
        return self.bounds.q

    @property
    def u(self) -> Row:
        return self.bounds.u

    @property
    def v(self) -> Sequence[Row]:
        return self.bounds.v

    @property
    def vbar(self) -> Row:
        return self.bounds.vbar

    @property
    def state(self) -> Any:
        return self.bounds.state

    def totals(self, m: int, index: int) -> Row:
        return self.bounds.totals(m, index)

    def choices(self, m: int, index: int) -> Choices:
        optimal, certain = self.bounds.choices(m, index)
        left = tuple(j for j in optimal if j >= self.k[index].lo[m])
        return Choices(left, certain or len(left) == 1)


@dataclass
class KnownK:
    """On rational data, a k that bounds leave open is taken from the certified policy."""

    find_policy: Callable[[], Policy]

    @cached_property
    def _policy(self) -> Policy | None:
        with suppress(LimitError):
            return self.find_policy()
        return None

    def __call__(self, n: int, period: Period) -> Period:
        if all(row.lo == row.hi for row in period.k) or not self._policy:
            return period
        rows = (self._policy.row(n, i) for i in range(1, len(period.k) + 1))
        return _WithK(period, [exact_row([k or 0 for k in row]) for row in rows])
