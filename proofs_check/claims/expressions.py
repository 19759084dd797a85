"""The value of a conjecture's parts at one point (n, m, i, j), in three-valued logic."""

import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from exact import functions, reals
from exact.errors import InputError, LimitError
from exact.instance import no_target_probability, reward_table
from exact.intervals import Interval, Number, all_true, as_interval, at_most, negation
from exact.syntax import RELATIONS, Node
from proofs_check.claims.subject import Subject
from proofs_check.claims.verdicts import Term

# What each argument of a term indexes.
TERMS = {"k": "nmi", "V": "nmi", "Vbar": "nm", "q": "n", "R": "im", "r": "i"}
ARITIES: dict[str, int | None] = {
    **{name: len(slots) for name, slots in TERMS.items()},
    **{name: functions.ARITIES[name] for name in ("min", "max", "abs", "floor", "ceil")},
}
_HIGHEST_INTERVAL_POWER = 64


class Undefined(Exception):
    """Some term does not exist at this point, so the claim says nothing there."""


class Undecided(Exception):
    """An enclosure is too wide to tell what an index or a divisor is."""


def _whole(number: Number) -> int:
    if isinstance(number, Interval):
        raise Undecided
    if number.denominator != 1:
        raise Undefined
    return number.numerator


def _divide(top: Number, bottom: Number) -> Number:
    try:
        return top / bottom
    except ZeroDivisionError:
        raise (Undecided if isinstance(bottom, Interval) else Undefined) from None


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        try:
            return reals.as_number(functions.apply("**", [base, exponent]))
        except LimitError:
            raise
        except InputError:
            raise Undefined from None
    if isinstance(exponent, Interval) or exponent.denominator != 1:
        raise Undecided
    if abs(exponent) > _HIGHEST_INTERVAL_POWER:
        raise Undecided
    power: Number = Fraction(1)
    for _ in range(abs(exponent.numerator)):
        power = power * base
    return power if exponent >= 0 else _divide(Fraction(1), power)


def _monotone(function: Callable[..., Any]) -> Callable[..., Number]:
    """A nondecreasing function of numbers as one of intervals: end by end."""

    def extended(*numbers: Number) -> Number:
        bounds = [as_interval(number) for number in numbers]
        lo, hi = function(*(x.lo for x in bounds)), function(*(x.hi for x in bounds))
        return Interval(Fraction(lo), Fraction(hi))

    return extended


_ARITHMETIC: dict[str, Callable[..., Number]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": _divide,
    "**": _power,
    "negative": lambda a: -a,
    "abs": abs,
    "min": _monotone(min),
    "max": _monotone(max),
    "floor": _monotone(math.floor),
    "ceil": _monotone(math.ceil),
}


def compare(left: Number, relation: str, right: Number) -> bool | None:
    if relation in ("==", "!="):
        equal = all_true([at_most(left, right), at_most(right, left)])
        return equal if relation == "==" else negation(equal)
    if relation in (">=", "<"):
        left, right = right, left
    return at_most(left, right) if "=" in relation else negation(at_most(left, right))


class Point:
    """`choose`, if given, supplies an optimal j in place of each k."""

    def __init__(
        self, subject: Subject, at: Mapping[str, int], choose: Callable[[Term], int] | None = None
    ) -> None:
        self.subject = subject
        self.at = at
        self.choose = choose
        self.gaps: list[Number] = []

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
            value = _ARITHMETIC[node.operation](*map(self.number, node.arguments))
        return value.lo if isinstance(value, Interval) and value.lo == value.hi else value

    def indices(self, node: Node) -> list[int]:
        return [_whole(self.number(argument)) for argument in node.arguments]

    def look_up(self, symbol: str, indices: list[int]) -> Number:
        instance, base = self.subject.instance, self.subject.base
        index = dict(zip(TERMS[symbol], indices, strict=True))
        n, m, i = index.get("n", 1), index.get("m", 0), index.get("i", 1)
        if symbol == "r" and i == 0:
            return no_target_probability(instance)
        exists = 1 <= n <= (base.schedule.last or n) and 0 <= m <= instance.units
        if not exists or i not in self.subject.targets:
            raise Undefined
        bits = 4 * self.subject.digits + 16
        if symbol == "r":
            return instance.targets[i - 1].probability
        if symbol == "R":
            return reals.as_number(reward_table(instance)[i - 1][m], bits)
        if base.schedule.folded(n) not in base.run.window:
            raise Undecided  # the period exists, but lies past those that were solved
        if symbol == "q":
            return reals.as_number(base.schedule.q(n), bits)
        if symbol == "k" and self.choose:
            return Fraction(self.choose(Term("k", base.schedule.folded(n), m, i)))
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
