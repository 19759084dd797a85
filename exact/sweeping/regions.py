"""What a sweep returns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from exact.instance import Instance, target_index
from exact.numbers import to_fraction
from exact.solution import checked_period, checked_units
from exact.sweeping.algebraic import Algebraic
from exact.sweeping.notation import SYMBOL

if TYPE_CHECKING:
    from exact.sweeping.values import Model, Table, Values


class Change(NamedTuple):
    """k(n, m; i) goes from `before` to `after`."""

    n: int
    m: int
    i: int
    before: int
    after: int


@dataclass(frozen=True, eq=False)
class Region:
    """A largest interval, or a single point, on which the policy is constant.

    `changes` are the cells in which it differs from the region before it.
    """

    start: Algebraic
    end: Algebraic
    includes_start: bool
    includes_end: bool
    changes: tuple[Change, ...]
    _policy: "Table" = field(repr=False)
    _model: "Model" = field(repr=False)

    def __contains__(self, number: object) -> bool:
        value = number if isinstance(number, Algebraic) else to_fraction(number)
        is_past_start = self.start < value or (self.includes_start and self.start == value)
        return is_past_start and (self.end > value or (self.includes_end and self.end == value))

    def __str__(self) -> str:
        opening, closing = "(["[self.includes_start], ")]"[self.includes_end]
        return f"{opening}{self.start}, {self.end}{closing}"

    @cached_property
    def _values(self) -> "Values":
        from exact.sweeping.values import Values

        return Values(self._model, self._policy)

    def _state(self, n: int, m: int) -> tuple[int, int]:
        shape = self._model.parameter.shape
        return shape.folded(checked_period(shape, n)), checked_units(self._model.instance, m)

    def k(self, n: int, m: int, i: int | str) -> int:
        n, m = self._state(n, m)
        return self._policy[n - 1][target_index(self._model.instance, i)][m]

    def vbar(self, n: int, m: int) -> Any:
        """Vbar(n, m) on this region, as a sympy expression in `sympy.Symbol("a")`."""
        import sympy

        def polynomial(coefficients: tuple[int, ...]) -> Any:
            return sympy.Poly(coefficients[::-1], sympy.Symbol(SYMBOL)).as_expr()

        numerator, constant, factors = self._values.ratio(*self._state(n, m))
        bottom = math.prod(
            (polynomial(factor) ** power for factor, power in factors), start=constant
        )
        return polynomial(numerator) / bottom


@dataclass(frozen=True, eq=False)
class Sweep:
    """`regions` cover the parameter's range in order, and list the policy in `periods`."""

    instance: Instance = field(repr=False)
    parameter: str
    own_value: Fraction
    periods: range
    regions: tuple[Region, ...] = field(repr=False)

    @property
    def breakpoints(self) -> tuple[Algebraic, ...]:
        return tuple(dict.fromkeys(region.start for region in self.regions[1:]))

    @property
    def own_region(self) -> Region:
        """The region of the value that the instance itself has."""
        return next(region for region in self.regions if self.own_value in region)


def changes(before: "Table", after: "Table") -> Iterator[Change]:
    for n, periods in enumerate(zip(before, after, strict=True), 1):
        for i, (old, new) in enumerate(zip(*periods, strict=True), 1):
            if old != new:
                yield from (Change(n, m, i, k, new[m]) for m, k in enumerate(old) if k != new[m])
