"""A claim on bounds in doubles, for many instances at once.

Every result is rounded outward, so the truth lies between the bounds. An instance is cleared only
if the claim holds for every number between them. Any other goes to the definition solver.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.batch_walk import Array, BatchWalk, Tables, anywhere
from proofs_check.claims.costs import Shape
from proofs_check.claims.meaning import where, where_tested

_WHOLE_NUMBERS_UP_TO = 2.0**52


class Unsupported(Exception):
    """The claim needs an operation, or an index, that these bounds do not give."""


class _Bounds(NamedTuple):
    """Those of a condition say whether it is surely met, and possibly.

    NaN is for what does not exist. `is_whole` numbers need no rounding.
    """

    lo: Array
    hi: Array
    is_whole: bool = True


def _outward(lo: Array, hi: Array, is_whole: bool) -> _Bounds:
    if any((abs(side) > 1e150).any() for side in (lo, hi)):
        raise Unsupported
    if is_whole and not any((abs(side) > _WHOLE_NUMBERS_UP_TO).any() for side in (lo, hi)):
        return _Bounds(lo, hi)
    return _Bounds(np.nextafter(lo, -np.inf), np.nextafter(hi, np.inf), False)


def _each(function: np.ufunc, parts: Sequence[_Bounds]) -> _Bounds:
    """A function that never falls, applied to the lower bounds and to the upper ones."""
    lo, hi, whole = zip(*parts, strict=True)
    return _Bounds(reduce(function, lo), reduce(function, hi), all(whole))


def _negative(number: _Bounds) -> _Bounds:
    return _Bounds(-number.hi, -number.lo, number.is_whole)


def _sum(left: _Bounds, right: _Bounds) -> _Bounds:
    return _outward(*_each(np.add, [left, right]))


def _at_the_corners(function: np.ufunc, left: _Bounds, right: _Bounds) -> _Bounds:
    corners = [function(x, y) for x in (left.lo, left.hi) for y in (right.lo, right.hi)]
    is_whole = left.is_whole and right.is_whole
    return _outward(reduce(np.minimum, corners), reduce(np.maximum, corners), is_whole)


def _divisor(number: _Bounds) -> _Bounds:
    """Where it is surely 0, the quotient does not exist."""
    if ((number.lo <= 0) & (number.hi >= 0) & (number.lo < number.hi)).any():
        raise Unsupported
    lo, hi = (np.where(side == 0, np.nan, side) for side in (number.lo, number.hi))
    return _Bounds(lo, hi, False)


def _compared(left: _Bounds, relation: str, right: _Bounds) -> _Bounds:
    """With NaN it is not even possibly so."""
    if relation == "==":
        return _each(np.logical_and, [_compared(left, way, right) for way in ("<=", ">=")])
    if relation == "!=":
        return _each(np.logical_or, [_compared(left, way, right) for way in ("<", ">")])
    smaller, larger = (left, right) if "<" in relation else (right, left)
    below = np.less_equal if "=" in relation else np.less
    return _Bounds(below(smaller.hi, larger.lo), below(smaller.lo, larger.hi))


_NEVER_FALLING: dict[str, np.ufunc] = {
    "and": np.logical_and,
    "or": np.logical_or,
    "min": np.minimum,
    "max": np.maximum,
}


class _OnBounds(BatchWalk[_Bounds]):
    def __init__(self, tree: Node, lower: Tables, upper: Tables, shape: Shape) -> None:
        super().__init__(tree, [lower], shape, window=0)
        self._lower = lower
        self._upper = upper

    def leaf(self, node: Node, number: Array) -> _Bounds:
        if abs(node.value) > 10**100:
            raise Unsupported
        return _outward(number, number, is_whole=node.value.denominator == 1)

    def term(self, node: Node, indices: Sequence[_Bounds]) -> _Bounds:
        if node.operation not in self._lower or any((x.lo < x.hi).any() for x in indices):
            raise Unsupported
        at = [index.lo for index in indices]
        lo, hi = (self.look_up(node, at, tables) for tables in (self._lower, self._upper))
        return _Bounds(lo, hi, is_whole=node.operation == "k")

    def applied(self, operation: str, parts: Sequence[_Bounds]) -> _Bounds:
        first, last = parts[0], parts[-1]
        match operation:
            case _ if operation in RELATIONS:
                return _compared(first, operation, last)
            case _ if operation in _NEVER_FALLING:
                return _each(_NEVER_FALLING[operation], parts)
            case "unmet":
                return _Bounds(np.logical_not(first.hi), np.logical_not(first.lo))
            case "negative":
                return _negative(first)
            case "abs":
                return _each(np.maximum, [first, _negative(first)])
            case "+":
                return _sum(first, last)
            case "-":
                return _sum(first, _negative(last))
            case "*":
                return _at_the_corners(np.multiply, first, last)
            case "/":
                return _at_the_corners(np.divide, first, _divisor(last))
        raise Unsupported

    def chosen(
        self, is_true: _Bounds, is_false: _Bounds, then: _Bounds, otherwise: _Bounds
    ) -> _Bounds:
        if any((outcome.lo != outcome.hi).any() for outcome in (is_true, is_false)):
            raise Unsupported
        lo, hi = (
            np.where(is_true.lo, first, np.where(is_false.lo, second, np.nan))
            for first, second in ((then.lo, otherwise.lo), (then.hi, otherwise.hi))
        )
        return _Bounds(lo, hi, then.is_whole and otherwise.is_whole)

    def quantified(self, operation: str, body: _Bounds, index: Array, axis: int) -> _Bounds:
        is_there = ~np.isnan(index)
        if operation == "exists":
            lo, hi = ((side & is_there).any(axis, keepdims=True) for side in (body.lo, body.hi))
            return _Bounds(np.asarray(lo), np.asarray(hi))
        sides = [np.where(is_there, side, np.nan) for side in (body.lo, body.hi)]
        if operation == "sum":  # term by term, as each addition is rounded
            los, his = (np.split(np.nan_to_num(side), index.shape[axis], axis) for side in sides)
            return reduce(_sum, (_Bounds(*x, body.is_whole) for x in zip(los, his, strict=True)))
        extreme = np.fmax if operation == "maximum" else np.fmin
        lo, hi = (extreme.reduce(side, axis, keepdims=True) for side in sides)
        return _Bounds(np.asarray(lo), np.asarray(hi), body.is_whole)


def surely_holds(trees: Sequence[Node], sides: Sequence[Tables], shape: Shape) -> Array:
    """For each instance, whether no statement is false anywhere, and each says something."""
    lower, upper = sides
    holds = np.ones(len(lower["q"]), dtype=bool)
    for tree in trees:
        walk = _OnBounds(tree, lower, upper, shape)
        may_fail = walk.at_points(walk.value(where(tree, False)).hi)
        surely_passes = walk.at_points(walk.value(where_tested(tree)).lo)
        holds &= ~anywhere(may_fail) & anywhere(surely_passes)
    return holds
