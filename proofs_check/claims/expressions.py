"""The value of a conjecture's parts at one point, exactly or on enclosures.

Every verdict of `check` comes from here. A comparison is true or false only if it is so for all the
numbers enclosed; else it is None, which the connectives carry along.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from exact import limits
from exact.arithmetic.intervals import (
    Interval,
    Number,
    all_true,
    as_interval,
    at_most,
    collapsed,
    negation,
)
from exact.language.formulas import held
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import AGGREGATES, QUANTIFIERS, RELATIONS, Node
from proofs_check.claims.meaning import where
from proofs_check.claims.period_ranges import PeriodRange, depth_of
from proofs_check.claims.quantities import Quantities
from proofs_check.claims.terms import (
    AMOUNT,
    FOLLOWED,
    PERIOD,
    SOLVED,
    TARGET,
    index_range,
    is_primed,
    outlives_the_horizon,
    parameter_in,
    require_period,
    slots_of,
    sort_of,
    symbol_of,
)
from proofs_check.claims.verdicts import Term


def _whole(number: Number) -> int:
    if isinstance(number, Interval):
        raise Undecided
    if number.denominator != 1:
        raise Undefined
    return number.numerator


def compare(left: Number, relation: str, right: Number) -> bool | None:
    if relation in ("==", "!="):
        equal = all_true([at_most(left, right), at_most(right, left)])
        return equal if relation == "==" else negation(equal)
    if relation in (">=", "<"):
        left, right = right, left
    return at_most(left, right) if "=" in relation else negation(at_most(left, right))


@dataclass(slots=True)
class Evaluation:
    """A claim's parts evaluated at one point. `choose` may supply an optimal j for each k."""

    subject: Quantities
    periods: PeriodRange
    at: Mapping[str, int]
    choose: Callable[[Term], int] | None = None
    gaps: list[Number] = field(default_factory=list)
    periods_read: set[int] = field(default_factory=set)
    # The first sum met of which no term exists, with its point.
    empty_sums: list[tuple[Node, "Evaluation"]] = field(default_factory=list)

    # What the conditions of one claim share: the sides of each comparison, and each search.
    _known: dict[object, Any] = field(default_factory=dict, init=False)

    def has(self, claim: Node, outcome: bool) -> bool | None:
        """Whether the claim has this outcome here; None if the enclosures cannot tell."""
        return self.meets(where(claim, outcome))

    def truth(self, claim: Node) -> bool:
        """Its outcome, if it has one here and the enclosures tell which."""
        outcomes = {outcome: self.has(claim, outcome) for outcome in (True, False)}
        if True in outcomes.values():
            return bool(outcomes[True])
        raise Undecided if None in outcomes.values() else Undefined

    def meets(self, condition: Node) -> bool | None:
        operation, parts = condition.operation, condition.arguments
        if operation in RELATIONS:
            if parts not in self._known:
                self._known[parts] = self._sides(parts)
            sides = self._known[parts]
            return sides and compare(sides[0], operation, sides[1])
        if operation == "exists":
            if condition not in self._known:
                self._known[condition] = self._is_found(condition)
            return self._known[condition]  # type: ignore[no-any-return]
        outcomes = [self.meets(part) for part in parts]
        if operation == "or":
            return negation(all_true(list(map(negation, outcomes))))
        return all_true(outcomes) if operation == "and" else negation(outcomes[0])

    def _sides(self, parts: tuple[Node, ...]) -> tuple[Number, Number] | Literal[False] | None:
        try:
            left, right = map(self.number, parts)
        except Undefined:
            return False
        except Undecided:
            return None
        self.gaps.append(right - left)
        return left, right

    def inner(self, node: Node) -> Iterator["Evaluation"]:
        index, body = node.arguments[0].text, node.arguments[1]
        values = {"m": range(self.subject.instance.units + 1), "i": self.subject.targets}
        if sort_of(index) == "n":
            outer = (value for name, value in self.at.items() if sort_of(name) == PERIOD)
            values["n"] = range(1, self.periods.last(outer, depth_of(body)) + 1)
        return (replace(self, at={**self.at, index: x}) for x in values[sort_of(index)])

    def _is_found(self, search: Node) -> bool | None:
        is_open = sort_of(search.arguments[0].text) == PERIOD and not self.periods.is_whole
        for point in self.inner(search):
            if outcome := point.meets(search.arguments[1]):
                return True
            is_open = is_open or outcome is None
        return None if is_open else False

    def _aggregate(self, node: Node) -> Number:
        is_sum, values = node.operation == "sum", []
        is_cut_short = self.periods.is_endless if is_sum else not self.periods.is_whole
        if sort_of(node.arguments[0].text) == PERIOD and is_cut_short:
            index, body = node.arguments
            if is_sum and symbol_of(body) == "reach" and body.arguments[0].text == index.text:
                return self.subject.side(is_primed(body)).mean_horizon()
            raise Undecided
        for point in self.inner(node):
            with suppress(Undefined):
                values.append(point.number(node.arguments[1]))
        if is_sum:
            if not values and not self.empty_sums:
                self.empty_sums.append((node, self))
            return sum(values, Fraction(0))
        if not values:
            raise Undefined
        return self.subject.apply(node.operation[:3], values) if values[1:] else values[0]

    def number(self, node: Node) -> Number:
        if node.operation == "number":
            return node.value
        if node.operation == "name":
            sizes = {"M": self.subject.instance.units, "I": len(self.subject.targets)}
            return Fraction(sizes[node.text] if node.text in sizes else self.at[node.text])
        if slots := slots_of(node):
            return collapsed(self.look_up(node, dict(zip(slots, self.indices(node), strict=True))))
        if node.operation in AGGREGATES:
            return self._aggregate(node)
        if node.operation == "if":
            return self._chosen(*node.arguments)
        if name := parameter_in(node):
            return self._parameter(name, self.indices(node))
        arguments = list(map(self.number, node.arguments))
        return self.subject.apply(node.operation, arguments)

    def _chosen(self, test: Node, then: Node, otherwise: Node) -> Number:
        """If the test surely has an outcome, but which is undecided, either value may be meant."""
        aside = replace(self, gaps=[])  # a tie in the test is no tie of the claim
        try:
            return self.number(then if aside.truth(test) else otherwise)
        except Undecided:
            if not aside.has_an_outcome(test):
                raise
        try:
            ends = [as_interval(self.number(value)) for value in (then, otherwise)]
        except Undefined:
            raise Undecided from None
        return collapsed(Interval(min(x.lo for x in ends), max(x.hi for x in ends)))

    def has_an_outcome(self, claim: Node) -> bool:
        """True only if all its comparisons surely have both their sides."""
        if claim.operation in RELATIONS:
            return bool(self._sides(claim.arguments))
        return claim.operation not in QUANTIFIERS and all(map(self.has_an_outcome, claim.arguments))

    def _parameter(self, name: str, position: list[int]) -> Fraction:
        value = self.subject.parameters[name]
        if not isinstance(value, tuple):
            return value
        if position[0] < 1:
            raise Undefined
        return held(value, position[0] - 1)

    def indices(self, node: Node) -> list[int]:
        return [_whole(self.number(argument)) for argument in node.arguments]

    def look_up(self, node: Node, index: Mapping[str, int]) -> Number:
        symbol, subject = symbol_of(node), self.subject.side(is_primed(node))
        n, m, i = index.get(PERIOD, 1), index.get(AMOUNT, 0), index.get(TARGET, 1)
        last = {
            PERIOD: n if outlives_the_horizon(node) else subject.schedule.last or n,
            AMOUNT: subject.instance.units,
            TARGET: len(subject.targets),
        }
        if any(x not in index_range(symbol, slot, last[slot]) for slot, x in index.items()):
            raise Undefined
        if "n" in index:
            limits.PERIOD_NUMBER.enforce(n)
            self.periods_read.add(n)
        if symbol in ("r", "R"):
            require_period(node, symbol in subject.varying)
        if symbol == "k" and self.choose:
            return Fraction(self.choose(Term("k", n, m, i, is_primed(node))))
        return subject.look_up(symbol, n, m, i)

    def terms(self, node: Node) -> tuple[Term, ...]:
        """The entries of the solution that a part reads outside its quantifiers, and that exist."""
        if node.operation in QUANTIFIERS:
            return ()
        own = []
        if symbol_of(node) in SOLVED + FOLLOWED:
            with suppress(Undefined, Undecided):
                self.number(node)
                own.append(self.term(node))
        inner = (term for part in node.arguments for term in self.terms(part))
        return tuple(dict.fromkeys([*own, *inner]))

    def term(self, node: Node) -> Term:
        n, m, *target = self.indices(node)
        return Term(symbol_of(node), n, m, sum(target), is_primed(node))

    def label(self, node: Node, bound: frozenset[str] = frozenset()) -> str:
        """The text of a part, with this point's indices in it."""
        if node.operation == "name":
            return node.text if node.text in bound else str(self.at.get(node.text, node.text))
        if slots_of(node) and not bound:
            with suppress(Undefined, Undecided):  # as it may be in the other branch of an if
                if symbol_of(node) in SOLVED + FOLLOWED:
                    return str(self.term(node))
                return f"{node.operation}({','.join(map(str, self.indices(node)))})"
        if parameter_in(node) and node.arguments:
            return f"{parameter_in(node)}({self.label(node.arguments[0], bound)})"
        if node.operation in QUANTIFIERS:
            bound |= {node.arguments[0].text}
        head = re.match(rf"{re.escape(node.operation)}(?<=[a-zA-Z'])", node.text)
        text, rest = (head[0], node.text[head.end() :]) if head else ("", node.text)
        for part in node.arguments:
            before, found, after = rest.partition(part.text)
            if not found:  # the links of a chain share their middle terms
                return f" {node.operation} ".join(self.label(x, bound) for x in node.arguments)
            text, rest = text + before + self.label(part, bound), after
        return text + rest
