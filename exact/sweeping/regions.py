"""What a sweep returns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.polynomial_text import SYMBOL
from exact.arithmetic.rationals import NumberLike, to_fraction
from exact.model.instance import Instance, target_index
from exact.results.solved_states import checked_period, checked_units

if TYPE_CHECKING:
    from exact.sweeping.policy_values import Model, Table, Values


class Change(NamedTuple):
    """A state in which the policy changes from one region to the next.

    Attributes
    ----------
    n, m, i : int
        The state.
    before, after : int
        Its k in the two regions.
    """

    n: int
    m: int
    i: int
    before: int
    after: int


@dataclass(frozen=True, eq=False)
class Region:
    """A largest interval, or a single point, on which the policy is constant.

    Attributes
    ----------
    start, end : Algebraic
        Its ends.
    includes_start, includes_end : bool
        Whether it owns them.
    changes : tuple of Change
        Where it differs from the region before it.
    """

    start: Algebraic
    end: Algebraic
    includes_start: bool
    includes_end: bool
    changes: tuple[Change, ...]
    _policy: "Table" = field(repr=False)
    _model: "Model" = field(repr=False)

    def __contains__(self, number: NumberLike | Algebraic) -> bool:
        value = number if isinstance(number, Algebraic) else to_fraction(number)
        is_past_start = self.start < value or (self.includes_start and self.start == value)
        return is_past_start and (self.end > value or (self.includes_end and self.end == value))

    def __str__(self) -> str:
        opening, closing = "(["[self.includes_start], ")]"[self.includes_end]
        return f"{opening}{self.start}, {self.end}{closing}"

    @cached_property
    def _values(self) -> "Values":
        from exact.sweeping.policy_values import Values

        return Values(self._model, self._policy)

    def _state(self, n: int, m: int) -> tuple[int, int]:
        shape = self._model.parameter.shape
        return shape.folded(checked_period(shape, n)), checked_units(self._model.instance, m)

    def k(self, n: int, m: int, i: int | str) -> int:
        """The smallest optimal j in the state (n, m, i), throughout this region."""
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
    """The optimal policy at every value of a parameter, as `sweep` returns it.

    Attributes
    ----------
    instance : Instance
    parameter : str
        What was varied.
    own_value : Fraction
        The value that the instance itself has.
    periods : range
        The periods in which the regions list the policy.
    regions : tuple of Region
        They cover the range, in order.
    """

    instance: Instance = field(repr=False)
    parameter: str
    own_value: Fraction
    periods: range
    regions: tuple[Region, ...] = field(repr=False)

    @property
    def breakpoints(self) -> tuple[Algebraic, ...]:
        """The points at which one region gives way to the next."""
        return tuple(dict.fromkeys(region.start for region in self.regions[1:]))

    @property
    def own_region(self) -> Region:
        """The region of the value that the instance itself has; outside the range, the nearest."""
        nearest = self.regions[0 if self.regions[0].start >= self.own_value else -1]
        return next((region for region in self.regions if self.own_value in region), nearest)


def changes(before: "Table", after: "Table") -> Iterator[Change]:
    for n, periods in enumerate(zip(before, after, strict=True), 1):
        for i, (old, new) in enumerate(zip(*periods, strict=True), 1):
            if old != new:
                yield from (Change(n, m, i, k, new[m]) for m, k in enumerate(old) if k != new[m])


def values_of(region: Region) -> "Values":
    """The region's policy and model, with Vbar as ratios of polynomials."""
    return region._values


def model_of(sweep: Sweep) -> "Model":
    return sweep.regions[0]._model


def policy_in(region: Region) -> "Table":
    return region._policy
