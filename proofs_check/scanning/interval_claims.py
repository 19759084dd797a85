"""A claim on bounds in doubles, for many instances at once. Every result is rounded outward."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import where, where_tested
from proofs_check.generation.random_batches import Shape
from proofs_check.searching.screening import Evaluator

_WHOLE_NUMBERS_UP_TO = 2.0**52


class Unsupported(Exception):
    """The claim needs an operation, or an index, that these bounds do not give."""


class _Bounds(NamedTuple):
    """Truth is 1 and 0. NaN is for what does not exist. `is_whole` numbers need no rounding."""

    lo: Any
    hi: Any
    is_whole: bool = True


def _outward(lo: Any, hi: Any, parts: Sequence[_Bounds]) -> _Bounds:
    if any((abs(side) > 1e150).any() for side in (lo, hi)):
        raise Unsupported
    is_small = not any((abs(side) > _WHOLE_NUMBERS_UP_TO).any() for side in (lo, hi))
    if is_small and all(part.is_whole for part in parts):
        return _Bounds(lo, hi)
    return _Bounds(np.nextafter(lo, -np.inf), np.nextafter(hi, np.inf), False)


def _denied(truth: _Bounds) -> _Bounds:
    return _Bounds(1 - truth.hi, 1 - truth.lo)


def _each(function: Any, parts: Sequence[_Bounds]) -> _Bounds:
    lo, hi, whole = zip(*parts, strict=True)
    return _Bounds(reduce(function, lo), reduce(function, hi), all(whole))


def _compared(left: _Bounds, relation: str, right: _Bounds) -> _Bounds:
    """Whether it is surely so, and possibly. With NaN it is neither."""
    if relation in ("==", "!="):
        join, ways = (np.minimum, ("<=", ">=")) if relation == "==" else (np.maximum, "<>")
        return _each(join, [_compared(left, way, right) for way in ways])
    left, right = (left, right) if "<" in relation else (right, left)
    below = np.less_equal if "=" in relation else np.less
    return _Bounds(below(left.hi, right.lo) + 0.0, below(left.lo, right.hi) + 0.0)


def _applied(operation: str, parts: list[_Bounds]) -> _Bounds:
    if operation in RELATIONS:
        return _compared(parts[0], operation, parts[1])
    if operation == "unmet":
        return _denied(parts[0])
    if operation in ("negative", "-", "abs"):
        opposite = _Bounds(-parts[-1].hi, -parts[-1].lo, parts[-1].is_whole)
        parts[len(parts) - (operation != "abs") :] = [opposite]
    if operation in ("+", "-"):
        return _outward(*_each(np.add, parts)[:2], parts)
    if (
        operation == "/"
        and ((parts[1].lo <= 0) & (parts[1].hi >= 0) & (parts[1].lo < parts[1].hi)).any()
    ):
        raise Unsupported
    if operation == "/":
        lo, hi = (np.where(side == 0, np.nan, side) for side in parts[1][:2])
        parts[1] = _Bounds(lo, hi, False)
    if operation in ("*", "/"):
        corners = [x * y if operation == "*" else x / y for x in parts[0][:2] for y in parts[1][:2]]
        return _outward(reduce(np.minimum, corners), reduce(np.maximum, corners), parts)
    if operation not in ("and", "min", "or", "max", "abs", "negative"):
        raise Unsupported
    return _each(np.minimum if operation in ("and", "min") else np.maximum, parts)


class _OnBounds(Evaluator):
    """Its two sides are the lower and the upper bounds."""

    def bounds(self, node: Node, scope: Mapping[str, Any], axis: int) -> _Bounds:
        if not node.arguments:
            value = self.value(node, scope, axis)
            if abs(node.value) > 10**100:
                raise Unsupported
            return _outward(value, value, [_Bounds(0, 0, node.value.denominator == 1)])
        if node.operation in QUANTIFIERS:
            index = self.index(node.arguments[0].text, axis + 1, 0)
            lo, hi, whole = self.bounds(
                node.arguments[1], {**scope, node.arguments[0].text: index}, axis + 1
            )
            sides = lo + 0 * index, hi + 0 * index
            if node.operation == "sum":
                slices = zip(
                    *(np.split(np.nan_to_num(x), index.shape[axis + 1], axis + 1) for x in sides),
                    strict=True,
                )
                return reduce(
                    lambda x, y: _applied("+", [x, y]), (_Bounds(a, b, whole) for a, b in slices)
                )
            if node.operation == "exists":
                return _Bounds(*((side == 1).any(axis + 1, keepdims=True) + 0.0 for side in sides))
            extreme = np.fmax if node.operation == "maximum" else np.fmin
            lo, hi = (extreme.reduce(side, axis + 1, keepdims=True) for side in sides)
            return _Bounds(lo, hi, whole)
        parts = [self.bounds(part, scope, axis) for part in node.arguments]
        if not terms.slots_of(node):
            return _applied(node.operation, parts)
        if node.operation == "U" or any((part.lo < part.hi).any() for part in parts):
            raise Unsupported
        lo, hi = (self.look_up(node, [part.lo for part in parts], side) for side in self.sides)
        return _Bounds(lo, hi, node.operation == "k")


def surely_holds(trees: Sequence[Node], sides: Sequence[Mapping[str, Any]], shape: Shape) -> Any:
    """For each instance, whether no statement is false anywhere, and each says something."""
    count = len(sides[0]["q"])
    holds = np.ones(count, dtype=bool)
    for tree in trees:
        evaluator = _OnBounds(sides, shape, tree, 0)
        everywhere = 0 * (evaluator.rows + sum(evaluator.free.values()))
        fails, passes = (
            evaluator.bounds(condition, evaluator.free, len(evaluator.free))
            for condition in (where(tree, False), where_tested(tree))
        )
        holds &= ~(fails.hi + everywhere == 1).reshape(count, -1).any(1)
        holds &= (passes.lo + everywhere == 1).reshape(count, -1).any(1)
    return holds
