"""All instances of one size as real unknowns, with (3') and (4') written out in full.

A statement then becomes a formula of real arithmetic, which is false for some values of the
unknowns exactly if some instance of that size breaks the statement.
"""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from typing import Any, TypeAlias

import numpy as np

from exact.language.syntax import RELATIONS, Node
from exact.model.hypotheses import CONCAVE, MONOTONE_Q, NONDECREASING
from proofs_check.claims.costs import Shape
from proofs_check.claims.terms import (
    DATA,
    PARAMETER,
    index_range,
    index_ranges,
    parameter_in,
    sort_of,
)
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving.finding.smt import numeral
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import range_parts
from proofs_check.proving.kernel.statements import RESTRICTION_ON, Setting

# A number or a truth if it is known, and otherwise its term in SMT-LIB.
Partial: TypeAlias = Any
# The side, n, m and i.
_State: TypeAlias = tuple[str, int, int, int]
_KNOWN: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "=": operator.eq}
_KNOWN |= {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NEUTRAL = {"+": 0, "*": 1, "and": True, "or": False}
_SUFFIXES = {f.FIRST: "", f.SECOND: "2"}
_TESTS = {"if_le": "<=", "if_lt": "<", "if_ne": "!="}


def text_of(term: Partial) -> str:
    if isinstance(term, bool):
        return "true" if term else "false"
    return term if isinstance(term, str) else numeral(term)


def applied(operation: str, *parts: Partial) -> Partial:
    """An operation of SMT-LIB, worked out as far as its parts are known."""
    known = [part for part in parts if not isinstance(part, str)]
    if operation == "ite":
        if not isinstance(parts[0], str):
            return parts[1] if parts[0] else parts[2]
    elif operation == "not" and known:
        return not known[0]
    elif operation in _KNOWN and parts and len(known) == len(parts):
        return reduce(_KNOWN[operation], parts)
    elif operation in _NEUTRAL:
        if operation != "+" and (not _NEUTRAL[operation]) in known:
            return 0 if operation == "*" else operation == "or"
        parts = tuple(part for part in parts if part != _NEUTRAL[operation])
        if len(parts) < 2:
            return parts[0] if parts else _NEUTRAL[operation]
    return f"({operation} {' '.join(map(text_of, parts))})"


def _compared(left: Partial, relation: str, right: Partial) -> Partial:
    if relation == "!=":
        return applied("not", applied("=", left, right))
    return applied(relation.replace("==", "="), left, right)


class Unrolled:
    """Any listed q may be 0, so the periods are at most `periods`; one horizon has that many."""

    def __init__(self, shape: Shape, setting: Setting, *, has_rule: bool = False) -> None:
        periods = shape.periods
        self.setting = setting
        self.declared: dict[str, str] = {}
        self.ranges = index_ranges(shape.units, shape.targets, periods)
        self.sides = (f.FIRST, f.SECOND) if setting.primed else (f.FIRST,)
        self.facts = [fact for side in self.sides for fact in self._data(side)]
        self.facts.append(applied("or", *(self._reaches(side, periods) for side in self.sides)))
        self.solved: dict[tuple[object, ...], Partial] = {}
        for side, n in product(self.sides, reversed(self.ranges["n"])):
            self._solve(side, n)
            if has_rule:
                self._follow(side, n)

    def datum(self, symbol: str, side: str, *at: int) -> Partial:
        """At indices for all of its slots."""
        if (symbol, at[0]) == ("q", self.ranges["n"][-1]) or (symbol, at[-1]) == ("R", 0):
            return 0
        if symbol in "Ls" and symbol in self.setting.restricted:
            return 1 if symbol == "s" else 0
        if symbol == "r" and at[1] == 0:
            chances = (self.datum("r", side, at[0], i) for i in self.ranges["i"])
            return applied("-", 1, applied("+", *chances))
        own = symbol + _SUFFIXES[self.setting.side(symbol, side)]
        varying = at[1:] if symbol in self.setting.restricted else at  # without the period
        name = "_".join([own, *map(str, varying)])
        self.declared[name] = f"(declare-const {name} Real)"
        return name

    def _data(self, side: str) -> Iterator[Partial]:
        periods, amounts, targets = self.ranges.values()
        dropped, qs = self.setting.dropped, [self.datum("q", side, n) for n in periods]
        chances = [self.datum("r", side, n, i) for n in periods for i in (0, *targets)]
        survival = [self.datum("s", side, i, j) for i in targets for j in amounts]
        for share in dict.fromkeys(qs + chances + survival):
            yield from (applied("<=", 0, share), applied("<=", share, 1))
        if MONOTONE_Q not in dropped:
            yield from (applied(">=", *pair) for pair in pairwise(qs))
        rows = (
            tuple(self.datum("R", side, n, i, j) for j in amounts) for n in periods for i in targets
        )
        for row in dict.fromkeys(rows):
            steps = [applied("-", after, before) for before, after in pairwise(row)]
            if NONDECREASING not in dropped:
                yield from (applied(">=", step, 0) for step in steps)
            if CONCAVE not in dropped:
                yield from (applied(">=", *pair) for pair in pairwise(steps))

    def _define(self, key: tuple[object, ...], value: Partial) -> Partial:
        if isinstance(value, str):
            symbol, side, *indices = key
            name = "_".join([f"{symbol}{_SUFFIXES[str(side)]}", *map(str, indices)])
            self.declared[name] = f"(define-fun {name} () Real {value})"
            value = name
        self.solved[key] = value
        return value

    def _kept(self, symbol: str, value: str, side: str, n: int) -> list[Partial]:
        """By m, the worth of the units kept, where the term `value` is their next worth."""
        q, kept = self.datum("q", side, n), []
        for m in self.ranges["m"]:
            going_on = applied("*", q, self.solved.get((value, side, n + 1, m), 0))
            ending = applied("*", applied("-", 1, q), self.datum("L", side, m))
            kept.append(self._define((symbol, side, n, m), applied("+", going_on, ending)))
        return kept

    def _totals(self, state: _State, kept: Sequence[Partial]) -> list[Partial]:
        side, n, m, i = state
        later = (applied("*", self.datum("s", side, i, j), kept[m - j]) for j in range(m + 1))
        return [applied("+", self.datum("R", side, n, i, j), x) for j, x in enumerate(later)]

    def _mean(self, side: str, n: int, outcomes: Sequence[Partial]) -> Partial:
        terms = (applied("*", self.datum("r", side, n, i), x) for i, x in enumerate(outcomes))
        return applied("+", *terms)

    def _solve(self, side: str, n: int) -> None:
        kept = self._kept("U", "Vbar", side, n)
        for m in self.ranges["m"]:
            states = [(side, n, m, i) for i in self.ranges["i"]]
            values = [self._maximum(state, self._totals(state, kept)) for state in states]
            self._define(("Vbar", side, n, m), self._mean(side, n, [kept[m], *values]))

    def _follow(self, side: str, n: int) -> None:
        kept = self._kept("Wkept", "Wbar", side, n)
        for m in self.ranges["m"]:
            states = [(side, n, m, i) for i in self.ranges["i"]]
            values = [self._chosen(state, self._totals(state, kept)) for state in states]
            self._define(("Wbar", side, n, m), self._mean(side, n, [kept[m], *values]))

    def _chosen(self, state: _State, totals: Sequence[Partial]) -> Partial:
        """What is spent is an unknown, of which a rule may say more."""
        side, *indices = state
        spend: Partial = 0
        if totals[1:]:
            spend = "_".join([f"spend{_SUFFIXES[side]}", *map(str, indices)])
            self.declared[spend] = f"(declare-const {spend} Real)"
        self.solved["spend", *state] = spend
        self.facts.append(applied("or", *(applied("=", spend, j) for j in range(len(totals)))))
        value = totals[0]
        for j, total in enumerate(totals[1:], 1):
            value = applied("ite", applied("=", spend, j), total, value)
        return self._define(("W", *state), value)

    def _maximum(self, state: _State, totals: Sequence[Partial]) -> Partial:
        v = totals[0]
        for j, total in enumerate(totals[1:], 1):
            v = self._define(("best", *state, j), applied("ite", applied(">=", v, total), v, total))
        for symbol, way in (("k", -1), ("K", 1)):
            (choice, _), *others = list(enumerate(totals))[::way]
            for j, total in others:
                choice = applied("ite", applied(">=", total, v), j, choice)
            self._define((symbol, *state), choice)
        return self._define(("V", *state), v)

    def _reaches(self, side: str, n: int) -> Partial:
        return applied("and", *(applied(">", self.datum("q", side, t), 0) for t in range(1, n)))

    def _options(self, symbol: str, slot: str, index: Partial) -> list[tuple[int, Partial]]:
        """The values that an index may have, each with the test for it."""
        values = index_range(symbol, slot, self.ranges[slot][-1])
        tests = ((value, applied("=", index, value)) for value in values)
        return [(value, test) for value, test in tests if test is not False]

    def _term(self, symbol: str, side: str, indices: Sequence[Partial]) -> Partial:
        """An index that is unknown, such as a k, is each of its possible values in turn."""
        slots = zip(f.SLOTS[symbol], indices, strict=True)
        options = [self._options(symbol, slot, index) for slot, index in slots]
        found = 0
        for choice in product(*options):
            at, tests = zip(*choice, strict=True)
            is_datum = symbol in DATA
            value = self.datum(symbol, side, *at) if is_datum else self.solved[symbol, side, *at]
            found = applied("ite", applied("and", *tests), value, found)
        return found

    def _function(self, symbol: str, side: str, at: Sequence[Partial]) -> Partial:
        periods = self.ranges["n"]
        if symbol in f.SLOTS:
            return self._term(symbol, side, at)
        if symbol in ("M", "I"):
            return self.ranges[symbol.lower()][-1]
        if symbol == "last":
            return applied("+", *(applied("ite", self._reaches(side, n), 1, 0) for n in periods))
        if symbol == "reach":
            reach: Partial = 0
            for n in reversed(periods):
                qs = (self.datum("q", side, t) for t in range(1, n))
                reach = applied("ite", applied("<=", at[0], n), applied("*", 1, *qs), reach)
            return reach
        if symbol in _TESTS:
            return applied("ite", _compared(at[0], _TESTS[symbol], at[1]), at[2], 0)
        if symbol in ("min", "max", "abs"):
            first, other = at[0], at[1] if at[1:] else applied("-", 0, at[0])
            return applied(
                "ite", applied("<=" if symbol == "min" else ">=", first, other), first, other
            )
        if symbol == "floor":
            return f"(to_real (to_int {at[0]}))" if isinstance(at[0], str) else math.floor(at[0])
        if symbol == "inverse":
            return f"(/ 1.0 {at[0]})" if isinstance(at[0], str) else at[0] and 1 / Fraction(at[0])
        return applied("-", 0, *at) if symbol == "negative" else applied(symbol, *at)

    def value(self, part: Node, at: Mapping[str, int]) -> Partial:
        """A number or a truth of `kernel.formulas`, at these indices."""
        (symbol, side), parts = f.symbol_and_side(part.operation), part.arguments
        if symbol in ("name", "number"):
            return at[part.text] if symbol == "name" else part.value
        if parameter_in(part):
            self.declared[symbol] = f"(declare-const {symbol} Real)"
            return symbol
        if symbol == "greatest":
            index = parts[0].text
            each = (self.value(parts[-1], {**at, index: x}) for x in self.ranges[sort_of(index)])
            return reduce(lambda one, other: self._function("max", side, (one, other)), each)
        if symbol in ("all", "some", "sum"):
            index, found = parts[0].text, []
            for x in self.ranges[sort_of(index)]:
                found.append(self.value(parts[-1], {**at, index: x}))
                if symbol == "sum":
                    found[-1] = applied(
                        "ite", applied("<=", x, self.value(parts[2], at)), found[-1], 0
                    )
            return applied({"all": "and", "some": "or", "sum": "+"}[symbol], *found)
        if symbol in f.RANGES.values():
            return applied("and", *(self.value(each, at) for each in range_parts(part)))
        if symbol == "<" and parts[0] == f.ZERO and parts[1].operation.startswith("reach"):
            return self._is_reached(parts[1], at)
        values = [self.value(each, at) for each in parts]
        if symbol in RELATIONS:
            return _compared(values[0], symbol, values[1])
        if symbol in ("unmet", "implies"):
            return applied("or", applied("not", values[0]), *values[1:])
        return self._function(symbol, side if side in self.sides else f.FIRST, values)

    def _is_reached(self, reach: Node, at: Mapping[str, int]) -> Partial:
        """That it is positive, said without a product."""
        _, side = f.symbol_and_side(reach.operation)
        side = side if side in self.sides else f.FIRST
        period = self.value(reach.arguments[0], at)
        tests = (
            applied("and", applied("<=", period, n), self._reaches(side, n))
            for n in self.ranges["n"]
        )
        return applied("or", *tests)

    def at_each_point(self, formula: Node) -> Iterator[Partial]:
        """That a formula `all` is true, for each value of its indices."""
        names, _, body = f.binding(formula)
        for values in product(*(self.ranges[sort_of(name)] for name in names)):
            yield self.value(body, dict(zip(names, values, strict=True)))

    def arrays(self, values: Mapping[str, Fraction], constants: Sequence[str]) -> InstanceArrays:
        """A model as an instance, yet to be checked, since irrational numbers are rounded."""
        periods, amounts, targets = self.ranges.values()
        by_period = {x: periods[: 1 if x in self.setting.restricted else None] for x in "rR"}
        axes = {"q": [periods[:-1]], "r": [by_period["r"], targets]}
        axes |= {
            "R": [by_period["R"], targets, amounts[1:]],
            "L": [amounts],
            "s": [targets, amounts],
        }
        found = {}
        for (symbol, ranges), side in product(axes.items(), self.sides):
            is_free = symbol in "qrR" or RESTRICTION_ON[symbol] in self.setting.dropped
            if is_free and side == self.setting.side(symbol, side):
                names = (self.datum(symbol, side, *at) for at in product(*ranges))
                numbers = np.array([values.get(name, Fraction(0)) for name in names], dtype=object)
                found[symbol + side] = numbers.reshape([*map(len, ranges)])
        for name in (PARAMETER + constant for constant in constants):
            found[name] = np.array([values.get(name, Fraction(0))], dtype=object)
        return InstanceArrays(found)
