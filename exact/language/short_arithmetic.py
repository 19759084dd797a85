"""Plain arithmetic on short numbers, which is most of any formula, at the speed of GMP.

A part of a formula with only + - * / and short leaves cannot grow past the limit on digits, since
the formula itself is short. So it needs none of the checks that other operations do.
"""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from gmpy2 import mpq

from exact.language.syntax import Node

# From the whole numbers that the variables stand for, to a rational of GMP.
Function: TypeAlias = Callable[[Mapping[str, Any]], Any]
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SHORT_BITS = 128


def _constant(number: object) -> Function | None:
    if not isinstance(number, Fraction):
        return None
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _SHORT_BITS:
        return None
    value = mpq(number.numerator, number.denominator)
    return lambda _: value


def _function(node: Node, parts: list[Function], named: Mapping[str, Any]) -> Function | None:
    if node.operation == "number":
        return _constant(node.value)
    if node.operation == "name":
        name = node.text
        return _constant(named[name]) if name in named else lambda values: mpq(values[name])
    if node.operation == "negative":
        [part] = parts
        return lambda values: -part(values)
    if node.operation not in _OPERATIONS:
        return None
    operation, (left, right) = _OPERATIONS[node.operation], parts
    return lambda values: operation(left(values), right(values))


def short_parts(tree: Node, named: Mapping[str, Any]) -> dict[Node, Function]:
    """Each such part as a function, which may raise ZeroDivisionError."""
    found: dict[Node, Function] = {}
    for node in reversed(list(tree.walk())):
        if all(argument in found for argument in node.arguments):
            function = _function(node, [found[argument] for argument in node.arguments], named)
            if function:
                found[node] = function
    return {node: function for node, function in found.items() if node.arguments}
