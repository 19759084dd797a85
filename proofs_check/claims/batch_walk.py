"""A statement on a whole batch of instances of one shape, as numpy arrays.

Axis 0 is the instance, and each index in scope has one more. NaN stands for what does not exist.
This has the traversal, the indices and the look-up. A subclass supplies the arithmetic.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from exact.language.syntax import QUANTIFIERS, Node
from proofs_check.claims import terms
from proofs_check.claims.costs import Shape
from proofs_check.claims.meaning import where
from proofs_check.claims.terms import PERIOD

Array: TypeAlias = NDArray[Any]
# Each term by instance and then by its slots. "reached" is by instance and period.
Tables: TypeAlias = Mapping[str, Array]
Value = TypeVar("Value")
_NEARLY_WHOLE = 1e-10
_FARTHEST_REACH = 1000


def _nesting(node: Node) -> int:
    inner = max(map(_nesting, node.arguments), default=0)
    return inner + 1 if node.operation in QUANTIFIERS else inner


def anywhere(truth: Array) -> Array:
    """For each instance, whether it is so at some point."""
    return np.asarray(truth.reshape(len(truth), -1).any(1))


class BatchWalk(ABC, Generic[Value]):
    """Periods run as far as all the `horizons` reach; on a cycle, `window` further."""

    def __init__(self, tree: Node, horizons: Sequence[Tables], shape: Shape, window: int) -> None:
        names = terms.free_indices(tree)
        self._horizons = horizons
        self._shape = shape
        self._window = window
        self._axes = 1 + len(names) + _nesting(tree)
        self.rows = self._along(0, range(len(horizons[0]["q"])))
        self.free = {name: self._index(name, axis, 0) for axis, name in enumerate(names, 1)}

    @abstractmethod
    def leaf(self, node: Node, number: Array) -> Value:
        """A number, an index, M or I."""

    @abstractmethod
    def term(self, node: Node, indices: Sequence[Value]) -> Value: ...

    @abstractmethod
    def applied(self, operation: str, parts: Sequence[Value]) -> Value: ...

    @abstractmethod
    def chosen(self, is_true: Value, is_false: Value, then: Value, otherwise: Value) -> Value:
        """The value of an `if`, given where its test has each outcome."""

    @abstractmethod
    def quantified(self, operation: str, body: Value, index: Array, axis: int) -> Value:
        """The body reduced along the index's axis, which keeps a length of 1."""

    def value(self, node: Node) -> Value:
        """A number, or whether a condition is met, at each point of the free indices."""
        return self._value(node, self.free)

    def unmask(self, name: str) -> None:
        """Let a free period run on where a horizon has ended."""
        lengths = self.free[name].shape
        axis = 1 + list(self.free).index(name)
        self.free[name] = self._along(axis, range(1, lengths[axis] + 1)).astype(float)

    def at_points(self, is_met: Array) -> Array:
        """Spread over every instance and point, and false where the point does not exist."""
        exists = ~np.isnan(self.rows + sum(self.free.values()))
        return np.asarray(is_met & exists)

    def _value(self, node: Node, scope: Mapping[str, Array], depth: int = 0) -> Value:
        if node.operation == "name":
            size = self._shape.targets if node.text == "I" else self._shape.units
            return self.leaf(node, scope.get(node.text, np.array(float(size))))
        if terms.parameter_in(node):
            return self.term(node, [])
        if not node.arguments:
            return self.leaf(node, np.array(float(node.value) if node.value < 10**300 else 1e300))
        if node.operation in QUANTIFIERS:
            name, body = node.arguments
            axis = len(self.free) + depth + 1
            index = self._index(name.text, axis, depth + 1)
            inner = self._value(body, {**scope, name.text: index}, depth + 1)
            return self.quantified(node.operation, inner, index, axis)
        if node.operation == "if":
            test, *values = node.arguments
            branches = (where(test, True), where(test, False), *values)
            return self.chosen(*(self._value(part, scope, depth) for part in branches))
        parts = [self._value(part, scope, depth) for part in node.arguments]
        if terms.slots_of(node):
            return self.term(node, parts)
        return self.applied(node.operation, parts)

    def _along(self, axis: int, values: range) -> Array:
        lengths = [-1 if each == axis else 1 for each in range(self._axes)]
        return np.array(values, dtype=np.intp).reshape(lengths)

    def _index(self, name: str, axis: int, depth: int) -> Array:
        units, targets, periods, cycle = self._shape
        if cycle:
            periods += self._window + depth * (cycle + 2)
        sort = terms.sort_of(name)
        values = self._along(axis, terms.index_ranges(units, targets, periods)[sort])
        if sort != PERIOD:
            return values.astype(float)
        reached = reduce(np.logical_and, (self._is_reached(x, values) for x in self._horizons))
        return values.astype(float) if reached.all() else np.where(reached, values, np.nan)

    def _is_reached(self, tables: Tables, n: Array) -> Array:
        stored = tables["q"].shape[1]
        return np.asarray((n >= 1) & tables["reached"][self.rows, np.clip(n - 1, 0, stored)])

    def _folded(self, n: Array) -> Array:
        """Where period n is stored."""
        start = self._shape.periods - 1
        return np.where(n > start, start + (n - 1 - start) % (self._shape.cycle or 1), n - 1)

    def reach(self, index: Array, tables: Tables) -> Array:
        """Unlike the other terms, it neither ends nor repeats with the horizon."""
        whole = np.rint(np.clip(np.nan_to_num(index, nan=0), 0, _FARTHEST_REACH)).astype(np.intp)
        earlier = np.arange(1, max(whole.max(), 1), dtype=np.intp)
        qs = tables["q"][:, self._folded(earlier)]
        products = np.hstack([np.ones((len(qs), 1)), qs.cumprod(1)])
        exists = (whole >= 1) & (abs(whole - index) < _NEARLY_WHOLE)
        return np.where(exists, products[self.rows, np.maximum(whole - 1, 0)], np.nan)

    def look_up(self, node: Node, indices: Sequence[Array], tables: Tables) -> Array:
        table, slots = tables[terms.symbol_of(node)], terms.slots_of(node)
        # A form without its period is that of period 1.
        at: list[Array | int] = [self.rows, *[0] * (table.ndim - 1 - len(slots))]
        exists = np.array(True)
        for slot, index, length in zip(slots, indices, table.shape[len(at) :], strict=True):
            whole = np.rint(np.clip(np.nan_to_num(index, nan=-1), -1, 1e9)).astype(np.intp)
            if slot == PERIOD:
                position = self._folded(whole)
                is_there = self._is_reached(tables, whole)
            else:
                position = whole - terms.least_index(node, slot)
                is_there = (position >= 0) & (position < length)
            exists = exists & is_there & (abs(whole - index) < _NEARLY_WHOLE)
            at.append(np.clip(position, 0, length - 1))
        return np.where(exists, table[tuple(at)], np.nan)
