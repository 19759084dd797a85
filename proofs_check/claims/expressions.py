"""The value of a conjecture's parts at one point (n, m, i, j), in three-valued logic."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, all_true, at_most, negation
from exact.language import function_bounds, functions
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import RELATIONS, Node
from exact.model.instance import arrivals_in
from proofs_check.claims.subject import Subject
from proofs_check.claims.verdicts import Term

# What each argument of a term indexes.
TERMS = {"k": "nmi", "V": "nmi", "Vbar": "nm", "q": "n", "R": "im", "r": "i"}
ARITIES = {**{name: len(slots) for name, slots in TERMS.items()}, **functions.ARITIES}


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


class Point:
    """A claim's parts evaluated at one point. `choose` may supply an optimal j for each k."""

    def __init__(
        self, subject: Subject, at: Mapping[str, int], choose: Callable[[Term], int] | None = None
    ) -> None:
        self.subject = subject
        self.at = at
        self.choose = choose
        self.bits = 4 * subject.digits + 16
        self.gaps: list[Number] = []
        self.periods_read: set[int] = set()

    def truth(self, node: Node) -> bool | None:
        """No part is skipped, since a point counts only if every term is defined there."""
        if node.operation in RELATIONS:
            left, right = map(self.number, node.arguments)
            self.gaps.append(right - left)
            return compare(left, node.operation, right)
        parts = [self.truth(part) for part in node.arguments]
        if node.operation == "and":
            return all_true(parts)
        if node.operation == "not":
            return negation(parts[0])
        if node.operation == "implies":
            parts[0] = negation(parts[0])
        return negation(all_true([negation(part) for part in parts]))

    def number(self, node: Node) -> Number:
        if node.operation == "number":
            return node.value
        if node.operation == "name":
            return Fraction(self.subject.instance.units if node.text == "M" else self.at[node.text])
        if node.operation in TERMS:
            value = self.look_up(node.operation, self.indices(node))
        else:
            arguments = list(map(self.number, node.arguments))
            value = function_bounds.apply(node.operation, arguments, self.bits)
        return value.lo if isinstance(value, Interval) and value.lo == value.hi else value

    def indices(self, node: Node) -> list[int]:
        return [_whole(self.number(argument)) for argument in node.arguments]

    def look_up(self, symbol: str, indices: list[int]) -> Number:
        instance, base = self.subject.instance, self.subject.base
        index = dict(zip(TERMS[symbol], indices, strict=True))
        n, m, i = index.get("n", 1), index.get("m", 0), index.get("i", 1)
        if symbol == "r" and 0 <= i <= len(instance.targets):
            return arrivals_in(instance, 1).chances[i]
        exists = 1 <= n <= (base.schedule.last or n) and 0 <= m <= instance.units
        if not exists or i not in self.subject.targets:
            raise Undefined
        if symbol == "R":
            return reals.as_number(arrivals_in(instance, 1).rewards[i - 1][m], self.bits)
        limits.PERIOD_NUMBER.enforce(n)
        self.periods_read.add(n)
        if base.schedule.folded(n) not in base.run.window:
            raise Undecided  # the period exists, but lies past those that were solved
        if symbol == "q":
            return reals.as_number(base.schedule.q(n), self.bits)
        if symbol == "k" and self.choose:
            return Fraction(self.choose(Term("k", n, m, i)))  # each period breaks its own ties
        series = (
            base.vbar(n) if symbol == "Vbar" else base.v(n, i) if symbol == "V" else base.k(n, i)
        )
        return series.row.at(m)

    def terms(self, node: Node) -> tuple[Term, ...]:
        found = (part for part in node.walk() if part.operation in ("k", "V", "Vbar"))
        return tuple(dict.fromkeys(self.term(part) for part in found))

    def term(self, node: Node) -> Term:
        n, m, *target = self.indices(node)
        return Term(node.operation, n, m, sum(target))

    def label(self, node: Node) -> str:
        """The text of a side, with this point's indices in it."""
        text = node.text
        terms = [part for part in node.walk() if part.operation in TERMS]
        for part in sorted(terms, key=lambda part: -len(part.text)):
            if part.operation in ("k", "V", "Vbar"):
                text = text.replace(part.text, str(self.term(part)))
            else:
                indices = ",".join(map(str, self.indices(part)))
                pattern = rf"\b{re.escape(part.text)}"
                text = re.sub(pattern, f"{part.operation}({indices})", text)
        return re.sub(r"\b[nmij]\b", lambda name: str(self.at[name[0]]), text)
