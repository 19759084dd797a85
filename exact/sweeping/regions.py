"""What a sweep returns."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.rationals import NumberLike, to_fraction
from exact.model.instance import Instance, target_index
from exact.results.notebook import Result, data_frame
from exact.results.solution_tables import sample
from exact.results.solved_states import checked_period, checked_units
from exact.results.table_model import Cell, Content, Table

if TYPE_CHECKING:
    from pandas import DataFrame

    from exact.sweeping.policy_values import Model, PolicyValues
    from exact.sweeping.policy_values import Table as PolicyTable

LONGEST_NUMBER, _MOST_REGIONS, _MOST_CHANGES = 34, 40, 3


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


@dataclass(frozen=True, eq=False, repr=False)
class Region(Result):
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
    _policy: "PolicyTable" = field(repr=False)
    _model: "Model" = field(repr=False)

    def __contains__(self, number: NumberLike | Algebraic) -> bool:
        value = number if isinstance(number, Algebraic) else to_fraction(number)
        is_past_start = self.start < value or (self.includes_start and self.start == value)
        return is_past_start and (self.end > value or (self.includes_end and self.end == value))

    def __str__(self) -> str:
        return bracketed(self.start, self.end, self.includes_start, self.includes_end)

    @cached_property
    def _values(self) -> "PolicyValues":
        from exact.sweeping.policy_values import PolicyValues

        return PolicyValues(self._model, self._policy)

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
            return sympy.Poly(coefficients[::-1], sympy.Symbol(self._model.symbol)).as_expr()

        numerator, constant, factors = self._values.ratio(*self._state(n, m))
        bottom = math.prod(
            (polynomial(factor) ** power for factor, power in factors), start=constant
        )
        return polynomial(numerator) / bottom

    def _answer(self) -> str:
        return f"about {decimal_range(self)}"

    def _details(self) -> Iterator[Table | str]:
        yield f"Exactly: {self}"
        yield Table("Changes from the region before", Change._fields, self.changes)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Result):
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

    def to_frame(self, *, floats: bool = False) -> "DataFrame":
        """The policy of every region, with a row for each region and state.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With the columns region (from 1), start, end, includes_start, includes_end, n, m, i, k.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        header = ("region", "start", "end", "includes_start", "includes_end", "n", "m", "i", "k")

        def rows() -> Iterator[tuple[object, ...]]:
            for number, region in enumerate(self.regions, 1):
                ends = [float(end) if floats else end for end in (region.start, region.end)]
                place = (number, *ends, region.includes_start, region.includes_end)
                for n, period in enumerate(region._policy, 1):
                    for m, ks in enumerate(zip(*period, strict=True)):
                        yield from ((*place, n, m, i, k) for i, k in enumerate(ks, 1))

        return data_frame(header, rows(), floats=False)

    def _answer(self) -> str:
        count, own = len(self.regions), self.own_region
        place = "in" if self.own_value in own else "nearest to"
        return (
            f"{count:,} {'regions' if count > 1 else 'region'} of {self.parameter}; "
            f"its own value is {place} "
            f"about {decimal_range(own)}"
        )

    def _details(self) -> Iterator[Table | str]:
        yield regions_table(self)


def changes(before: "PolicyTable", after: "PolicyTable") -> Iterator[Change]:
    for n, periods in enumerate(zip(before, after, strict=True), 1):
        for i, (old, new) in enumerate(zip(*periods, strict=True), 1):
            if old != new:
                yield from (Change(n, m, i, k, new[m]) for m, k in enumerate(old) if k != new[m])


def values_of(region: Region) -> "PolicyValues":
    """The region's policy and model, with Vbar as ratios of polynomials."""
    return region._values


def model_of(sweep: Sweep) -> "Model":
    return sweep.regions[0]._model


def policy_in(region: Region) -> "PolicyTable":
    return region._policy


class _Range(Protocol):
    @property
    def start(self) -> Algebraic: ...
    @property
    def end(self) -> Algebraic: ...
    @property
    def includes_start(self) -> bool: ...
    @property
    def includes_end(self) -> bool: ...


def decimal_range(region: _Range) -> str:
    start, end = region.start.decimal(6), region.end.decimal(6)
    if region.start == region.end:
        return f"{start} only"
    return bracketed(start, end, region.includes_start, region.includes_end)


def short_text(number: Algebraic) -> str:
    text, degree = str(number), len(number.polynomial) - 1
    if len(text) <= LONGEST_NUMBER:
        return text
    return f"a root of degree {degree}" if degree > 1 else "a long fraction"


def changes_text(changes: Sequence[Change], most: int | None = None) -> str:
    texts = [f"k({c.n},{c.m};{c.i}) {c.before} to {c.after}" for c in changes[:most]]
    more = len(changes) - len(texts)
    return ", ".join(texts) + (f" and {more:,} more" if more else "")


def regions_table(sweep: Sweep) -> Table:
    own, rows = sweep.own_region, list[list[Cell | Content]]()
    for number in sample(range(1, len(sweep.regions) + 1), _MOST_REGIONS):
        if number is None:
            rows.append(["…"] * 4)
            continue
        region = sweep.regions[number - 1]
        label = Cell(number, "*", "good") if region is own else Cell(number)
        moved = changes_text(region.changes, _MOST_CHANGES)
        rows.append([label, decimal_range(region), short_text(region.start), moved])
    note = "* has the file's own value. A square bracket owns its endpoint. Decimals are rounded."
    return Table("", ["region", "range", "exact start", "changes at the start"], rows, note)


def bracketed(start: object, end: object, includes_start: bool, includes_end: bool) -> str:
    """An interval as it is usually written."""
    return f"{'[' if includes_start else '('}{start}, {end}{']' if includes_end else ')'}"
