"""A claim as a formula, with the meaning that `check` gives it. A theory supplies the terms."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from exact.errors import InputError
from exact.language import functions
from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.meaning import where
from proofs_check.claims.terms import slots_of
from proofs_check.proving import smt_text as smt
from proofs_check.proving.smt_text import Index, Value

_HIGHEST_POWER = 8


class Untranslatable(Exception):
    """The claim is not polynomial in the instance's numbers."""


@dataclass(frozen=True)
class Scope:
    """The values of the indices, and the instances to which plain and primed terms refer.

    `is_paired` statements have primes, so their periods are those that both instances reach.
    `is_own` marks the statement to be proved and its assumptions, as against a lemma.
    """

    values: Mapping[str, Index]
    sides: tuple[int, int] = (0, 1)
    is_paired: bool = False
    is_own: bool = True

    def with_values(self, values: Mapping[str, Index]) -> "Scope":
        return replace(self, values={**self.values, **values})


def constant_value(node: Node) -> Fraction | None:
    """The value of a part that is made of numbers alone, if it is rational."""
    if node.operation == "number":
        return node.value
    if not node.arguments or slots_of(node) or node.operation == "sum":
        return None
    parts = [part for part in map(constant_value, node.arguments) if part is not None]
    try:
        value = len(parts) == len(node.arguments) and functions.apply(node.operation, [*parts])
    except InputError:
        return None
    return value if isinstance(value, Fraction) else None


def _extreme(relation: str, left: Value, right: Value) -> Value:
    test = smt.related(left, relation, right)
    if test in (smt.TRUE, smt.FALSE):
        return left if test == smt.TRUE else right
    if isinstance(left, Index) and isinstance(right, Index):
        shown = f"{'max' if relation == '>=' else 'min'}({left},{right})"
        return Index.of(smt.either(test, left.smt, right.smt), shown)
    return smt.either(test, smt.real(left), smt.real(right))


def _negative(value: Value) -> Value:
    return value * -1 if isinstance(value, Index) else f"(- {value})"


def _floor(value: Value, shown: str) -> Index:
    return value if isinstance(value, Index) else Index.of(f"(to_int {value})", shown)


def _of_two(operation: str, left: Value, right: Value) -> Value:
    if isinstance(left, Index) and isinstance(right, Index):
        if operation != "*":
            return left + right if operation == "+" else left - right
        if not (left.parts and right.parts):
            return right * left.constant if right.parts else left * right.constant
    if operation == "-":
        return smt.minus(left, right)
    return (smt.added if operation == "+" else smt.multiplied)(left, right)


class Translator(ABC):
    """`needs` collects the conditions under which the terms of a part exist.

    `sign` is 1 for a formula that will be asserted, and -1 for one that will be denied. It tells
    a theory which half of a quantifier's meaning it is worth spelling out.
    """

    units: Index

    @abstractmethod
    def look_up(
        self, term: Node, indices: Sequence[Value], scope: Scope, needs: list[str]
    ) -> Value:
        """A term of the model at these indices."""

    @abstractmethod
    def in_range(self, name: str, value: Index, scope: Scope) -> str:
        """That the index of this name may take the value."""

    @abstractmethod
    def for_all(self, name: str, body: Node, scope: Scope, sign: int) -> str:
        """That the body holds at every value of the index at which it exists."""

    @abstractmethod
    def total(self, name: str, body: Node, scope: Scope) -> str:
        """The sum of `summand` over the index."""

    def compared(self, node: Node, scope: Scope, sign: int) -> None:  # noqa: B027
        """Told of each comparison as it is translated."""

    def holds(self, body: Node, names: Sequence[str], scope: Scope, sign: int) -> str:
        """That the body is not false here, if these indices are in range."""
        needs = [self.in_range(name, scope.values[name], scope) for name in names]
        if smt.FALSE in needs:
            return smt.TRUE
        return smt.implies(
            smt.all_of(*needs), smt.negated(self.meets(where(body, False), scope, -sign))
        )

    def summand(self, name: str, body: Node, scope: Scope) -> str:
        needs = [self.in_range(name, scope.values[name], scope)]
        value = smt.real(self.number(body, scope, needs))
        return smt.either(smt.all_of(*needs), value, "0.0")

    def meets(self, condition: Node, scope: Scope, sign: int) -> str:
        operation, parts, needs = condition.operation, condition.arguments, list[str]()
        if operation in RELATIONS:
            self.compared(condition, scope, sign)
            left, right = (self.number(part, scope, needs) for part in parts)
            return smt.all_of(*needs, smt.related(left, operation, right))
        if operation == "exists":
            return smt.negated(self.for_all(parts[0].text, Node("unmet", parts[1:]), scope, -sign))
        if operation == "unmet":
            return smt.negated(self.meets(parts[0], scope, -sign))
        connect = smt.all_of if operation == "and" else smt.any_of
        return connect(*(self.meets(part, scope, sign) for part in parts))

    def number(self, node: Node, scope: Scope, needs: list[str]) -> Value:
        operation = node.operation
        if operation == "name":
            return self.units if node.text == "M" else scope.values[node.text]
        if operation == "sum":
            return self.total(node.arguments[0].text, node.arguments[1], scope)
        if (fixed := constant_value(node)) is not None:
            return Index(fixed.numerator) if fixed.denominator == 1 else smt.numeral(fixed)
        parts = [self.number(part, scope, needs) for part in node.arguments]
        if slots_of(node):
            return self.look_up(node, parts, scope, needs)
        if operation in ("+", "-", "*"):
            return _of_two(operation, *parts)
        if operation == "/":
            return self._divided(parts[0], parts[1], needs)
        if operation == "**":
            return self._power(parts[0], parts[1], needs)
        if operation == "negative":
            return _negative(parts[0])
        if operation in ("min", "max", "abs"):
            parts += [_negative(parts[0])] * (operation == "abs")
            return reduce(lambda x, y: _extreme("<=" if operation == "min" else ">=", x, y), parts)
        if operation in ("floor", "ceil"):
            way = 1 if operation == "floor" else -1
            shown = node.text if way == 1 else f"(-{node.text})"
            return _floor(parts[0] if way == 1 else _negative(parts[0]), shown) * way
        raise Untranslatable(operation)

    @staticmethod
    def _divided(top: Value, bottom: Value, needs: list[str]) -> Value:
        needs.append(smt.related(bottom, "!=", Index(0)))
        if isinstance(bottom, Index) and not bottom.parts:
            inverse = Fraction(1, bottom.constant or 1)
            if isinstance(top, Index) and not top.parts:
                value = top.constant * inverse
                return Index(math.floor(value)) if value.denominator == 1 else smt.numeral(value)
            return smt.multiplied(smt.numeral(inverse), top)
        return f"(/ {smt.real(top)} {smt.real(bottom)})"

    def _power(self, base: Value, exponent: Value, needs: list[str]) -> Value:
        if isinstance(exponent, str) or exponent.parts or abs(exponent.constant) > _HIGHEST_POWER:
            raise Untranslatable("a power that is not a small whole number")
        power = smt.multiplied(*[base] * abs(exponent.constant))
        return power if exponent.constant >= 0 else self._divided(Index(1), power, needs)
