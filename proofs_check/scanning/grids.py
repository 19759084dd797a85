"""A grid of parameter values, and the data at its points as doubles."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import as_interval
from exact.arithmetic.rationals import NumberLike, to_fraction
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, Located
from exact.language.formulas import rational_value, read_list
from exact.language.keys import read_keys
from exact.language.parameters import read_name
from exact.language.typed_lists import entries_of
from exact.model.instance import (
    Instance,
    overridden,
    parameters_in,
    require_used,
    table_of,
    with_values,
    written_data,
)
from exact.model.schedule import schedule_of
from exact.model.variations import is_size, located

_MOST_CACHED_NUMBERS = 5_000_000


# (low, high, step); or a list, as the text "[1, 2, 5]" or under the key "values".
Span: TypeAlias = Sequence[NumberLike] | str | Mapping[str, Iterable[NumberLike]]


@dataclass(frozen=True)
class Axis:
    """If its values are `listed`, `low` is the least, and `step` the mean gap or 1."""

    name: str
    low: Fraction
    step: Fraction
    count: int
    listed: tuple[Fraction, ...] = ()

    def value(self, position: int) -> Fraction:
        return self.listed[position] if self.listed else self.low + self.step * position


def _listed_axis(name: str, given: object) -> Axis:
    values = tuple(map(rational_value, read_list(given)))
    if not values or len(set(values)) < len(values):
        raise InputError("list one or more values, each once")
    step = (max(values) - min(values)) / (len(values) - 1) if values[1:] else Fraction(1)
    return Axis(name, min(values), step, len(values), values)


def _axis(name: str, span: Span) -> Axis:
    if isinstance(span, Mapping):
        return _listed_axis(name, read_keys(span, ["values"], ["values"])["values"])
    if isinstance(span, str) and span.strip().startswith("["):
        return _listed_axis(name, entries_of(span))
    if isinstance(span, str) or len(span) != 3:
        raise InputError("give its lowest value, its highest, and a step; or a list like [1, 2, 5]")
    low, high, step = map(to_fraction, span)
    if step <= 0 or high < low or (high - low) % step:
        raise InputError("the step must be positive, and lead from the lowest value to the highest")
    return Axis(name, low, step, (high - low) // step + 1)


def _require_variable(instance: Instance, name: str, named_elsewhere: Set[str]) -> None:
    overridden(instance.parameters, {name: 0})
    require_used(instance, {name} - named_elsewhere)
    if isinstance(instance.parameters[name], tuple):
        raise InputError("it is a list, and cannot be varied")


def read_axes(
    instance: Instance, grid: Mapping[str, Span], named_elsewhere: Set[str] = frozenset()
) -> tuple[Axis, ...]:
    axes = []
    for typed, span in grid.items():
        with Located(f"grid {typed}"):
            name = read_name(typed)
            if not is_size(instance, name):
                _require_variable(instance, name, named_elsewhere)
            axes.append(_axis(name, span))
    if len({axis.name for axis in axes}) < max(len(axes), 1):
        raise InputError("give one grid for each parameter to vary")
    limits.GRID_POINTS.enforce(math.prod(axis.count for axis in axes))
    return tuple(axes)


def positions(axes: Sequence[Axis], index: int) -> list[int]:
    """Where a point lies on each axis; the last one runs fastest."""
    found = []
    for axis in reversed(axes):
        index, position = divmod(index, axis.count)
        found.append(position)
    return found[::-1]


def point_at(axes: Sequence[Axis], index: int) -> dict[str, Fraction]:
    return {x.name: x.value(at) for x, at in zip(axes, positions(axes, index), strict=True)}


def _double(number: Scalar) -> float:
    value = as_interval(reals.as_number(number, 110)).lo
    return float(value) if abs(value) < 10**100 else math.nan


def _datum(instance: Instance, symbol: str, periods: int) -> Any:
    table, size = table_of(instance), instance.units + 1
    numbers: Any = schedule_of(instance.horizon).prefix if instance.horizon.periods else []
    if symbol in ("r", "R"):
        read, steady = (
            (table.chances, table.chances_steady)
            if symbol == "r"
            else (table.rewards, table.rewards_steady)
        )
        numbers = list(map(read, range(1, min(periods, steady or periods) + 1)))
    elif symbol == "s":
        numbers = table.survival or [[Fraction(1)] * size] * len(instance.targets)
    elif symbol == "L":
        numbers = table.salvage or [Fraction(0)] * size
    return np.frompyfunc(_double, 1, 1)(np.array(numbers, dtype=object)).astype(float)


class Doubles:
    """Each datum is tabled once for each value of the parameters that it names."""

    def __init__(self, instance: Instance, axes: Sequence[Axis]) -> None:
        self.instance, self.axes, self._cache, self._cached = instance, axes, dict[object, Any](), 0
        named = {symbol: parameters_in(x) for symbol, x in written_data(instance).items()}
        self._depends = {
            s: [at for at, x in enumerate(axes) if x.name in names] for s, names in named.items()
        }

    def at(self, index: int) -> dict[str, Any]:
        """q is empty if the horizon has no last period."""
        where, found, instance = positions(self.axes, index), dict[str, Any](), None
        if self._cached > _MOST_CACHED_NUMBERS:
            self._cache, self._cached = {}, 0
        for symbol, depends in self._depends.items():
            periods = len(found["q"]) if symbol in "rR" else 0
            if (key := (symbol, periods, *[where[at] for at in depends])) not in self._cache:
                point = point_at(self.axes, index)
                with located(point):
                    instance = instance or with_values(self.instance, point)
                    self._cache[key] = _datum(instance, symbol, periods)
                self._cached += 100 + self._cache[key].size
            found[symbol] = self._cache[key]
        return found
