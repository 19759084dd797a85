"""A claim on a whole batch of instances, in doubles. This only nominates; it decides nothing."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from exact.language.syntax import AGGREGATES, QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import where
from proofs_check.generation.random_batches import Batch, Shape

_CLOSE = 1e-10
_MOST_SWEEPS = 300
_gamma = np.vectorize(lambda x: math.gamma(x + 1) if 0 <= x < 170 else np.nan, otypes=[float])
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "**": np.power,
    "negative": operator.neg,
    "min": lambda *parts: reduce(np.minimum, parts),
    "max": lambda *parts: reduce(np.maximum, parts),
    "floor": lambda x: np.floor(x + _CLOSE),
    "ceil": lambda x: np.ceil(x - _CLOSE),
    "factorial": _gamma,
    "binomial": lambda a, b: np.where(b > a, 0, _gamma(a) / _gamma(b) / _gamma(a - b)),
    **{name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log")},
}


def _solve(batch: Batch, shape: Shape, prime: str) -> dict[str, Any]:
    """Each term as an array by instance and slots, with NaN in periods that are not reached."""
    q, then, r, steps = (batch.get(name + prime, batch[name]) for name in ("q", "then", "r", "R"))
    qs = np.hstack([q, then if shape.cycle else np.zeros((len(q), 1))])
    amounts = np.arange(shape.units + 1, dtype=np.intp)
    salvage = batch.get("L" + prime, batch.get("L", np.zeros((len(q), len(amounts)))))
    sure = np.ones((len(q), shape.targets, len(amounts)))
    survival = batch.get("s" + prime, batch.get("s", sure))
    rewards = np.concatenate([np.zeros((*steps.shape[:-1], 1)), steps.cumsum(-1)], -1)
    left, idle = amounts[:, None] - amounts, 1 - r.sum(-1, keepdims=True)
    barred = np.where(left < 0, -np.inf, 0)

    def period(n: int, later: Any) -> tuple[Any, Any, Any, Any]:
        kept = qs[:, n, None] * (later - salvage) + salvage
        offered, at = rewards[:, min(n, rewards.shape[1] - 1), :, None], min(n, r.shape[1] - 1)
        totals = offered + survival[:, :, None] * kept[:, None, left] + barred
        v = totals.max(-1)
        return idle[:, at] * kept + (r[:, at, :, None] * v).sum(1), kept, v, totals

    later, cycle = salvage, range(qs.shape[1] - 1, q.shape[1] - 1, -1)
    for _ in range(_MOST_SWEEPS * bool(shape.cycle)):
        before, later = later, reduce(lambda vbar, n: period(n, vbar)[0], cycle, later)
        if (abs(later - before) <= 1e-14 * abs(later)).all():
            break
    rows = []
    for n in reversed(range(qs.shape[1])):
        later, kept, v, totals = period(n, later)
        optimal = totals >= (v - _CLOSE * abs(v))[..., None]
        tables = v, optimal.argmax(-1), shape.units - optimal[..., ::-1].argmax(-1)
        rows.append([later, kept, *(table.swapaxes(1, 2) for table in tables)])
    found = {
        name: np.stack(x[::-1], 1)
        for name, x in zip(("Vbar", "U", "V", "k", "K"), zip(*rows, strict=True), strict=True)
    }
    reached = np.hstack([np.ones((len(q), 1), dtype=bool), np.logical_and.accumulate(qs > 0, 1)])
    chances = np.concatenate([idle, r], -1)
    return found | {
        "q": qs,
        "r": chances,
        "R": rewards,
        "L": salvage,
        "s": survival,
        "reached": reached,
    }


def _nesting(node: Node) -> int:
    return (node.operation in QUANTIFIERS) + max(map(_nesting, node.arguments), default=0)


class Screened(NamedTuple):
    """For each instance: whether it seems to be admitted, to break a claim, and to test one.

    `margins` gives how near each comes to breaking one: the larger, the nearer.
    """

    admitted: Any
    fails: Any
    active: Any
    margins: Callable[[], Any]


class Evaluator:
    """Axis 0 is the instance, and each index in scope has one more. NaN is what does not exist."""

    def __init__(
        self, sides: Sequence[Mapping[str, Any]], shape: Shape, tree: Node, window: int
    ) -> None:
        self.sides, self.shape, self.window, self.largest = sides, shape, window, False
        self.is_paired, names = terms.has_primes(tree), terms.free_indices(tree)
        self.axes = 1 + len(names) + _nesting(tree)
        self.rows = self._along(0, range(len(sides[0]["q"])))
        self.free = {name: self.index(name, axis, 0) for axis, name in enumerate(names, 1)}

    def _along(self, axis: int, values: range) -> Any:
        return np.array(values, dtype=np.intp).reshape(
            [-1 if x == axis else 1 for x in range(self.axes)]
        )

    def _period(self, side: Mapping[str, Any], n: Any) -> tuple[Any, Any]:
        """Where period n is stored, and whether it is reached."""
        count, start = side["q"].shape[1], self.shape.periods - 1
        position = np.where(n > start, start + (n - 1 - start) % (self.shape.cycle or 1), n - 1)
        return np.maximum(position, 0), (n >= 1) & side["reached"][
            self.rows, np.clip(n - 1, 0, count)
        ]

    def index(self, name: str, axis: int, depth: int) -> Any:
        if terms.sort_of(name) != "n":
            first, last = (1, self.shape.targets) if name[0] == "i" else (0, self.shape.units)
            return self._along(axis, range(first, last + 1)).astype(float)
        extra = (self.window + depth * (self.shape.cycle + 2)) * bool(self.shape.cycle)
        n = self._along(axis, range(1, self.shape.periods + extra + 1))
        sides = self.sides[: 1 + self.is_paired]
        reached = reduce(np.logical_and, (self._period(side, n)[1] for side in sides))
        return n.astype(float) if reached.all() else np.where(reached, n, np.nan)

    def look_up(self, node: Node, indices: Sequence[Any], side: Mapping[str, Any]) -> Any:
        symbol = terms.symbol_of(node)
        table, slots = side["K" if symbol == "k" and self.largest else symbol], terms.slots_of(node)
        at, exists = [self.rows, *[0] * (table.ndim - 1 - len(slots))], True
        for slot, index, length in zip(slots, indices, table.shape[len(at) :], strict=True):
            whole = np.rint(np.clip(np.nan_to_num(index, nan=-1), -1, 1e9)).astype(np.intp)
            position, is_there = whole - (slot == "i" and symbol != "r"), None
            if slot == "n":
                position, is_there = self._period(side, whole)
            is_there = (position >= 0) & (position < length) if is_there is None else is_there
            exists = exists & is_there & (abs(whole - index) < _CLOSE)
            at.append(np.clip(position, 0, length - 1))
        return np.where(exists, table[tuple(at)], np.nan)

    def value(self, node: Node, scope: Mapping[str, Any], axis: int) -> Any:
        """A number, or whether a condition is met. `axis` is the last one in use."""
        operation = node.operation
        if not node.arguments:
            if operation == "name":
                return scope.get(node.text, np.float64(self.shape.units))
            return np.float64(node.value if node.value < 10**300 else 1e300)
        if operation in QUANTIFIERS:
            name = node.arguments[0].text
            index = self.index(name, axis + 1, axis + 1 - len(self.free))
            body = self.value(node.arguments[1], {**scope, name: index}, axis + 1) + 0 * index
            if operation == "sum":
                return np.nansum(body, axis + 1, keepdims=True)
            if operation in AGGREGATES:
                extreme = np.fmax if operation == "maximum" else np.fmin
                return extreme.reduce(body, axis + 1, keepdims=True)
            return (body == 1).any(axis + 1, keepdims=True)
        parts = [self.value(part, scope, axis) for part in node.arguments]
        if terms.slots_of(node):
            return self.look_up(node, parts, self.sides[-terms.is_primed(node)])
        if operation in RELATIONS:
            gap, slack = parts[0] - parts[1], _CLOSE * (abs(parts[0]) + abs(parts[1])) + 1e-14
            signs = {"<": gap < -slack, "=": abs(gap) <= slack, ">": gap > slack}
            return reduce(np.logical_or, [signs[x] for x in set(operation.replace("!=", "<>"))])
        if operation == "unmet":
            return np.logical_not(parts[0])
        if operation in ("and", "or"):
            return reduce(np.logical_and if operation == "and" else np.logical_or, parts)
        result = _OPERATIONS[operation](*parts) + 0 * sum(parts)
        return np.where(np.isfinite(result), result, np.nan)

    def margin(self, condition: Node) -> Any:
        """The relative gap that keeps it from being met. A tie is no near miss."""
        scope, axis, parts = self.free, len(self.free), condition.arguments
        if condition.operation in ("and", "or"):
            return reduce(
                np.minimum if condition.operation == "and" else np.maximum, map(self.margin, parts)
            )
        is_met = self.value(condition, scope, axis) == 1
        if condition.operation not in ("<", "<=", ">", ">="):
            return np.where(is_met, 1.0, -np.inf)
        left, right = (self.value(part, scope, axis) for part in parts)
        gap = -abs(left - right) / (abs(left) + abs(right))
        return np.where(is_met, 1.0, np.where(gap < -_CLOSE, gap, -np.inf))

    def is_false(self, tree: Node) -> Any:
        fails = self.value(where(tree, False), self.free, len(self.free))
        return fails + 0 * (self.rows + sum(self.free.values())) == 1


def points(tree: Node, shape: Shape, window: int) -> int:
    """About how many numbers a statement needs at once, for each instance."""
    lengths = {
        "n": shape.periods + window * bool(shape.cycle),
        "m": shape.units + 1,
        "i": shape.targets,
    }

    def inner(node: Node) -> int:
        own = lengths[terms.sort_of(node.arguments[0].text)] if node.operation in QUANTIFIERS else 1
        return own * max(map(inner, node.arguments), default=1)

    return math.prod(lengths[terms.sort_of(name)] for name in terms.free_indices(tree)) * inner(
        tree
    )


def screen(
    batch: Batch, shape: Shape, statements: Sequence[Sequence[Node]], window: int, strict: bool
) -> Screened:
    """`statements` are the assumptions, the claims, and that the claims are idle."""
    with np.errstate(all="ignore"):
        primes = ("", "'") if any(name[-1] == "'" for name in batch) else ("",)
        sides, count = [_solve(batch, shape, prime) for prime in primes], len(batch["q"])

        def is_broken(tree: Node, under_ties_too: bool) -> Any:
            evaluator = Evaluator(sides, shape, tree, window)
            broken = evaluator.is_false(tree)
            if under_ties_too:
                evaluator.largest = True
                broken &= evaluator.is_false(tree)
            return broken.reshape(count, -1).any(1)

        assumed, fails, active = (
            reduce(np.logical_or, (is_broken(x, ties) for x in trees), np.zeros(count, dtype=bool))
            for trees, ties in zip(statements, (False, strict, False), strict=True)
        )

    def margins() -> Any:
        with np.errstate(all="ignore"):
            evaluators = ((Evaluator(sides, shape, x, window), x) for x in statements[1])
            each = (x.margin(where(tree, False)) + 0 * x.rows for x, tree in evaluators)
            nearest = reduce(np.maximum, (x.reshape(count, -1).max(1) for x in each))
        return np.where(assumed, -np.inf, nearest)

    return Screened(~assumed, fails & ~assumed, active & ~assumed, margins)
