"""What a rule spends in each state of one instance.

A state's answer is that of `Evaluation`. Where all numbers are rational, a whole row over m is
worked out at once, which is many times as fast. With no units nothing is spent, whatever the rule.
"""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import repeat
from typing import Any

from gmpy2 import mpq

from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import Number, as_interval
from exact.evaluating.transitions import UNCOVERED, Decisions
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.expressions import Evaluation
from proofs_check.claims.period_ranges import PeriodRange
from proofs_check.claims.quantities import Quantities

_ON_ROWS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda top, bottom: mpq(top) / bottom,
    "negative": operator.neg,
    "min": min,
    "max": max,
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
    "if": lambda test, then, otherwise: then if test else otherwise,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "not": operator.not_,
    "implies": lambda premise, conclusion: conclusion or not premise,
}
_STATEMENTS = {*RELATIONS, "and", "or", "not", "implies", "forall", "exists"}
_PERIODS_OF_A_QUANTIFIER = 10


class _Irregular(Exception):
    """Some number of a row is not rational or does not exist, so each state is taken alone."""


@lru_cache(maxsize=4096)
def _indices_in(node: Node) -> tuple[str, ...]:
    return tuple(terms.free_indices(node))


@dataclass(slots=True)
class _Remembering(Evaluation):
    """A part without m is evaluated once for all m."""

    values: dict[object, Number] = field(default_factory=dict)

    def number(self, node: Node) -> Number:
        indices = _indices_in(node)
        if "m" in indices or not node.arguments:
            return Evaluation.number(self, node)
        key = node, *(self.at[index] for index in indices)
        if key not in self.values:
            self.values[key] = Evaluation.number(self, node)
        return self.values[key]


def _plain(number: Number) -> Any:
    if not isinstance(number, Fraction):
        raise _Irregular
    return number.numerator if number.denominator == 1 else mpq(number)


class RuleDecisions:
    """Called with a period, it gives a row of bounds on j for each target."""

    def __init__(self, rule: Node, quantities: Quantities) -> None:
        self.rule = rule
        self.quantities = quantities
        schedules = [quantities.schedule, quantities.side(terms.has_primes(rule)).schedule]
        self._periods = PeriodRange(rule, schedules, _PERIODS_OF_A_QUANTIFIER, None)
        self._amounts = list(range(1, quantities.instance.units + 1))
        self._values: dict[object, Number] = {}
        # Rows, and decisions, by their part of the rule and their target.
        self._of_all_periods: dict[object, Any] = {}
        self._of_this_period: dict[object, Any] = {}
        self._n = 0

    def __call__(self, n: int) -> Decisions:
        if n != self._n:
            self._n = n
            self._of_this_period = {}
        targets = self.quantities.targets
        return [self._remembered(self._decided, self.rule, i) for i in targets]

    def point(self, at: Mapping[str, int]) -> Evaluation:
        return _Remembering(self.quantities, self._periods, at, values=self._values)

    def _remembered(self, compute: Callable[[Node, int], Any], node: Node, i: int) -> Any:
        indices = _indices_in(node)
        known = self._of_this_period if "n" in indices else self._of_all_periods
        key = compute, node, i if "i" in indices else 0
        if key not in known:
            known[key] = compute(node, i)
        return known[key]

    def _decided(self, rule: Node, i: int) -> Row:
        try:
            values = self._row(rule, i)
        except (_Irregular, Undefined, Undecided, ZeroDivisionError):
            bounds = [(0, 0), *(self._in_one_state(m, i) for m in self._amounts)]
            return Row([lo for lo, _ in bounds], [hi for _, hi in bounds])
        wholes = map(int, values) if isinstance(values, list) else repeat(int(values))
        return exact_row([0, *map(min, self._amounts, map(max, wholes, repeat(0)))])

    def _in_one_state(self, m: int, i: int) -> tuple[int, int]:
        try:
            value = as_interval(self.point({"n": self._n, "m": m, "i": i}).number(self.rule))
        except Undefined:
            return UNCOVERED, UNCOVERED
        except Undecided:
            return 0, m
        return min(max(math.floor(value.lo), 0), m), min(max(math.floor(value.hi), 0), m)

    def _row(self, node: Node, i: int) -> Any:
        """A list for m from 1; or one value, if it is the same for all."""
        if "m" not in _indices_in(node):
            point = self.point({"n": self._n, "i": i})
            return (
                point.truth(node) if node.operation in _STATEMENTS else _plain(point.number(node))
            )
        if node.operation == "name":
            return self._amounts
        if node.operation in QUANTIFIERS:
            raise _Irregular
        parts = [self._remembered(self._row, part, i) for part in node.arguments]
        if terms.slots_of(node):
            return self._term(node, parts)
        if node.operation not in _ON_ROWS:
            raise _Irregular
        size = len(self._amounts)
        columns = (part if isinstance(part, list) else repeat(part, size) for part in parts)
        return list(map(_ON_ROWS[node.operation], *columns))

    def _term(self, node: Node, indices: list[Any]) -> list[Any]:
        """Only its amount may depend on m."""
        at = dict(zip(terms.slots_of(node), indices, strict=True))
        amounts = at.pop(terms.AMOUNT, None)
        if not amounts or any(type(x) is not int for x in (*at.values(), *amounts)):
            raise _Irregular
        point = self.point({})
        for m in (min(amounts), max(amounts)):  # if these exist, so do all
            point.look_up(node, {**at, terms.AMOUNT: m})
        symbol, side = terms.symbol_of(node), self.quantities.side(terms.is_primed(node))
        n, i = at.get(terms.PERIOD, 1), at.get(terms.TARGET, 1)
        if symbol != "k":
            return [_plain(side.look_up(symbol, n, m, i)) for m in amounts]
        k = side.k_row(n, i)
        if k.lo != k.hi:
            raise _Irregular
        return [int(k.lo[m]) for m in amounts]
