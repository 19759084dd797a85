"""A claim on a whole batch of instances, in doubles. This only nominates; it decides nothing."""

import copy
import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from exact.language.syntax import AGGREGATES, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question
from proofs_check.claims.batch_walk import Array, BatchWalk, Tables, anywhere
from proofs_check.claims.costs import Shape
from proofs_check.claims.meaning import where
from proofs_check.claims.rule_formulas import as_statement
from proofs_check.generation.random_batches import Batch
from proofs_check.searching import batch_rules
from proofs_check.searching.batch_solver import CLOSE, solve

# With a q up to this in its cycle, an endless horizon is solved to the last digit.
_SOON_OVER = 0.9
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
    "floor": lambda x: np.floor(x + CLOSE),
    "ceil": lambda x: np.ceil(x - CLOSE),
    "factorial": _gamma,
    "binomial": lambda a, b: np.where(b > a, 0, _gamma(a) / _gamma(b) / _gamma(a - b)),
    **{name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log")},
}


def _compared(left: Array, relation: str, right: Array) -> Array:
    gap, slack = left - right, CLOSE * (abs(left) + abs(right)) + 1e-14
    by_sign = {"<": gap < -slack, "=": abs(gap) <= slack, ">": gap > slack}
    signs = "<>" if relation == "!=" else relation
    return np.asarray(reduce(np.logical_or, [by_sign[sign] for sign in signs]))


class _InDoubles(BatchWalk[Array]):
    """`sides` are the first instances, and then the second if there are any."""

    def __init__(self, tree: Node, sides: Sequence[Tables], shape: Shape, window: int) -> None:
        super().__init__(tree, sides if terms.has_primes(tree) else sides[:1], shape, window)
        self._sides = sides

    def leaf(self, node: Node, number: Array) -> Array:
        return number

    def term(self, node: Node, indices: Sequence[Array]) -> Array:
        tables = self._sides[-1 if terms.is_primed(node) else 0]
        if terms.symbol_of(node) == "reach":
            return self.reach(indices[0], tables)
        return self.look_up(node, indices, tables)

    def chosen(self, is_true: Array, is_false: Array, then: Array, otherwise: Array) -> Array:
        return np.where(is_true, then, np.where(is_false, otherwise, np.nan))

    def applied(self, operation: str, parts: Sequence[Array]) -> Array:
        if operation in RELATIONS:
            return _compared(parts[0], operation, parts[1])
        if operation == "unmet":
            return np.asarray(np.logical_not(parts[0]))
        if operation in ("and", "or"):
            return reduce(np.logical_and if operation == "and" else np.logical_or, parts)
        result = _OPERATIONS[operation](*parts)
        return np.where(np.isfinite(result) & np.isfinite(sum(parts)), result, np.nan)

    def quantified(self, operation: str, body: Array, index: Array, axis: int) -> Array:
        if operation not in AGGREGATES:
            return np.asarray((body & ~np.isnan(index)).any(axis, keepdims=True))
        body = np.where(np.isnan(index), np.nan, body)
        if operation == "sum":
            return np.asarray(np.nansum(body, axis, keepdims=True))
        extreme = np.fmax if operation == "maximum" else np.fmin
        return np.asarray(extreme.reduce(body, axis, keepdims=True))

    def margin(self, condition: Node) -> Array:
        """The relative gap that keeps it from being met. A tie is no near miss."""
        if condition.operation in ("and", "or"):
            joined = np.minimum if condition.operation == "and" else np.maximum
            return reduce(joined, map(self.margin, condition.arguments))
        is_met = self.value(condition)
        if condition.operation not in ("<", "<=", ">", ">="):
            return np.where(is_met, 1.0, -np.inf)
        left, right = map(self.value, condition.arguments)
        gap = -abs(left - right) / (abs(left) + abs(right))
        return np.where(is_met, 1.0, np.where(gap < -CLOSE, gap, -np.inf))


class Screen:
    """A batch, solved. Each method answers for each of its instances."""

    def __init__(self, batch: Batch, shape: Shape, window: int, question: Question) -> None:
        self._shape = shape
        self._window = window
        self._count = len(batch["q"])
        primes = ("", "'") if any(name.endswith("'") for name in batch) else ("",)
        with np.errstate(all="ignore"):
            self._sides = [solve(batch, shape, prime) for prime in primes]
            for at, side in enumerate(self._sides):
                if question.rule and question.follows_the_rule:
                    spend = self._spend(question.rule.tree, self._sides[at:])
                    side |= batch_rules.followed(side, spend, shape)
                for name in question.bounds_named:
                    side[name] = batch_rules.BOUNDS[name](side, shape)

    def sample(self, is_admitted: Array, most: int) -> "Screen | None":
        """A few of the admitted instances whose values are sure to have converged, if any."""
        if self._shape.cycle:
            for side in self._sides:
                is_admitted = is_admitted & (side["q"][:, -1] <= _SOON_OVER)
        # Spread out, since a batch comes in a few styles, one after another.
        admitted = np.flatnonzero(is_admitted)
        chosen = admitted[:: 1 + len(admitted) // most]
        if not len(chosen):
            return None
        few = copy.copy(self)
        few._count = len(chosen)  # noqa: SLF001
        few._sides = [{x: side[x][chosen] for x in side} for side in self._sides]  # noqa: SLF001
        return few

    def _spend(self, rule: Node, sides: Sequence[Tables]) -> Array:
        """By instance, stored period, m and target."""
        statement = as_statement(rule)
        walk = _InDoubles(statement, sides, self._shape, self._window)
        walk.unmask("n")
        spend, *_ = np.broadcast_arrays(
            walk.value(statement.arguments[1]), walk.rows, *walk.free.values()
        )
        return np.asarray(spend.reshape(spend.shape[:4])[:, : sides[0]["q"].shape[1]])

    def _false_points(self, tree: Node, sides: Sequence[Tables]) -> Array:
        walk = _InDoubles(tree, sides, self._shape, self._window)
        return walk.at_points(walk.value(where(tree, False)))

    def breaks(self, trees: Sequence[Node], *, strict: bool = False) -> Array:
        """Whether one seems false somewhere; if `strict`, with the largest maximisers too."""
        found = np.zeros(self._count, dtype=bool)
        with np.errstate(all="ignore"):
            for tree in trees:
                is_false = self._false_points(tree, self._sides)
                if strict:
                    largest = [{**side, "k": side["K"]} for side in self._sides]
                    is_false = is_false & self._false_points(tree, largest)
                found |= anywhere(is_false)
        return found

    def margins(self, trees: Sequence[Node]) -> Array:
        """How near it comes to breaking one: the larger, the nearer."""
        nearest = np.full(self._count, -np.inf)
        with np.errstate(all="ignore"):
            for tree in trees:
                walk = _InDoubles(tree, self._sides, self._shape, self._window)
                margin, _ = np.broadcast_arrays(walk.margin(where(tree, False)), walk.rows)
                nearest = np.maximum(nearest, margin.reshape(self._count, -1).max(1))
        return nearest
