"""The value of a conjecture's parts at one point, in three-valued logic."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exact import limits
from exact.arithmetic.intervals import Interval, Number, all_true, at_most, negation
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims.period_ranges import PeriodRange, depth_of
from proofs_check.claims.subject import Subject
from proofs_check.claims.terms import (
    SOLVED,
    is_primed,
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
class Point:
    """A claim's parts evaluated at one point. `choose` may supply an optimal j for each k."""

    subject: Subject
    periods: PeriodRange
    at: Mapping[str, int]
    choose: Callable[[Term], int] | None = None
    gaps: list[Number] = field(default_factory=list)
    periods_read: set[int] = field(default_factory=set)

    def truth(self, node: Node) -> bool | None:
        """True, False or None. No part is skipped: a point counts only if every term exists."""
        if node.operation in RELATIONS:
            left, right = map(self.number, node.arguments)
            self.gaps.append(right - left)
            return compare(left, node.operation, right)
        if node.operation in QUANTIFIERS:
            return self._quantified(node)
        parts = [self.truth(part) for part in node.arguments]
        if node.operation == "and":
            return all_true(parts)
        if node.operation == "not":
            return negation(parts[0])
        if node.operation == "implies":
            parts[0] = negation(parts[0])
        return negation(all_true([negation(part) for part in parts]))

    def _inner(self, node: Node) -> Iterator["Point"]:
        index, body = node.arguments[0].text, node.arguments[1]
        values = {"m": range(self.subject.instance.units + 1), "i": self.subject.targets}
        if sort_of(index) == "n":
            outer = (value for name, value in self.at.items() if name[0] == "n")
            values["n"] = range(1, self.periods.last(outer, depth_of(body)) + 1)
        return (replace(self, at={**self.at, index: x}) for x in values[sort_of(index)])

    def cases(self, node: Node) -> Iterator[tuple["Point", bool | None]]:
        """The points of a `forall` or `exists` at which its terms exist, with the outcome."""
        for point in self._inner(node):
            try:
                yield point, point.truth(node.arguments[1])
            except Undefined:
                continue
            except Undecided:
                yield point, None

    def _quantified(self, node: Node) -> bool | None:
        decisive = node.operation == "exists"
        is_open = node.arguments[0].text[0] == "n" and not self.periods.is_whole
        for _, outcome in self.cases(node):
            if outcome is decisive:
                return decisive
            is_open = is_open or outcome is None
        return None if is_open else not decisive

    def _sum(self, node: Node) -> Number:
        if node.arguments[0].text[0] == "n" and self.periods.is_endless:
            raise Undecided
        total: Number = Fraction(0)
        for point in self._inner(node):
            try:
                total += point.number(node.arguments[1])
            except Undefined:
                continue
        return total

    def number(self, node: Node) -> Number:
        if node.operation == "number":
            return node.value
        if node.operation == "name":
            return Fraction(self.subject.instance.units if node.text == "M" else self.at[node.text])
        if slots := slots_of(node):
            value = self._look_up(node, dict(zip(slots, self.indices(node), strict=True)))
            return value.lo if isinstance(value, Interval) and value.lo == value.hi else value
        if node.operation == "sum":
            return self._sum(node)
        arguments = list(map(self.number, node.arguments))
        return self.subject.apply(node.operation, arguments)

    def indices(self, node: Node) -> list[int]:
        return [_whole(self.number(argument)) for argument in node.arguments]

    def _look_up(self, node: Node, index: Mapping[str, int]) -> Number:
        symbol, subject = symbol_of(node), self.subject.side(is_primed(node))
        instance, base = subject.instance, subject.base
        n, m, i = index.get("n", 1), index.get("m", 0), index.get("i", 1)
        exists = 1 <= n <= (base.schedule.last or n) and 0 <= m <= instance.units
        if not exists or (i not in subject.targets and (symbol, i) != ("r", 0)):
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
        """The entries of the solution that a part reads, outside its quantifiers."""
        if node.operation in QUANTIFIERS:
            return ()
        own = [self.term(node)] if symbol_of(node) in SOLVED else []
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
            if symbol_of(node) in SOLVED:
                return str(self.term(node))
            return f"{node.operation}({','.join(map(str, self.indices(node)))})"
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
